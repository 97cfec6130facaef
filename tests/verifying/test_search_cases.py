"""The verifier's search finds good picks exactly when a plain enumeration does."""

from itertools import product
from random import Random

from chips import many

from chipfit import ProofError
from chipfit.verifying.cases import SearchBudget, SearchGoal
from chipfit.verifying.limits import Meter
from chipfit.verifying.picks import Pick
from chipfit.verifying.search import rule_out_all

ROWS = [f"r{number}" for number in range(1, 8)]


def random_question(rng):
    """Return random picks, the rows' need, budgets, and what is owed."""
    picks = []
    for column in range(rng.randint(3, 6)):
        rows = rng.sample(ROWS, rng.randint(1, 4))
        picks += [Pick(f"c{column}", level + 1, rows) for level in range(rng.randint(1, 2))]
    need = {row: rng.randint(1, 3) for row in ROWS}
    budgets = [SearchBudget(list(range(len(picks))), rng.randint(1, 5))]
    for _ in range(rng.randint(0, 2)):
        unaided = {pick.column: rng.randint(0, 2) for pick in picks}
        paid_for = [index for index, pick in enumerate(picks) if pick.level > unaided[pick.column]]
        budgets.append(SearchBudget(paid_for, rng.randint(0, 2)))
    return picks, need, budgets, dict.fromkeys(rng.sample(ROWS, rng.randint(0, 2)), 1)


def unmet(need, made):
    return sum(max(0, need[row] - sum(row in pick.rows for pick in made)) for row in need)


def choices(picks, budgets):
    heights = {pick.column: pick.level for pick in picks}
    for levels in product(*(range(height + 1) for height in heights.values())):
        held = dict(zip(heights, levels, strict=True))
        made = [pick for pick in picks if pick.level <= held[pick.column]]
        if all(sum(picks[index] in made for index in paid) <= limit for paid, limit in budgets):
            yield made


def finds_picks(*question):
    try:
        rule_out_all(Meter(), *question)
    except ProofError:
        return True
    return False


def test_the_least_unmet_need_is_reached_and_one_less_is_not():
    outcomes = set()
    for seed in range(many(300, 3000)):
        rng = Random(seed)
        picks, need, budgets, owed = random_question(rng)
        other = SearchGoal({row: rng.randint(1, need[row]) for row in ROWS[:4]}, rng.randint(1, 8))
        reached = [
            unmet(need, made)
            for made in choices(picks, budgets)
            if not unmet(owed, made) and unmet(other.need, made) <= other.max_unmet
        ]
        min_unmet = min(reached, default=sum(need.values()) + 1)
        assert not finds_picks(
            picks, need, budgets, [SearchGoal(need, min_unmet - 1), other], owed
        ), seed
        found = finds_picks(picks, need, budgets, [SearchGoal(need, min_unmet), other], owed)
        assert found == bool(reached), seed
        outcomes.add(found)
    assert outcomes == {True, False}
