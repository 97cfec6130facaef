"""A zip for Luogu's upload of test data: the tests and config.yml, with no folders."""

from __future__ import annotations

from problem import Files, Test, encoded, numbered

from chipfit.judging.problem import MEGABYTES, NUMBERS, POINTS, SECONDS


def files(tests: list[Test]) -> Files:
    """Return the contents of the zip, by path."""
    config = "".join(_settings(number, test) for number, test in enumerate(tests, 1))
    return encoded(numbered(tests) | {"config.yml": config})


def _settings(number: int, test: Test) -> str:
    """Return one test's entry in config.yml.

    The test carries all of its subtask's points, since a subtask scores the minimum over its tests.
    """
    return (
        f"{number}.in:\n"
        f"  timeLimit: {SECONDS * 1000}\n"
        f"  memoryLimit: {MEGABYTES * 1024}\n"
        f"  score: {POINTS[test.subtask]}\n"
        f"  subtaskId: {NUMBERS[test.subtask]}\n"
    )
