"""The cutting-plane search: on small chips that are let in for the test, and on large medleys."""

import re
from collections import Counter
from math import inf, nan
from random import Random

import numpy as np
import pytest
from agreement import READINGS, mostly_positive
from chips import cycles, many, medleys, nearly_symmetric, shaped_and_bred, some, tall_chip
from portfolios import alone, new_task, steps_by, work_of
from reference import brute_force, brute_force_over_feeders, is_legal, outside_solver

import chipfit
from chipfit.solver.accelerator_choice import accelerators_for
from chipfit.solver.lp import highs
from chipfit.solver.lp.cuts import lagrangian, separation, tree
from chipfit.solver.lp.engine import EngineError
from chipfit.solver.portfolio.members import CutSearch

# Size, seed and answer. HiGHS or SCIP gives the same answers, from the direct model.
LARGE_MEDLEYS = [
    (100, 87, 175),
    (200, 18, 1850),
    (200, 26, 1668),
    (200, 35, 1148),
    (200, 47, 2190),
    (200, 57, 686),
]


def proof_of(text, expected, empty_bus="free"):
    """Return a chip's proof, after checking that it shows the `expected` answer."""
    chip = chipfit.parse(text, empty_bus=empty_bus)
    proof = chipfit.prove(chip)
    result = chipfit.verify(chip, proof)
    assert str(result) == expected, text
    assert result.layout is None or is_legal(text, result.layout, empty_bus)
    return proof


def with_a_hot_column(text, seed):
    """Return the chip with a low share on the column that has the most open slots."""
    chip = chipfit.parse(text)
    slots = [column.count(".") for column in zip(*chip.grid, strict=True)]
    hot = slots.index(max(slots))
    *lines, column_shares = text.splitlines()
    shares = column_shares.split()
    shares[hot] = f"{Random(seed).uniform(0.9, 1.5) * slots[hot] / sum(slots):.3f}"
    return "\n".join([*lines, " ".join(shares), ""])


def medley(size, seed):
    return chipfit.parse(chipfit.generate(size, seed, "medley"))


@pytest.fixture
def cuts_alone(monkeypatch):
    alone(monkeypatch, "cuts")


@pytest.fixture
def no_gomory_cuts(monkeypatch):
    """Leave all the work to Lagrangian cuts, which small chips otherwise seldom need."""
    monkeypatch.setattr(separation, "MIN_CUT_EFFICACY", inf)


@pytest.mark.usefixtures("cuts_alone")
@pytest.mark.parametrize("empty_bus", READINGS)
def test_it_agrees_with_brute_force(empty_bus):
    for text in shaped_and_bred(many(8, 40), 4, 5, empty_bus):
        proof_of(text, brute_force(text, empty_bus), empty_bus)
    for text in map(tall_chip, range(many(8, 60))):
        proof_of(text, brute_force_over_feeders(text, empty_bus), empty_bus)


@pytest.mark.usefixtures("cuts_alone")
@pytest.mark.parametrize("max_terms", [80, 14], ids=["one block", "some blocks too large"])
def test_it_agrees_with_the_outside_solver(max_terms, monkeypatch):
    monkeypatch.setattr(separation, "MAX_CUT_TERMS", max_terms)
    monkeypatch.setattr("chipfit.solver.multicover.blocks.MAX_CUT_TERMS", max_terms)
    texts = [*medleys(many(30, 150), 12, 26), *map(nearly_symmetric, range(many(8, 40)))]
    for text in texts:
        proof_of(text, outside_solver(text))
    assert mostly_positive(list(map(outside_solver, texts)))
    assert 4 * sum(steps_by("cuts", chipfit.solve(chipfit.parse(t))) > 0 for t in texts) > len(
        texts
    )


@pytest.mark.usefixtures("cuts_alone")
def test_chips_with_a_hot_column_agree_with_the_outside_solver():
    chips = medleys(200, 12, 24)
    seeds = many([*range(15), 69, 103, 138, 186], range(200))  # the last four need the slots
    texts = [with_a_hot_column(chips[seed], seed) for seed in seeds]
    proofs = [proof_of(text, outside_solver(text)) for text in texts]
    assert sum(bool(re.search(r"r\d+c\d", proof)) for proof in proofs) > 1


@pytest.mark.usefixtures("cuts_alone", "no_gomory_cuts")
def test_lagrangian_cuts_agree_with_the_outside_solver():
    texts = [*medleys(many(30, 150), 12, 26), *map(nearly_symmetric, range(many(8, 40)))]
    proofs = [proof_of(text, outside_solver(text)) for text in texts]
    assert 10 * sum(": assume" in proof for proof in proofs) > len(texts)


