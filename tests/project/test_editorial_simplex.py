"""The lesson's simplex: its code and its worked pivot, against the C++ example's own tableau."""

import json
import re
from math import floor, hypot
from operator import le

import pytest
import solution
from chips import ROOT, many
from compiled import answer_of

import chipfit

LESSON = (ROOT / "docs/editorial.md").read_text(encoding="utf-8")
PROSE = " ".join(LESSON.split())
[CODE] = re.findall(r"(?s)```python\n(.*?)```", LESSON)
[CHIP] = re.findall(r"(?s)\*The pivot chip\*.*?```text\n(.*?)```", LESSON)
NAMES = [f"{kind}({n})" for kind in "rcs" for n in range(1, 5)] + ["total"]
NAMES += [f"x{n}" for n in range(1, 6)]


def by_the_example(text, bound):
    """The lesson's functions on the example's first tableau, its last tableau, and its result."""
    start, end, most = map(json.loads, answer_of("tableau", f"{text}{bound}").splitlines())
    exec(CODE, lesson := start | {"floor": floor, "hypot": hypot})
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
