"""The lesson's chips and numbers, its program, and the chips that catch its wrong programs."""

import io
import re
import subprocess
import sys
from fractions import Fraction
from functools import cache
from math import ceil
from xml.etree import ElementTree

import pytest
import solution
import wrong_bisection
import wrong_floats
import wrong_greedy
from chips import (
    ICPC,
    IMPOSSIBLE,
    ROOT,
    SAMPLE,
    chip_text,
    coverage,
    many,
    shaped_and_bred,
    small_chip,
    some,
)
from compiled import output_of
from pythons import old_python
from reference import brute_force, outside_solver, parts

import chipfit
from chipfit.generating.families import FAMILIES

LESSON = (ROOT / "docs/editorial.md").read_text(encoding="utf-8")
PROSE = " ".join(LESSON.split())
BLOCK = r"(?s)\*(?:The )?([\w ]*?)(?: chip)?\*, whose answer is (\d+):\s+```text\n(.*?)```"
BLOCKS = re.findall(BLOCK, LESSON)
CHIPS = {name: text for name, _, text in BLOCKS}
WRONG = {"greedy": wrong_greedy, "bisection": wrong_bisection, "floats": wrong_floats}


def plain(text):
    return str(solution.answer(solution.Chip(text)))


@cache
def right(text):
    return str(chipfit.solve(chipfit.parse(text)))


def legal_totals(text):
    chip = solution.Chip(text)
    totals = range(sum(chip.old[: chip.size]), sum(chip.usable[: chip.size]) + 1)
    method = solution.Circulation if any(chip.buses) else solution.Flow
    admitted = [(total, chip.caps(total)) for total in totals if chip.admits(chip.caps(total))]
    return [total for total, caps in admitted if method(chip).most(caps) >= total]


def test_every_chip_has_the_answer_that_the_lesson_gives():
    assert len(BLOCKS) == LESSON.count("```text") == 6
    for name, answer, _ in BLOCKS:
        assert brute_force(CHIPS[name]) == right(CHIPS[name]) == answer
    assert CHIPS["Sample 1"].split() == SAMPLE.split()
    assert SAMPLE.replace("0.3", "0.2").split() == IMPOSSIBLE.split()


def test_the_samples_tables_are_the_descent():
    def rows(text):
        chip = solution.Chip(text)
        bound = sum(chip.usable[:5])
        while True:
            caps = chip.caps(bound)
            lesser = min(sum(caps[:5]), sum(caps[5:]))
            most = solution.Circulation(chip).most(caps) if lesser == bound else None
            sides = (" ".join(map(str, side)) for side in (caps[:5], caps[5:]))
            yield f"| {bound} | {' | '.join(sides)} | {lesser} | {most or ''} |".replace("  ", " ")
            if most == bound or not chip.admits(caps):
                return
            bound = most or lesser

    assert re.findall(r"(?m)^\| \d+ \|.*", LESSON) == [*rows(SAMPLE), *rows(IMPOSSIBLE)]
    assert f"{25 - SAMPLE.count('/')} usable slots and {SAMPLE.count('C')} old" in PROSE


def test_the_mistakes_go_as_told():
    assert f"caps of 0, and the answer {wrong_greedy.solve(CHIPS['corner'])}." in PROSE
    corner = solution.Chip(CHIPS["corner"])
    assert corner.caps(3) == corner.caps(2) == [1] * 4
    assert solution.Flow(corner).most([1] * 4) - 1 == wrong_greedy.Greedy(corner).most([1] * 4) == 1
    assert "totals are {}, {} and {}.".format(*legal_totals(CHIPS["square"])) in PROSE
    assert f"never looks at 4, and answers {wrong_bisection.solve(CHIPS['square'])}." in PROSE
    assert f"`int(0.58 * 50)` is {int(0.58 * 50)}," in PROSE
    comb = ["." * 29] + ["." + "/" * 28] * 21 + ["/" * 29] * 7
    text = chip_text(comb, [[]] * 29, [0.58] + [1] * 28, [1] * 29)
    assert (right(text), wrong_floats.solve(text)) == ("50", 49)


def test_the_triangles_go_as_told():
    text = CHIPS["triangles"]
    chip = solution.Chip(text)
    assert text == (ROOT / "examples/triangles.in").read_text()
    assert [sum(chip.caps(bound)[:7]) for bound in (12, 10, 9)] == [10, 9, 9]
    assert (sum(chip.usable[:7]), chip.caps(9)[0], chip.caps(8)[0]) == (12, 3, 3)
    halves = [3, *[1] * 6], [6, *[Fraction(1, 2)] * 6]
    assert all(rule(*halves) for rule in parts(text)[1])


