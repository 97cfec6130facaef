"""The lesson's simplex: its code and its worked pivot, against the C++ example's own tableau."""

import json
import re
from math import floor, hypot
from operator import le

import pytest
import solution
import wrong_one_flow
from chips import ROOT, many
from compiled import output_of

import chipfit

LESSON = (ROOT / "docs/editorial.md").read_text(encoding="utf-8")
PROSE = " ".join(LESSON.split())
CODE = "\n".join(re.findall(r"(?s)```python\n(.*?)```", LESSON))
[CHIP] = re.findall(r"(?s)\*The pivot chip\*.*?```text\n(.*?)```", LESSON)
NAMES = [f"{kind}({n})" for kind in "rcs" for n in range(1, 5)] + ["total"]
NAMES += [f"x{n}" for n in range(1, 6)]


def by_the_example(text, bound):
    """The lesson's functions on the example's first tableau, its last tableau, and its result."""
    start, end, most = map(json.loads, output_of("tableau", f"{text}{bound}").splitlines())
    exec(CODE, lesson := start | {"floor": floor, "hypot": hypot, "le": le})
    return lesson, end, most


def number(value):
    return f"{round(value, 4) + 0:g}".replace("-", "\N{MINUS SIGN}")


def table(state):
    """Without the rows that are empty."""
    yield "| | " + " | ".join(NAMES[x] for x in state["nonbasic"]) + " | value | range |"
    yield "| --- " * 8 + "|"
    for x, row in zip(state["basic"], state["A"], strict=True):
        ends = f"{number(state['low'][x])} to {number(state['high'][x])}"
        cells = NAMES[x], *map(number, [*row, state["value"][x]]), ends if x != 12 else "none"
        if any(row):
            yield f"| {' | '.join(cells)} |"


def test_the_worked_pivot_is_the_examples():
    lesson, end, most = by_the_example(CHIP, 4)
    for position in range(5):
        lesson["move"](position, 1)
    assert "\n".join(table(lesson)) in LESSON
    assert "\n".join(table(end)) in LESSON
    assert [NAMES[x] for x in set(lesson["basic"]) - set(end["basic"])] == ["s(1)"]
    row, bus = (f"{1 / hypot(1, *lesson['A'][i]):.2}" for i in (0, 8))
    assert f"1 / √5 = {row} for r(1), and 1 / √4 = {bus} for s(1)" in PROSE
    assert most == sum(by_the_example(CHIP, 5)[1]["high"][:4]) == 4


def test_the_lessons_code_finds_what_the_example_finds():
    lesson, _, most = by_the_example("3 C// /./ /./ 1 2 1 3 1 3 1 1 1 1 1 1 ", 3)
    assert lesson["solve"](0) == most == -1
    results = set()
    for family in "mixed", "cliques", "heat-diagonal", "starved":
        for seed in range(many(5, 50)):
            chip = solution.Chip(text := chipfit.generate(9, seed, family))
            bound = sum(chip.usable[:9]) * 2 // 3
            lesson, end, most = by_the_example(text, bound)
            if all(map(le, lesson["low"], lesson["high"])):  # or the descent would have ended
                assert lesson["solve"](0) == most
                assert most < 0 or lesson["value"][27] == pytest.approx(end["value"][27])
                results.add(most)
    assert len(results) > 5


def by_the_lesson(text):
    """Its outer loop and its simplex, with the caps and the branching as its prose gives them."""
    chip = wrong_one_flow.SuppliedChip(text)
    slots, listed = sum(chip.usable[: chip.size]), set().union(*chip.buses)
    lesson = by_the_example(text, slots)[0]
    value = lesson["value"]

    def reaches(bound):
        if lesson["solve"](bound) < bound:
            return False
        distances = {column: abs(value[column] - round(value[column])) for column in listed}
        if max(distances.values(), default=0) < 1e-5:
            return True
        count = floor(value[column := max(distances, key=distances.get)])
        for ends, end in (lesson["low"], count + 1), (lesson["high"], count):
            before, ends[column] = ends[column], end
            is_reached = reaches(bound)
            ends[column] = before
            if is_reached:
                return True
        return False

    lesson |= {"N": chip.size, "old": chip.old, "caps_of": chip.caps, "reaches": reaches}
    return str(chip.added(lesson["best_total"](slots)))


def test_the_lessons_outer_loop_gives_the_answer():
    texts = [(ROOT / f"examples/{name}.in").read_text() for name in ("impossible", "triangles")]
    for family in "mixed", "cliques", "heat-diagonal":
        texts += [chipfit.generate(9, seed, family) for seed in range(many(4, 30))]
    for text in texts:
        assert by_the_lesson(text) == str(chipfit.solve(chipfit.parse(text)))
