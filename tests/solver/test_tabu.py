"""The tabu search over picks, against its multicover's own definitions."""

from collections import Counter
from functools import cache
from random import Random

import pytest
from chips import deep_mixture, many, medleys
from portfolios import finished, new_task

import chipfit
from chipfit.solver.multicover.tabu.coverage import Coverage
from chipfit.solver.multicover.tabu.restarts import TabuRestarts
from chipfit.solver.multicover.tabu.run import TabuRun


@cache
def shortages():
    """Each has learnt what one try teaches. Some have several budgets, and some several goals."""
    found = []
    for text in [*medleys(many(30, 200)), *map(deep_mixture, range(many(10, 40)))]:
        added = chipfit.solve(chipfit.parse(text)).added or 0
        task = new_task(text, added + text.count("C"))
        if task.flow.rules.old_fit_under(task.caps) and task.feeders().lack_room():
            finished(TabuRestarts(task.gap, task.greedy_counts).try_for(task.multicover(), 1))
            found.append(task.multicover())
    assert any(multicover.budgets[1:] for multicover in found)
    assert any(multicover.goals[1:] for multicover in found)
    return found


def standing_of(multicover, picks):
    supply = Counter(row for pick in picks for row in multicover.served[pick])

    def met(needs):
        return sum(min(need, supply[row]) for row, need in needs.items())

    promise = min(goal.held + met(goal.needs) for goal in multicover.goals)
    return met(multicover.owed) - sum(multicover.owed.values()), promise


def test_gains_and_losses_follow_any_changes():
    rng = Random(0)
    for multicover in shortages():
        coverage, picks = Coverage(multicover), set()
        for _ in range(40):
            pick = rng.randrange(len(multicover.row_sets))
            column, picks = multicover.columns[pick], picks ^ {pick}
            foreseen = coverage.losses_after(column)
            coverage.add(column, 1 if pick in picks else -1)
            assert pick not in picks or coverage.losses == foreseen
            for unit in coverage.short[:2]:
                coverage.stress(unit)
        assert coverage.standing() == standing_of(multicover, picks)
        for column, units in coverage.units.items():
            assert coverage.gains[column] == sum(unit.stress for unit in units if unit.lack > 0)
            assert coverage.losses[column] == sum(unit.stress for unit in units if unit.lack >= 0)


@pytest.mark.parametrize("is_stressed", [False, True])
def test_its_picks_keep_every_budget_and_promise_what_it_says(is_stressed):
    gained = 0
    for multicover in shortages():
        swaps = TabuRun(multicover, Random(0))
        finished(swaps.fill(multicover.caps))  # which is more than the budgets allow
        first = swaps.coverage.standing()
        promise, picks = finished(swaps.search(10**6, 30, is_stressed))
        for budget in multicover.budgets:
            assert len(set(picks).intersection(budget.picks)) <= budget.limit
        assert standing_of(multicover, picks)[1] == promise
        assert standing_of(multicover, picks) >= first
        gained += standing_of(multicover, picks) > first
    assert gained > 3


def test_a_goal_is_learnt_once():
    for multicover in shortages():
        for _ in range(2):
            multicover.learn([], 10**6)
        assert len({tuple(goal.columns) for goal in multicover.goals}) == len(multicover.goals)