@pytest.mark.usefixtures("cuts_alone", "no_gomory_cuts")
def test_restarts_lose_no_layout(monkeypatch):
    monkeypatch.setattr(tree, "FIRST_RESTART_LEAVES", 1)
    limits = []
    start_tree = tree.CuttingPlaneTree.start_tree

    def recorded(self):
        limits.append(self.leaf_limit)
        return start_tree(self)

    monkeypatch.setattr(tree.CuttingPlaneTree, "start_tree", recorded)
    for text in medleys(many(30, 150), 12, 26):
        proof_of(text, outside_solver(text))
    assert max(limits) > 2


class LyingModel:
    """A HiGHS model whose values, duals and basis inverse are sometimes corrupted."""

    def __init__(self, model, lie, lies):
        self.model = model
        self.lie = lie
        self.lies = lies
        self.rng = Random(0)

    def __getattr__(self, name):
        return getattr(self.model, name)

    def corrupted(self, numbers, kind):
        if self.rng.random() < 0.5:
            return list(numbers)
        self.lies[kind] += 1
        return [self.lie(self.rng, number) for number in numbers]

    def getSolution(self):  # noqa: N802
        solution = self.model.getSolution()
        solution.col_value = self.corrupted(solution.col_value, "values")
        solution.row_dual = self.corrupted(solution.row_dual, "duals")
        return solution

    def getObjectiveValue(self):  # noqa: N802
        return self.corrupted([self.model.getObjectiveValue()], "objective")[0]

    def getBasisInverseRow(self, position):  # noqa: N802
        status, row = self.model.getBasisInverseRow(position)
        return status, np.array(self.corrupted(row, "inverse"))


LIES = {
    "noisy": lambda rng, number: number + rng.gauss(0, 0.2),
    "negated": lambda rng, number: -number,
    "not finite": lambda rng, number: rng.choice([number, number, nan, inf, -inf, 1e300]),
}


@pytest.mark.usefixtures("cuts_alone")
@pytest.mark.filterwarnings("ignore:.*encountered in:RuntimeWarning")
@pytest.mark.parametrize("lie", LIES)
def test_lies_change_no_answer_and_spoil_no_proof(lie, monkeypatch):
    lies = Counter()
    new_model = highs.new_model
    for module in highs, lagrangian:
        monkeypatch.setattr(module, "new_model", lambda: LyingModel(new_model(), LIES[lie], lies))
    texts = [*medleys(many(4, 12), 8, 10), *map(tall_chip, range(many(2, 6)))]
    texts += [cycles(rings, 3, [0, 1], share) for rings in (2, 3) for share in (0.34, 0.36, 0.38)]
    for text in texts:
        proof_of(text, outside_solver(text))
    assert lies.keys() == {"values", "duals", "objective", "inverse"}


@pytest.mark.parametrize(("size", "seed", "answer"), some(LARGE_MEDLEYS, 2))
def test_large_medleys_of_blocks_are_proven_with_little_work(size, seed, answer):
    text = chipfit.generate(size, seed, "medley")
    result = chipfit.solve(chipfit.parse(text))
    assert (result.added, result.status) == (answer, "optimal")
    assert steps_by("cuts", result)
    assert work_of(result) < 10_000_000  # branching alone is far from done after this much
    proof_of(text, str(answer))


def test_the_relaxation_keeps_only_a_part_of_the_cuts(monkeypatch):
    trees = []
    start = tree.CuttingPlaneTree.__init__
    monkeypatch.setattr(
        tree.CuttingPlaneTree, "__init__", lambda *a: trees.append(a[0]) or start(*a)
    )
    chipfit.solve(medley(200, 18))
    [search] = trees
    assert search.engine.rows == list(search.relaxation.constraints)[: len(search.engine.rows)]
    assert len(search.slack_rounds) < 0.9 * search.cuts_made


def test_a_chip_gets_the_same_layout_each_time():
    assert chipfit.solve(medley(100, 87)) == chipfit.solve(medley(100, 87))


@pytest.mark.parametrize(("size", "is_member"), [(40, False), (41, True)])
def test_it_is_a_member_only_above_the_contests_size(size, is_member):
    task = new_task(chipfit.generate(size, 1, "planes"))
    assert not CutSearch.is_applicable(task)
    task.accelerators = accelerators_for("auto")
    assert CutSearch.is_applicable(task) == is_member


@pytest.mark.usefixtures("cuts_alone")
def test_the_other_searches_go_on_if_highs_fails(monkeypatch):
    def fail(_):
        raise EngineError("HiGHS failed to run")

    monkeypatch.setattr(highs.Highs, "_run", fail)
    text = cycles(3, 3, [0, 1], 0.36)
    with pytest.warns(RuntimeWarning, match="built-in simplex"):
        proof_of(text, outside_solver(text))
