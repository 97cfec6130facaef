"""The solver's answers, compared with brute force, an outside solver and stored answers."""

import pytest
from agreement import READINGS, agreed_answers, answer, mostly_positive
from chips import (
    CASES,
    IMPOSSIBLE,
    ROOT,
    SAMPLE,
    cycles,
    deep_mixture,
    graph,
    many,
    medleys,
    multicover,
    nearly_symmetric,
    set_cover,
    shaped_and_bred,
    small_chip,
    some,
    triangle,
)
from portfolios import SEARCHES, alone, steps_by
from reference import brute_force, brute_force_over_feeders, is_legal, outside_solver

import chipfit
from chipfit.generating.families import FAMILIES
from chipfit.solver.accelerator import Accelerator
from chipfit.solver.flow.layout import Flow
from chipfit.solver.rules import Rules


def test_samples():
    assert (answer(SAMPLE), answer(IMPOSSIBLE)) == ("7", "impossible")


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_stored_cases(path):
    assert answer(path.read_text()) == path.with_suffix(".ans").read_text().strip()


@pytest.mark.parametrize("empty_bus", READINGS)
def test_small_chips_agree_with_brute_force(empty_bus):
    answers = agreed_answers(map(small_chip, range(many(150, 600))), brute_force, empty_bus)
    assert mostly_positive(answers)
    assert {"0", "impossible"} <= set(answers)


@pytest.mark.parametrize("empty_bus", READINGS)
def test_every_family_agrees_with_the_outside_solver(empty_bus):
    sizes = [5, 10, 20, 7, 14, 28, 40, 40][: many(3, 8)]
    texts = [chipfit.generate(n, seed, name) for name in FAMILIES for seed, n in enumerate(sizes)]
    assert mostly_positive(agreed_answers(texts, outside_solver, empty_bus))


