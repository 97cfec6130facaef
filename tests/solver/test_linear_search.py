"""Tests of branch and cut over counts, run alone: its answers, its bottlenecks and its cuts."""

from itertools import product

import pytest
from agreement import READINGS, agreed_answers, mostly_positive
from chips import cycles, many, medleys, tall_chip
from portfolios import branching, new_task
from reference import brute_force_over_feeders, outside_solver

import chipfit
from chipfit.solver.lp.counts import branch_and_cut, gomory, simplex
from chipfit.solver.lp.counts.branch_and_cut import BranchAndCut
from chipfit.solver.lp.counts.modular import modular_cuts
from chipfit.solver.lp.counts.pool import CutPool
from chipfit.solver.lp.counts.relaxation import CountRelaxation, violation_of
from chipfit.solver.lp.counts.simplex import TableauSimplex

pytestmark = pytest.mark.usefixtures("counts_alone")


@pytest.fixture
def searches(monkeypatch):
    """Return a list that collects every `BranchAndCut` that is made."""
    started = []
    start = BranchAndCut.__init__
    monkeypatch.setattr(BranchAndCut, "__init__", lambda *a: started.append(a[0]) or start(*a))
    return started


def cuts_of(search):
    """Return the constraints of a search that are neither buses nor bottlenecks."""
    relaxation = search.relaxation
    bottlenecks = {*search.bottlenecks.learnt.values()}
    return [n for n in list(relaxation.constraints)[len(relaxation.rows) :] if n not in bottlenecks]


@pytest.mark.parametrize("empty_bus", READINGS)
def test_tall_chips_agree_with_brute_force(empty_bus, searches):
    texts = map(tall_chip, range(many(10, 100)))
    assert mostly_positive(agreed_answers(texts, brute_force_over_feeders, empty_bus))
    assert any(map(cuts_of, searches))


@pytest.mark.parametrize("empty_bus", READINGS)
def test_medleys_agree_with_the_outside_solver(empty_bus, searches, branches):
    texts = medleys(many(30, 300))
    assert mostly_positive(agreed_answers(texts, outside_solver, empty_bus))
    assert branches
    assert any(map(cuts_of, searches))
    kinds = [[is_goal for _, is_goal in search.bottlenecks.learnt] for search in searches]
    assert any(goals.count(True) > 1 for goals in kinds)
    assert any(goals.count(False) > 1 for goals in kinds)


def test_a_cut_keeps_all_integer_counts_that_the_other_constraints_allow(searches):
    for seed in range(many(30, 150)):
        chipfit.solve(chipfit.parse(tall_chip(seed)))
    tried = 0
    for search in filter(cuts_of, searches):
        relaxation = search.relaxation
        rules = relaxation.rules
        caps = search.bottlenecks.caps
        counts = [*rules.old, search.gap.cutoff - 1]
        for heights in product(*(range(caps[column] + 1) for column in relaxation.listed)):
            for column, height in zip(relaxation.listed, heights, strict=True):
                counts[column] = height
            counts[: rules.size] = rules.caps_at_supply(caps, counts)[: rules.size]
            violated = {
                constraint
                for constraint, terms in relaxation.constraints.items()
                if sum(a * counts[n] for n, a in terms.items()) > relaxation.upper[constraint]
            }
            if rules.old_fit_under(counts[: rules.size]):
                assert not violated or violated.difference(cuts_of(search))
                tried += not violated
    assert tried > 20


def test_a_cut_that_is_too_strong_is_caught(monkeypatch):
    """Show that the tests above can fail, by a wrong answer and by an invalid proof."""
    make = gomory.Cut.__init__

    def too_strong(cut, *arguments):
        make(cut, *arguments)
        cut.limit -= 1

    monkeypatch.setattr(gomory.Cut, "__init__", too_strong)
    wrong = 0
    for text in medleys(45):
        chip = chipfit.parse(text)
        try:
            is_wrong = str(chipfit.solve(chip)) != outside_solver(text)
        except AssertionError:  # the descent saw a bound below its own incumbent
            continue
        if is_wrong:
            wrong += 1
            with pytest.raises(chipfit.ProofError):
                chipfit.verify(chip, chipfit.prove(chip))
    assert wrong


@pytest.mark.parametrize("engine", ["simplex", "auto"])
def test_a_restarted_search_agrees_with_the_outside_solver_and_is_proven(
    monkeypatch, searches, engine
):
    """The search restarts after a few nodes, and its tableaux drop every row that they can."""
    texts = branching(many(5, 30))
    returned = []
    violated = CutPool.violated
    monkeypatch.setattr(
        CutPool, "violated", lambda *args: returned.append(violated(*args)) or returned[-1]
    )
    monkeypatch.setattr(branch_and_cut, "TREE_HALF_LIFE", 500)
    monkeypatch.setattr(branch_and_cut, "FIRST_CUTS", (1, 0))
    monkeypatch.setattr(branch_and_cut, "MAX_CUT_ROUNDS", 1)
    monkeypatch.setattr(simplex, "MAX_LEARNT_ROWS_PER_COUNT", 0)
    for text in texts:
        chip = chipfit.parse(text)
        assert str(chipfit.verify(chip, chipfit.prove(chip, engine=engine))) == outside_solver(text)
    assert any(map(cuts_of, searches))
    assert any(returned)
    assert any(search.has_restarted for search in searches)


def test_a_tableau_that_has_drifted_is_made_afresh(monkeypatch, branches):
    text = medleys(1, 24)[0]
    chipfit.solve(chipfit.parse(text))
    solve = TableauSimplex.solve
    fresh = []

    def drifting(engine, basis, target):
        fresh.append(basis is None)
        if basis:
            basis.values[0] -= 100
        return solve(engine, basis, target)

    monkeypatch.setattr(TableauSimplex, "solve", drifting)
    assert str(chipfit.solve(chipfit.parse(text))) == outside_solver(text)
    assert sum(fresh) > 1


@pytest.mark.parametrize(("length", "offsets", "prime"), [(3, [0, 1], 2), (7, [0, 1, 3], 3)])
def test_a_modular_cut_is_violated_by_its_point_and_by_no_integer_counts(length, offsets, prime):
    """Every row of one cycle holds 1, and its columns hold just enough for that, in fractions."""
    task = new_task(cycles(1, length, offsets, 1))
    relaxation = CountRelaxation(task.flow.rules, task.caps, task.buses)
    rows = relaxation.rows[-length:]
    listed = relaxation.listed
    values = dict.fromkeys(relaxation.counts, 0) | dict.fromkeys(rows, 1)
    values |= dict.fromkeys(listed, 1 / prime)
    cuts = list(modular_cuts(relaxation, values, prime))
    assert cuts
    for cut in cuts:
        assert violation_of(cut.terms, cut.limit, values) == pytest.approx(1 - 1 / prime)
        for held in product([0, 1], repeat=len(listed)):
            counts = dict(zip(listed, held, strict=True))
            counts |= {row: max(counts[n] for n in task.buses[row]) for row in rows}
            assert violation_of(cut.terms, cut.limit, values | counts) <= 0
