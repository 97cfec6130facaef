"""The problem package's tests: its validator, and the wrong programs that they catch."""

import json
import subprocess
import sys
from collections import Counter
from contextlib import suppress
from functools import cache, partial
from random import Random

import kattis
import problem
import pytest
import validate
import wrong_bisection
import wrong_floats
import wrong_greedy
import wrong_no_buses
import wrong_one_flow
from chips import ROOT, SAMPLE, many
from compiled import compile_program, output_of
from portfolios import work_of
from short_arrays import SHORT

import chipfit
from chipfit.judging import package
from chipfit.reading.strict import SUBTASKS, require_subtask

# The subtasks in which each mistake can show. A double first errs at a count of 27, and the floor
# is right where flows decide and on every chip with N <= 4 that has been tried.
WRONG = {
    "wrong_greedy": (wrong_greedy.solve, ["small", "no-buses", "diagonal"]),
    "wrong_bisection": (wrong_bisection.solve, ["small", "no-buses", "diagonal"]),
    "wrong_floats": (wrong_floats.solve, ["no-buses", "diagonal"]),
    "wrong_no_buses": (wrong_no_buses.solve, ["small", "diagonal", "any"]),
    "wrong_one_flow": (wrong_one_flow.solve, ["small", "diagonal", "any"]),
    "wrong_floor": (partial(output_of, "wrong_floor"), ["any"]),
    "wrong_give_up": (partial(output_of, "wrong_give_up"), ["any"]),
}


@cache
def solved():
    return [
        (subtask, chipfit.to_text(chip), chipfit.solve(chip, engine="simplex"))
        for subtask, _, chip in package.tests()
    ]


def test_every_example_is_a_submission():
    programs = {path.name for path in problem.EXAMPLES.iterdir() if path.suffix in (".py", ".cpp")}
    assert set(kattis.SUBMISSIONS) == programs
    assert {name.split(".")[0] for name in programs} == {"solution", *WRONG}


def test_an_answer_that_depends_on_the_reading_stops_the_build():
    with pytest.raises(SystemExit, match="no one proven answer"):
        problem.proven("small", "one slot", "1 . 0 1 1")


def test_each_subtask_has_impossible_chips_and_all_are_fair():
    impossible = Counter(subtask for subtask, _, result in solved() if result.added is None)
    assert all(impossible[subtask] >= 2 for subtask in SUBTASKS)
    for subtask, text, result in solved():
        validate.validate(text.encode(), subtask)
        assert work_of(result) < 100_000  # about a tenth of the judge's second


def test_the_cpp_solution_passes_every_test():
    assert all(output_of("solution", text) == str(result) for _, text, result in solved())


@pytest.mark.parametrize("name", WRONG)
def test_each_wrong_program_fails_twice_in_each_subtask_where_it_can(name):
    program, subtasks = WRONG[name]
    failures = Counter()
    for subtask, text, result in solved():
        if subtask in subtasks and failures[subtask] < 2:
            failures[subtask] += str(program(text)) != str(result)
    assert failures == dict.fromkeys(subtasks, 2)


@pytest.mark.parametrize("name", SHORT)
def test_a_short_array_loses_each_subtask_where_it_can(name):
    program, subtasks = SHORT[name]
    assert not any(passes(program, subtask) for subtask in subtasks)


def passes(program, subtask):
    with suppress(SystemExit):  # the Python examples refuse the last subtask
        return all(
            str(program(text)) == str(result) for of, text, result in solved() if of == subtask
        )
    return False


@pytest.mark.parametrize("file", kattis.SUBMISSIONS)
def test_each_example_scores_what_the_editorial_says(run, file):
    name, language = file.split(".")
    command = (
        [compile_program(name)[0]]
        if language == "cpp"
        else [sys.executable, problem.EXAMPLES / file]
    )
    done = run("score", "--json", "--", *command)
    score = json.loads(done.stdout)
    points = score["points"]
    assert done.returncode == (0 if points == 100 else 1)
    numbers = ", ".join(str(it["number"]) for it in score["subtasks"] if it["points"]) or "none"
    lesson = (ROOT / "docs/editorial.md").read_text(encoding="utf-8")
    assert f"| `{file}` | {points} | {numbers} |" in lesson
    verdict = {0: "wrong_answer", 100: "accepted"}.get(points, "partially_accepted")
    assert kattis.SUBMISSIONS[file] == verdict


def is_accepted(check, *arguments):
    with suppress(ValueError):
        check(*arguments)
        return True
    return False


def by_chipfit(data, subtask):
    chipfit.validate(data)
    require_subtask(chipfit.parse(data), subtask)


def test_the_validator_agrees_with_chipfits():
    rng, verdicts = Random(0), Counter()
    pieces = [
        b"",
        b" ",
        b"\n",
        b"\r",
        b"\t",
        b"0",
        b"1",
        b"2",
        b"5",
        b".",
        b"C",
        b"W",
        b"-",
        b"\xa0",
    ]
    texts = [chipfit.to_text(chip).encode() for _, _, chip in package.tests()]
    texts = [text for text in texts if len(text) < 200]
    texts += [chipfit.generate(size, 1).encode() for size in (40, 41)]
    for _ in range(many(2500, 20_000)):
        data, subtask = rng.choice(texts), rng.choice(list(SUBTASKS))
        at = rng.randrange(len(data) + 1)
        data = data[:at] + rng.choice(pieces) + data[at + rng.randint(0, 1) :]
        verdicts[verdict := is_accepted(by_chipfit, data, subtask)] += 1
        assert is_accepted(validate.validate, data, subtask) == verdict, data
    assert min(verdicts[True], verdicts[False]) > 100


@pytest.mark.parametrize(("subtask", "status"), [("diagonal", 42), ("small", 43)])
def test_the_validator_needs_no_chipfit(subtask, status):
    command = [sys.executable, "-I", "-S", validate.__file__, subtask]
    assert subprocess.run(command, input=SAMPLE, text=True).returncode == status
