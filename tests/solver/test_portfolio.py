"""The scheduler and the searches' time shares. Time is counted as work, so no test uses a clock."""

from itertools import repeat

import pytest
from agreement import agreed_answers, answer, mostly_positive
from chips import (
    BITSLICED,
    SAMPLE,
    cycles,
    deep_mixture,
    many,
    medleys,
    nearly_symmetric,
    set_cover,
    triangle,
)
from portfolios import SEARCHES, admit_cuts, alone, finished, new_task, steps_by
from reference import outside_solver

import chipfit
from chipfit.solver.accelerator_choice import accelerators_for
from chipfit.solver.bounds import Bound, BySearch
from chipfit.solver.multicover import table_bound
from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.portfolio import members, scheduler
from chipfit.solver.portfolio.scheduler import ScheduledSearch, Scheduler
from chipfit.solver.portfolio.search import Search
from chipfit.solver.tuning import MAX_TIME_SHARE, MIN_TIME_SHARE


def fake_search(suitability, steps, max_total):
    """Return a search class that takes `steps` steps, and then proves `max_total` or gives up."""

    class Fake(Search):
        half_life = 10**12

        def suitability(self):
            return suitability

        def steps(self):
            yield from repeat(100, steps)
            return None if max_total is None else Bound(max_total)

    return Fake


def test_each_search_gets_its_time_share_until_one_lowers_the_bound(monkeypatch):
    monkeypatch.setattr(scheduler, "HEAD_START_WORK_PER_LINE", 0)
    task = new_task(SAMPLE)
    given_up = fake_search(6, 10, None)
    too_weak = fake_search(6, 10, task.gap.upper_bound)
    preferred = fake_search(3, 10**5, 0)
    winner = fake_search(1, 1000, 12)
    portfolio = Scheduler(task, [given_up, too_weak, preferred, winner])
    assert portfolio.attempt(task.caps, task.buses).max_total == 12
    assert 10**5 - len(list(portfolio.members[2].steps)) == pytest.approx(3000, rel=0.05)


def test_a_time_share_fades_with_work_down_to_its_minimum():
    member = ScheduledSearch(fake_search(100, 0, None)(new_task(SAMPLE)))
    time_shares = []
    for times in 0, 1, 10**6:
        member.work = times * member.half_life
        time_shares.append(member.time_share())
    assert time_shares == [MAX_TIME_SHARE, MAX_TIME_SHARE / 2, MIN_TIME_SHARE]


def test_a_search_is_not_starved_by_anothers_small_steps(monkeypatch):
    """One search needs ten turns with no restart, and the other lowers the bound in each turn."""
    monkeypatch.setattr(scheduler, "HEAD_START_WORK_PER_LINE", 0)
    task = new_task(triangle(40))

    class Creeping(fake_search(1, 0, None)):
        def steps(self):
            yield 900
            return Bound(task.gap.upper_bound - 1)

    portfolio = Scheduler(task, [Creeping, fake_search(1, 100, 0)])
    steps = 0
    while task.gap.upper_bound:
        task.gap.upper_bound = portfolio.attempt(task.caps, task.buses).max_total
        steps += 1
    assert 1 < steps < 40


@pytest.mark.parametrize("preferred", SEARCHES)
def test_any_preferred_search_agrees_with_the_outside_solver(monkeypatch, preferred):
    """The preferred search must do the deciding, or a fault in it would not show."""
    if preferred == "cuts":
        admit_cuts(monkeypatch)
    for name, search in SEARCHES.items():
        time_share = 1 if name == preferred else MIN_TIME_SHARE
        monkeypatch.setattr(search, "suitability", lambda _, time_share=time_share: time_share)
        monkeypatch.setattr(search, "min_time_share", lambda _, time_share=time_share: time_share)
    texts = [*medleys(many(7, 100), 10, 20), *map(nearly_symmetric, range(many(5, 20)))]
    texts += [deep_mixture(seed, 16) for seed in range(many(5, 50))]
    assert mostly_positive(agreed_answers(texts, outside_solver, "free"))
    results = [chipfit.solve(chipfit.parse(text)) for text in texts]
    assert 4 * sum(steps_by(preferred, result) > 0 for result in results) > len(texts)


@pytest.mark.parametrize("name", SEARCHES)
def test_a_search_that_runs_on_after_the_gap_has_closed_gives_a_true_bound(name):
    closed = 0
    for text in [*medleys(12, 10, 14), *(set_cover(seed, 16) for seed in range(8))]:
        best = outside_solver(text)
        if best == "impossible":
            continue
        task = new_task(text, int(best) + text.count("C"))
        task.accelerators = accelerators_for("auto") if name == "cuts" else {}
        bound = finished(SEARCHES[name](task).steps())
        assert bound is None or bound.max_total >= task.gap.upper_bound
        closed += not task.gap.is_open()
    assert closed > 3


def add_search(monkeypatch, bound_of):
    """Add a search to the portfolio that lowers the bound once, by one, and then gives up."""

    class New(Search):
        def suitability(self):
            return 100

        def steps(self):
            yield 0
            is_first = not self.name
            self.name = "new"
            return bound_of(self.task.gap.upper_bound - 1) if is_first else None

    monkeypatch.setattr(members, "SEARCHES", [New, *members.SEARCHES])


@pytest.mark.parametrize("function", [chipfit.prove, chipfit.explain])
def test_a_bound_with_no_reason_is_refused_loudly(monkeypatch, function):
    add_search(monkeypatch, Bound)
    with pytest.raises(NotImplementedError, match="is written for Bound"):
        function(chipfit.parse(BITSLICED))


def test_a_new_fake_search_needs_a_way_into_proofs(monkeypatch):
    class ByNew(BySearch):
        pass

    add_search(monkeypatch, lambda max_total: ByNew(max_total, []))
    with pytest.raises(NotImplementedError, match="no proof is written for ByNew"):
        chipfit.prove(chipfit.parse(BITSLICED))


def test_an_overrated_table_search_gives_way_to_the_others(monkeypatch):
    monkeypatch.setattr(members, "DOUBLINGS_BREAK_EVEN", 100)
    result = chipfit.solve(chipfit.parse(BITSLICED), engine="simplex")
    assert [search["name"] for search in result.statistics["searches"][:2]] == ["greedy", "tables"]
    assert steps_by("sweep", result) > steps_by("tables", result)


def test_tables_that_grow_too_large_leave_the_chip_to_the_others(monkeypatch):
    alone(monkeypatch, "tables")
    monkeypatch.setattr(table_bound, "MAX_TABLE_STEPS", 3)
    text = cycles(3, 7, [0, 1, 3], 0.27)
    assert answer(text) == outside_solver(text)
    assert not steps_by("tables", chipfit.solve(chipfit.parse(text)))


def test_one_table_serves_a_long_descent(monkeypatch):
    made = []
    make = MultiCover.__init__
    monkeypatch.setattr(MultiCover, "__init__", lambda *args: made.append(1) or make(*args))
    chip = chipfit.parse(cycles(40, 3, [0, 1], 0.33))
    proof = chipfit.prove(chip)
    assert proof.count("supply") > 10 * len(made)
    assert chipfit.verify(chip, proof).added == 0
