"""The multi-cover's search by tables, against trying every choice of picks."""

from itertools import combinations
from random import Random

import pytest
from portfolios import finished

from chipfit.solver.bitsets import bitset
from chipfit.solver.multicover import decomposition
from chipfit.solver.multicover.needs import UnaryNeeds
from chipfit.solver.multicover.tables import TableFiller

SIZE = 9


def clustered(seed):
    """Return picks in three blocks, some repeated and a few linking, and the rows' needs."""
    rng = Random(seed)
    served = [set(rng.sample(range(n // 3 * 3, n // 3 * 3 + 3), 2)) for n in range(SIZE)]
    for rows in rng.sample(served, rng.randint(0, 3)):
        rows.add(rng.randrange(SIZE))
    picks = [bitset(rows) for rows in served for _ in range(rng.choice([1, 1, 1, 2]))]
    return picks, dict(enumerate(rng.choices([1, 2, 3], [6, 3, 1], k=SIZE)))


def gain(chosen, row_needs):
    """Return the amount of need that the chosen picks meet."""
    return sum(
        min(need, sum(pick >> row & 1 for pick in chosen)) for row, need in row_needs.items()
    )


@pytest.mark.parametrize("min_saving", [-3, 1, 100], ids=["linked", "blocks", "whole"])
def test_the_best_choice_is_found_for_every_budget(min_saving, monkeypatch):
    monkeypatch.setattr(decomposition, "MIN_SPLIT_SAVING", min_saving)
    cache = {}  # shared, so that one chip's tables could mislead the next
    for seed in range(25):
        picks, row_needs = clustered(seed)
        needs = UnaryNeeds(SIZE, row_needs, picks)
        for budget in 2, 4, 0, 9, 3:
            table = finished(TableFiller(needs, budget, cache).table(picks, needs.initial))
            max_gain, chosen = table.best_choice(budget)
            assert max_gain == max(
                gain(choice, row_needs) for choice in combinations(picks, budget)
            )
            assert max_gain == gain(chosen, row_needs)
            assert len(chosen) <= budget
