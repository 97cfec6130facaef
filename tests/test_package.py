"""The problem package: its files, its validator, and the wrong programs that its tests catch."""

import subprocess
import sys
import zipfile
from collections import Counter
from contextlib import suppress
from functools import cache, partial
from random import Random

import build
import makers
import pytest
import validate
import wrong_bisection
import wrong_floats
import wrong_greedy
import wrong_no_buses
import wrong_one_flow
from chips import SAMPLE, many
from compiled import answer_of
from rosters import work_of

import chipfit
from chipfit.reading.strict import SUBTASKS, require_subtask

# The subtasks in which each mistake can show. A double first errs at a count of 27, and the floor
# is right where flows decide and on every chip with N <= 4 that has been tried.
WRONG = {
    "wrong_greedy": (wrong_greedy.solve, ["small", "no-buses", "diagonal"]),
    "wrong_bisection": (wrong_bisection.solve, ["small", "no-buses", "diagonal"]),
    "wrong_floats": (wrong_floats.solve, ["no-buses", "diagonal"]),
    "wrong_no_buses": (wrong_no_buses.solve, ["small", "diagonal", "any"]),
    "wrong_one_flow": (wrong_one_flow.solve, ["small", "diagonal", "any"]),
    "wrong_floor": (partial(answer_of, "wrong_floor"), ["any"]),
}


@cache
def solved():
    return [
        (subtask, text, chipfit.solve(chipfit.parse(text), engine="simplex"))
        for subtask, _, text in makers.tests()
    ]


def test_it_is_built_the_same_each_time_and_the_zip_is_the_folder(tmp_path, monkeypatch):
    few = list(makers.tests())[:: many(12, 1)]
    monkeypatch.setattr(build, "tests", lambda: few)
    (tmp_path / "two" / build.NAME).mkdir(parents=True)
    (tmp_path / "two" / build.NAME / "stale.in").touch()
    for name in "one", "two":
        build.build(tmp_path / name)
    first, second = (tmp_path / name / f"{build.NAME}.zip" for name in ("one", "two"))
    assert first.read_bytes() == second.read_bytes()
    folder = second.with_suffix("")
    files = [path for path in folder.rglob("*") if path.is_file()]
    with zipfile.ZipFile(second) as archive:
        zipped = {name: archive.read(name) for name in archive.namelist()}
    assert zipped == {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
    assert zipped["data/sample/1.ans"] == b"7\n"


def test_every_example_is_a_submission():
    programs = {path.name for path in build.EXAMPLES.iterdir() if path.suffix in (".py", ".cpp")}
    assert set(build.SUBMISSIONS) == programs
    assert {name.split(".")[0] for name in programs} == {"solution", *WRONG}


def test_an_answer_that_depends_on_the_reading_stops_the_build():
    with pytest.raises(SystemExit, match="no one proven answer"):
        build.proven_answer("1 . 0 1 1", "small")


def test_each_subtask_has_impossible_chips_and_all_are_fair():
    impossible = Counter(subtask for subtask, _, result in solved() if result.added is None)
    assert all(impossible[subtask] >= 2 for subtask in SUBTASKS)
    for subtask, text, result in solved():
        validate.validate(text.encode(), subtask)
        assert work_of(result) < 100_000  # about a tenth of the judge's second


def test_the_cpp_solution_passes_every_test():
    assert all(answer_of("solution", text) == str(result) for _, text, result in solved())


@pytest.mark.parametrize("name", WRONG)
def test_each_wrong_program_fails_twice_in_each_subtask_where_it_can(name):
    program, subtasks = WRONG[name]
    failures = Counter()
    for subtask, text, result in solved():
        if subtask in subtasks and failures[subtask] < 2:
            failures[subtask] += str(program(text)) != str(result)
    assert failures == dict.fromkeys(subtasks, 2)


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
    texts = [text.encode() for _, _, text in makers.tests() if len(text) < 200]
    texts += [chipfit.generate(size, 1).encode() for size in (40, 41)]
    for _ in range(many(1500, 20_000)):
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