def test_set_cover_is_drawn_as_told():
    lists = [[1, 2], [2, 3], [3, 1], [4], [4, 5]]  # the sets that hold each of five elements
    totals = [brute_force(coverage(lists, ceil(1000 * k / (k + 5)) / 1000)) for k in (2, 3)]
    assert int(totals[0]) < 2 + 5
    assert int(totals[1]) == 3 + 5


def test_the_cpp_program_agrees_with_chipfit_on_every_subtask():
    families = ["heat", "heat-diagonal", "mixed", "wide", "cover", "shaped"]
    texts = [chipfit.generate(40, seed, name) for name in families for seed in range(many(2, 20))]
    texts += [chipfit.generate(16, seed, name) for name in FAMILIES for seed in range(many(1, 10))]
    texts += [*CHIPS.values(), *map(small_chip, range(many(40, 400))), *shaped_and_bred(6, 6, 12)]
    assert [output_of("solution", text) for text in texts] == list(map(right, texts))
    assert output_of("wrong_floor", CHIPS["triangles"]) == "9"


@pytest.mark.parametrize(("picture", "name"), [("flow", "corner"), ("circulation", "cycle")])
def test_a_picture_has_an_arc_for_each_slot_and_a_best_layout(picture, name):
    words = list(ElementTree.parse(ROOT / f"docs/{picture}.svg").getroot().itertext())
    chip, answer = solution.Chip(CHIPS[name]), int(right(CHIPS[name]))
    line_arcs = chip.size * (2 if picture == "flow" else 1)
    assert chip.caps(answer) == [1] * 2 * chip.size
    assert words.count("1 / 1") == line_arcs + answer
    assert words.count("0 / 1") == len(chip.open) - answer


def test_the_program_agrees_with_chipfit_on_its_subtasks():
    families, sizes = ["bare", "free", "diagonal", "heat", "heat-diagonal"], [2, 5, 9, 17, 40]
    seeds = range(many(3, 25))
    texts = [chipfit.generate(n, seed, name) for name in families for n in sizes for seed in seeds]
    texts += map(small_chip, range(many(40, 300)))
    texts += [chipfit.to_text(chip) for chip in chipfit.read_all(io.StringIO(ICPC))]
    assert list(map(plain, texts)) == list(map(right, texts))


@pytest.mark.parametrize("minor", [None, 8])
def test_the_program_stands_alone_and_knows_its_subtasks(minor):
    python = old_python(minor) if minor else sys.executable
    command = [python, "-I", "-S", ROOT / "examples/solution.py"]
    assert subprocess.check_output(command, input=SAMPLE, text=True) == "7\n"
    done = subprocess.run(command, input=CHIPS["triangles"], text=True, capture_output=True)
    assert (done.returncode, done.stdout) == (1, "")
    assert "outside the subtasks" in done.stderr


@pytest.mark.parametrize("size", [7, 40])
@pytest.mark.parametrize("family", some(["heat", "heat-diagonal"], 2))
def test_heat_chips_catch_each_wrong_program(family, size):
    count = many(24 if size == 40 else 60, 60)
    texts = [chipfit.generate(size, seed, family) for seed in range(count)]
    answers = list(map(right, texts))
    assert 0.05 <= answers.count("impossible") / len(texts) <= 0.4
    assert answers.count("0") <= 0.05 * len(texts)
    assert 0.25 < sum("C" in text for text in texts) / len(texts) < 0.75
    for name, program in WRONG.items():
        wrong = sum(str(program.solve(text)) != right(text) for text in texts)
        assert wrong >= (2 * (size == 40) if name == "floats" else len(texts) / 5), name
    subtask = "every T = 0" if family == "heat" else "row i lists just column i"
    assert all(subtask in chipfit.validate(text) for text in texts)


def test_small_heat_chips_have_gaps():
    texts = [
        chipfit.generate(7, seed, name) for name in ("heat", "heat-diagonal") for seed in range(20)
    ]
    assert list(map(right, texts)) == list(map(outside_solver, texts))
    spans = [(legal_totals(text), text.count("C")) for text in texts]
    assert 2 * sum(bool(totals) and totals[-1] - old >= len(totals) for totals, old in spans) > len(
        texts
    )
