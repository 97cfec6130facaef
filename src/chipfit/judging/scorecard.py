"""What `chipfit score` prints: a table for people, or an object for programs."""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil

from chipfit.judging.problem import FULL_MARKS, NUMBERS, POINTS, SECONDS
from chipfit.judging.program import Program
from chipfit.judging.scoring import JudgedTest, SubtaskScore, total_points
from chipfit.judging.verdicts import ACCEPTED
from chipfit.judging.wording import (
    command_line,
    comparison_lines,
    memory_text,
    setup_hints,
    time_text,
    verdict_text,
)

# Each column's heading, and its alignment in a format specification.
COLUMNS = {
    "subtask": "<",
    "points": ">",
    "verdict": "<",
    "time": ">",
    "memory": ">",
    "first failure": "<",
}
STRESS_SECONDS = 50  # the default time limit of `stress`
# The suggested `stress` command leaves time for this many runs as long as the failing one.
MIN_STRESS_RUNS = 10


def scorecard_lines(subtasks: list[SubtaskScore], program: Program) -> Iterator[str]:
    """Yield a row for each of the `subtasks`, the `program`'s first failure, and then the total."""
    yield from _table_lines([list(COLUMNS), *map(_row, subtasks)])
    yield ""
    tests = [test for subtask in subtasks for test in subtask.tests]
    for test in tests:
        if test.was_repeated and test.verdict == ACCEPTED:
            yield f"Test {test.number} was too slow once, but in time when it was run again."
    failure = next((test for test in tests if test.verdict != ACCEPTED), None)
    if failure:
        verdict = verdict_text(failure.verdict, failure.outcome, program.seconds)
        yield f"{verdict} on test {failure.number}, which has N = {failure.size}."
        yield from comparison_lines(failure.right, failure.outcome)
        has_printed = any(test.outcome.output.strip() for test in tests)
        yield from setup_hints(program.command[0], failure.outcome, has_printed)
        yield f"To shrink that test: {_first_stress_command(subtasks, program)}"
        yield ""
    yield f"Total: {total_points(subtasks)} of {FULL_MARKS} points"


def scorecard_object(subtasks: list[SubtaskScore], program: Program) -> dict[str, object]:
    """Return the scores of the `program`'s `subtasks`, in the form that `--json` prints."""
    return {
        "points": total_points(subtasks),
        "subtasks": list(map(_subtask_object, subtasks)),
        "stress": _first_stress_command(subtasks, program),
    }


def _row(subtask: SubtaskScore) -> list[str]:
    """Return the cells of a subtask's row in the table, in the order of `COLUMNS`."""
    return [
        f"{NUMBERS[subtask.name]} {subtask.name}",
        f"{subtask.points}/{POINTS[subtask.name]}",
        subtask.verdict,
        time_text(subtask.seconds),
        memory_text(subtask.memory),
        f"test {subtask.failure.number}" if subtask.failure else "",
    ]


def _table_lines(rows: list[list[str]]) -> Iterator[str]:
    """Yield the rows with their cells aligned."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, COLUMNS.values(), widths, strict=True)
        yield "  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip()


def _subtask_object(subtask: SubtaskScore) -> dict[str, object]:
    """Return a subtask's row and its tests, for JSON."""
    return {
        "number": NUMBERS[subtask.name],
        "name": subtask.name,
        "points": subtask.points,
        "max_points": POINTS[subtask.name],
        "verdict": subtask.verdict,
        "seconds": round(subtask.seconds, 6),
        "memory_bytes": subtask.memory,
        "first_failure": subtask.failure.number if subtask.failure else None,
        "tests": list(map(_test_object, subtask.tests)),
    }


def _test_object(test: JudgedTest) -> dict[str, object]:
    """Return how the program did on one test, for JSON."""
    return {
        "number": test.number,
        "verdict": test.verdict,
        "seconds": round(test.outcome.usage.seconds, 6),
        "memory_bytes": test.outcome.usage.memory,
        "repeated": test.was_repeated,
    }


def _first_stress_command(subtasks: list[SubtaskScore], program: Program) -> str | None:
    """Return the `stress` command that looks for a smaller version of the first failing test.

    Return None if no test failed.
    """
    for subtask in subtasks:
        failure = subtask.failure
        if failure:
            words = ["chipfit", "stress", "--subtask", subtask.name, "--test", str(failure.number)]
            if program.seconds != SECONDS:
                words += ["--run-limit", str(program.seconds).removesuffix(".0")]
            needed = ceil(MIN_STRESS_RUNS * failure.outcome.usage.duration)
            if needed > STRESS_SECONDS:
                words += ["--time-limit", str(needed)]
            return command_line([*words, "--", *program.command])
    return None
