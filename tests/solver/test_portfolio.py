"""The searches' quotas of the time. It is counted in work, so no clock is involved."""

from itertools import repeat

import pytest
from agreement import agreed_answers, answer, mostly_positive
from chips import (
    SAMPLE,
    SWEPT,
    cycles,
    deep_mixture,
    many,
    medleys,
    nearly_symmetric,
    set_cover,
    triangle,
)
from portfolios import SEARCHES, alone, new_task, steps_by
from reference import outside_solver

import chipfit
from chipfit.solver.bounds import Bound, BySearch
from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.portfolio.scheduler import Search
from chipfit.solver.searches import roster, turns
from chipfit.solver.supply import table_bound


def kind_of_search(guess, steps, most):
    class Made(Search):
        half_life = 10**12

        def suitability(self):
            return guess

        def steps(self):
            yield from repeat(100, steps)
            return None if most is None else Bound(most)

    return Made


def test_each_search_gets_its_quota_until_one_lowers_the_bound(monkeypatch):
    monkeypatch.setattr(turns, "HEAD_START_WORK_PER_LINE", 0)
    task = new_task(SAMPLE)
    given_up, too_weak = kind_of_search(6, 10, None), kind_of_search(6, 10, task.gap.upper_bound)
    favourite, winner = kind_of_search(3, 10**5, 0), kind_of_search(1, 1000, 12)
    scheduler = turns.Scheduler(task, [given_up, too_weak, favourite, winner])
    assert scheduler.attempt(task.caps, task.buses).max_total == 12
    assert 10**5 - len(list(scheduler.members[2].steps)) == pytest.approx(3000, rel=0.05)


def test_a_guess_fades_with_work_down_to_its_floor():
    member = turns.ScheduledSearch(kind_of_search(100, 0, None)(new_task(SAMPLE)))
    quotas = []
    for times in 0, 1, 10**6:
        member.work = times * member.half_life
        quotas.append(member.time_share())
    assert quotas == [turns.MAX_TIME_SHARE, turns.MAX_TIME_SHARE / 2, turns.MIN_TIME_SHARE]


def test_a_search_is_not_starved_by_anothers_small_steps(monkeypatch):
    """It needs ten turns in a row, and the other lowers the bound in each of its own."""
    monkeypatch.setattr(turns, "HEAD_START_WORK_PER_LINE", 0)
    task = new_task(triangle(40))

    class Creeping(kind_of_search(1, 0, None)):
        def steps(self):
            yield 900
            return Bound(task.gap.upper_bound - 1)

    scheduler = turns.Scheduler(task, [Creeping, kind_of_search(1, 100, 0)])
    steps = 0
    while task.gap.upper_bound:
        task.gap.upper_bound = scheduler.attempt(task.caps, task.buses).max_total
        steps += 1
    assert 1 < steps < 40


@pytest.mark.parametrize("favourite", SEARCHES)
def test_any_guess_agrees_with_the_outside_solver(monkeypatch, favourite):
    """The favourite must do the deciding, or a fault in it would not show."""
    for name, kind in SEARCHES.items():
        quota = 1 if name == favourite else turns.MIN_TIME_SHARE
        monkeypatch.setattr(kind, "suitability", lambda _, quota=quota: quota)
        monkeypatch.setattr(kind, "min_time_share", lambda _, quota=quota: quota)
    texts = [*medleys(many(7, 100), 10, 20), *map(nearly_symmetric, range(many(5, 20)))]
    texts += [deep_mixture(seed, 16) for seed in range(many(5, 50))]
    assert mostly_positive(agreed_answers(texts, outside_solver, "free"))
    results = [chipfit.solve(chipfit.parse(text)) for text in texts]
    assert 4 * sum(steps_by(favourite, result) > 0 for result in results) > len(texts)


@pytest.mark.parametrize("name", SEARCHES)
def test_a_search_that_runs_on_after_the_gap_has_closed_gives_a_true_bound(name):
    closed = 0
    for text in [*medleys(12, 10, 14), *(set_cover(seed, 16) for seed in range(8))]:
        if (best := outside_solver(text)) == "impossible":
            continue
        task = new_task(text, int(best) + text.count("C"))
        steps = SEARCHES[name](task).steps()
        try:
            while True:
                next(steps)
        except StopIteration as ending:
            bound = ending.value
        assert bound is None or bound.max_total >= task.gap.upper_bound
        closed += not task.gap.is_open()
    assert closed > 3


def new_search(monkeypatch, bound_of):
    """It lowers the bound of SWEPT once, by one, and then gives up."""

    class New(Search):
        def suitability(self):
            return 100

        def steps(self):
            yield 0
            is_first, self.name = not self.name, "new"
            return bound_of(self.task.gap.upper_bound - 1) if is_first else None

    monkeypatch.setattr(roster, "SEARCHES", [New, *roster.SEARCHES])


@pytest.mark.parametrize("function", [chipfit.prove, chipfit.explain])
def test_a_bound_with_no_reason_is_refused_loudly(monkeypatch, function):
    new_search(monkeypatch, Bound)
    with pytest.raises(NotImplementedError, match="is written for Bound"):
        function(chipfit.parse(SWEPT))


def test_a_new_kind_of_search_needs_a_way_into_proofs(monkeypatch):
    class ByNew(BySearch):
        pass

    new_search(monkeypatch, lambda most: ByNew(most, []))
    with pytest.raises(NotImplementedError, match="no proof is written for ByNew"):
        chipfit.prove(chipfit.parse(SWEPT))


def test_tables_give_way(monkeypatch):
    monkeypatch.setattr(roster, "DOUBLINGS_BREAK_EVEN", 100)
    result = chipfit.solve(chipfit.parse(SWEPT), engine="simplex")
    assert [search["name"] for search in result.statistics["searches"][:2]] == ["greedy", "tables"]
    assert steps_by("sweep", result) > steps_by("tables", result)


def test_tables_that_grow_too_large_leave_the_chip_to_the_others(monkeypatch):
    alone(monkeypatch, "tables")
    monkeypatch.setattr(table_bound, "MAX_TABLE_STEPS", 3)
    text = cycles(3, 7, [0, 1, 3], 0.27)
    assert answer(text) == outside_solver(text)
    assert not steps_by("tables", chipfit.solve(chipfit.parse(text)))


def test_one_table_serves_a_long_descent(monkeypatch):
    made, make = [], MultiCover.__init__
    monkeypatch.setattr(MultiCover, "__init__", lambda *args: made.append(1) or make(*args))
    chip = chipfit.parse(cycles(40, 3, [0, 1], 0.33))
    proof = chipfit.prove(chip)
    assert proof.count("supply") > 10 * len(made)
    assert chipfit.verify(chip, proof).added == 0
