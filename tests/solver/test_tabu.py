"""The tabu search on the multi-cover, against that problem's own definitions."""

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
def multicovers():
    """Return multi-covers that a short tabu search has left with learnt budgets and goals."""
    found = []
    for text in [*medleys(many(30, 200)), *map(deep_mixture, range(many(10, 40)))]:
        added = chipfit.solve(chipfit.parse(text)).added or 0
        task = new_task(text, added + text.count("C"))
        if task.flow.rules.old_fit_under(task.caps) and task.feeders().are_short_of_room():
            finished(
                TabuRestarts(task.gap, task.greedy_counts).search_at_bound(task.multicover(), 1)
            )
            found.append(task.multicover())
    assert any(multicover.budgets[1:] for multicover in found)
    assert any(multicover.goals[1:] for multicover in found)
    return found


def objective_of(multicover, picks):
    """Compute `Coverage.objective` from its definition."""
    supply = Counter(row for pick in picks for row in multicover.served[pick])

    def met(needs):
        return sum(min(need, supply[row]) for row, need in needs.items())

    goal_bound = min(goal.constant + met(goal.needs) for goal in multicover.goals)
    return met(multicover.owed) - sum(multicover.owed.values()), goal_bound


def test_gains_and_losses_follow_any_changes():
    rng = Random(0)
    for multicover in multicovers():
        coverage = Coverage(multicover)
        picks = set()
        for _ in range(40):
            pick = rng.randrange(len(multicover.row_sets))
            column = multicover.columns[pick]
            picks ^= {pick}
            predicted = coverage.losses_after(column)
            coverage.change_picks(column, 1 if pick in picks else -1)
            assert pick not in picks or coverage.losses == predicted
            for constraint in coverage.violated[:2]:
                coverage.increase_weight(constraint)
        assert coverage.objective() == objective_of(multicover, picks)
        for column, constraints in coverage.constraints_of.items():
            assert coverage.gains[column] == sum(c.weight for c in constraints if c.deficit > 0)
            assert coverage.losses[column] == sum(c.weight for c in constraints if c.deficit >= 0)


@pytest.mark.parametrize("use_weighting", [False, True])
def test_a_run_keeps_every_budget_and_reports_the_bound_of_its_picks(use_weighting):
    improved = 0
    for multicover in multicovers():
        run = TabuRun(multicover, Random(0))
        finished(run.construct(multicover.caps))  # the caps exceed the budgets
        initial = run.coverage.objective()
        goal_bound, picks = finished(run.search(10**6, 30, use_weighting))
        for budget in multicover.budgets:
            assert len(set(picks).intersection(budget.picks)) <= budget.limit
        assert objective_of(multicover, picks)[1] == goal_bound
        assert objective_of(multicover, picks) >= initial
        improved += objective_of(multicover, picks) > initial
    assert improved > 3


def test_a_goal_is_learnt_once():
    for multicover in multicovers():
        for _ in range(2):
            multicover.learn([], 10**6)
        assert len({tuple(goal.columns) for goal in multicover.goals}) == len(multicover.goals)
