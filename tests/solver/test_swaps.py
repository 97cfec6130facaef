"""The tabu search over picks, against its shortage's own definitions."""

from collections import Counter
from functools import cache
from random import Random

import pytest
from chips import deep_mixture, many, medleys
from rosters import finished, new_task

import chipfit
from chipfit.solver.heuristics.coverage import Coverage
from chipfit.solver.heuristics.swaps import Swaps
from chipfit.solver.heuristics.tries import Tries


@cache
def shortages():
    """Each has learnt what one try teaches. Some have several budgets, and some several goals."""
    found = []
    for text in [*medleys(many(30, 200)), *map(deep_mixture, range(many(10, 40)))]:
        added = chipfit.solve(chipfit.parse(text)).added or 0
        task = new_task(text, added + text.count("C"))
        if task.flow.rules.admits(task.caps) and task.feeders().lack_room():
            finished(Tries(task.gap, task.counts).try_for(task.shortage(), 1))
            found.append(task.shortage())
    assert any(shortage.budgets[1:] for shortage in found)
    assert any(shortage.goals[1:] for shortage in found)
    return found


def standing_of(shortage, picks):
    supply = Counter(row for pick in picks for row in shortage.served[pick])

    def met(needs):
        return sum(min(need, supply[row]) for row, need in needs.items())

    promise = min(goal.held + met(goal.needs) for goal in shortage.goals)
    return met(shortage.owed) - sum(shortage.owed.values()), promise


def test_gains_and_losses_follow_any_changes():
    rng = Random(0)
    for shortage in shortages():
        coverage, picks = Coverage(shortage), set()
        for _ in range(40):
            pick = rng.randrange(len(shortage.row_sets))
            column, picks = shortage.columns[pick], picks ^ {pick}
            foreseen = coverage.losses_after(column)
            coverage.add(column, 1 if pick in picks else -1)
            assert pick not in picks or coverage.losses == foreseen
            for unit in coverage.short[:2]:
                coverage.stress(unit)
        assert coverage.standing() == standing_of(shortage, picks)
        for column, units in coverage.units.items():
            assert coverage.gains[column] == sum(unit.stress for unit in units if unit.lack > 0)
            assert coverage.losses[column] == sum(unit.stress for unit in units if unit.lack >= 0)


@pytest.mark.parametrize("is_stressed", [False, True])
def test_its_picks_keep_every_budget_and_promise_what_it_says(is_stressed):
    gained = 0
    for shortage in shortages():
        swaps = Swaps(shortage, Random(0))
        finished(swaps.fill(shortage.caps))  # which is more than the budgets allow
        first = swaps.coverage.standing()
        promise, picks = finished(swaps.search(10**6, 30, is_stressed))
        for budget in shortage.budgets:
            assert len(set(picks).intersection(budget.picks)) <= budget.limit
        assert standing_of(shortage, picks)[1] == promise
        assert standing_of(shortage, picks) >= first
        gained += standing_of(shortage, picks) > first
    assert gained > 3


def test_a_goal_is_learnt_once():
    for shortage in shortages():
        for _ in range(2):
            shortage.learn([], 10**6)
        assert len({tuple(goal.columns) for goal in shortage.goals}) == len(shortage.goals)
