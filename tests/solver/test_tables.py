"""The tables of blocks, against trying every choice of picks."""

from itertools import combinations
from random import Random

import pytest
from portfolios import finished

from chipfit.solver.bitsets import bitset
from chipfit.solver.multicover.needs import Needs
from chipfit.solver.multicover.tables import TableFiller
from chipfit.solver.supply import dissection

SIZE = 9


def clustered(seed):
    """Picks in three clusters with a few rows across, some of them twice, and the rows' needs."""
    rng = Random(seed)
    served = [set(rng.sample(range(n // 3 * 3, n // 3 * 3 + 3), 2)) for n in range(SIZE)]
    for rows in rng.sample(served, rng.randint(0, 3)):
        rows.add(rng.randrange(SIZE))
    picks = [bitset(rows) for rows in served for _ in range(rng.choice([1, 1, 1, 2]))]
    return picks, dict(enumerate(rng.choices([1, 2, 3], [6, 3, 1], k=SIZE)))


def gain(chosen, demand):
    return sum(min(need, sum(pick >> row & 1 for pick in chosen)) for row, need in demand.items())


@pytest.mark.parametrize("least_saving", [-3, 1, 100], ids=["ties", "blocks", "whole"])
def test_the_best_choice_is_found_for_every_budget(least_saving, monkeypatch):
    monkeypatch.setattr(dissection, "MIN_SPLIT_SAVING", least_saving)
    memory = {}  # shared, so that one chip's tables could mislead the next
    for seed in range(25):
        picks, demand = clustered(seed)
        needs = Needs(SIZE, demand, picks)
        for budget in 2, 4, 0, 9, 3:
            table = finished(TableFiller(needs, budget, memory).table(picks, needs.first))
            most, chosen = table.at(budget)
            assert most == max(gain(choice, demand) for choice in combinations(picks, budget))
            assert most == gain(chosen, demand)
            assert len(chosen) <= budget