@pytest.mark.usefixtures("counts_alone")
def test_chips_that_branch_agree_with_the_outside_solver(branches):
    answers = []
    branched = 0
    count = many(12, 40)
    for seed in range(count):
        branches.clear()
        answers += agreed_answers([set_cover(seed, 21 + seed // 2)], outside_solver, "free")
        branched += bool(branches)
    assert mostly_positive(answers)
    assert 3 * branched >= count


@pytest.mark.parametrize("empty_bus", READINGS)
@pytest.mark.parametrize("name", ["counts", "tables", "sweep"])
def test_nearly_symmetric_chips_agree_with_the_outside_solver(name, empty_bus, monkeypatch):
    alone(monkeypatch, name)
    texts = list(map(nearly_symmetric, range(many(10, 75))))
    assert mostly_positive(agreed_answers(texts, outside_solver, empty_bus))
    results = [chipfit.solve(chipfit.parse(text, empty_bus=empty_bus)) for text in texts]
    assert 3 * sum(steps_by(name, result) > 0 for result in results) > len(texts)


@pytest.mark.parametrize("empty_bus", some(READINGS, 2))
@pytest.mark.parametrize("name", [*SEARCHES, "all"])
@pytest.mark.parametrize(
    ("sizes", "reference"),
    [((4, 5), brute_force), ((6, 16), outside_solver)],
    ids=["tiny", "small"],
)
def test_shaped_and_bred_chips_agree_with_each_search(
    sizes, reference, name, empty_bus, monkeypatch
):
    texts = shaped_and_bred(many(8, 60), *sizes, empty_bus)
    if name != "all":
        alone(monkeypatch, name)
        chips = [chipfit.parse(text, empty_bus=empty_bus) for text in texts]
        assert any(steps_by(name, chipfit.solve(chip)) for chip in chips)
    assert mostly_positive(agreed_answers(texts, reference, empty_bus))


@pytest.mark.parametrize("empty_bus", READINGS)
def test_branching_over_slots_agrees_with_the_outside_solver(empty_bus, monkeypatch):
    alone(monkeypatch, "slots")
    texts = [*medleys(many(12, 100), 10, 16), *(graph(seed, 16) for seed in range(many(4, 30)))]
    texts += [cycles(3, 3, [0, 1], 0.36), cycles(2, 5, [0, 1], 0.35)]
    assert mostly_positive(agreed_answers(texts, outside_solver, empty_bus))
    assert any("assume c" in chipfit.prove(chipfit.parse(text)) for text in texts)


@pytest.mark.parametrize("empty_bus", READINGS)
def test_the_bitsliced_search_agrees_with_the_outside_solver(empty_bus, bitsliced_trees):
    texts = map(deep_mixture, range(many(40, 300)))
    assert mostly_positive(agreed_answers(texts, outside_solver, empty_bus))
    problems = [tree.multicover for tree in bitsliced_trees if tree.visited > 20]
    assert any(len(multicover.budgets) > 1 for multicover in problems)
    assert any(len(multicover.goals) > 1 for multicover in problems)
    assert any(len(multicover.columns) > len(set(multicover.columns)) for multicover in problems)
    assert any(multicover.owed for multicover in problems)


@pytest.mark.parametrize("empty_bus", READINGS)
def test_the_bitsliced_search_agrees_with_brute_force(empty_bus, bitsliced_trees):
    texts = [deep_mixture(seed, 13, strays=False) for seed in range(many(6, 40))]
    assert mostly_positive(agreed_answers(texts, brute_force_over_feeders, empty_bus))
    assert 2 * len(bitsliced_trees) > len(texts)


def test_a_column_that_cannot_reach_its_start_hides_no_budget(bitsliced_trees, branches):
    text = (ROOT / "tests/cases/listed-earning-column.in").read_text()
    assert answer(text) == "50"
    assert len(bitsliced_trees[-1].multicover.budgets) > 1
    assert not branches


@pytest.mark.usefixtures("counts_alone")
def test_rows_that_need_several_agree_with_the_outside_solver(branches, monkeypatch):
    monkeypatch.setattr("chipfit.solver.lp.counts.branch_and_cut.MAX_CUT_ROUNDS", 0)
    texts = map(multicover, range(many(15, 60)))
    assert mostly_positive(agreed_answers(texts, outside_solver, "free"))
    assert branches


def test_graphs_agree_with_the_outside_solver():
    texts = [graph(seed, 20 + seed // 3) for seed in range(many(15, 60))]
    assert mostly_positive(agreed_answers(texts, outside_solver, "free"))


@pytest.mark.parametrize(
    ("count", "length", "offsets", "share"),
    [(13, 3, [0, 1], 0.36), (7, 5, [0, 1], 0.35), (9, 4, [0, 1, 2], 0.26), (7, 5, [0, 1, 2], 0.28)],
)
def test_tables_spare_cyclic_lists_an_exponential_search(count, length, offsets, share, branches):
    text = cycles(count, length, offsets, share)
    assert answer(text) == outside_solver(text)
    assert not branches


@pytest.mark.parametrize("family", ["single", "pair", "starved", "cover", "rings"])
def test_engines_agree_beyond_the_contest_size(family):
    text = chipfit.generate(100, 1, family)
    assert answer(text) == str(chipfit.solve(chipfit.parse(text)))


def test_auto_loads_highs_for_large_relaxations_alone(monkeypatch):
    loads = []
    load = Accelerator.load
    monkeypatch.setattr(
        Accelerator, "load", lambda self: loads.append(type(self).__name__) or load(self)
    )
    chipfit.solve(chipfit.parse(set_cover(5, 40)))
    assert not loads
    chipfit.solve(chipfit.parse(triangle(100)))
    assert loads == ["HighsAccelerator"]


def test_the_largest_chip_is_solved():
    text = chipfit.generate(500, 1, "diagonal")
    chip = chipfit.parse(text)
    result = chipfit.solve(chip)
    assert chipfit.verify(chip, chipfit.prove(chip)) == result
    assert result.status == "optimal"
    assert is_legal(text, result.layout)


def test_the_same_chip_gives_the_same_layout(run):
    text = chipfit.generate(126, 1, "cover")
    assert run("--layout", stdin=text).stdout == run("--layout", stdin=text).stdout != ""


def test_an_illegal_layout_is_never_returned(monkeypatch):
    monkeypatch.setattr(Flow, "is_legal", lambda _: True)
    monkeypatch.setattr(Rules, "obeys_buses", lambda *_: True)
    with pytest.raises(RuntimeError, match="illegal layout"):
        chipfit.solve(chipfit.parse(SAMPLE))


def test_a_row_that_supplies_itself_has_no_bus_to_break():
    rules = Rules(chipfit.Chip(["./.", "C/.", "///"], [[0, 2], [2], []], [1] * 3, [1] * 3))
    assert list(rules.buses) == [1]
