"""A zip for Luogu's upload of test data: the tests and config.yml, with no folders."""

from __future__ import annotations

from problem import Files, Test, encoded, numbered

from chipfit.judging.problem import MEGABYTES, NUMBERS, POINTS, SECONDS


def files(tests: list[Test]) -> Files:
    config = "".join(_settings(number, test) for number, test in enumerate(tests, 1))
    return encoded(numbered(tests) | {"config.yml": config})


def _settings(number: int, test: Test) -> str:
    """Each test has all its subtask's points, since a subtask scores the least of its tests."""
    return (
        f"{number}.in:\n"
        f"  timeLimit: {SECONDS * 1000}\n"
        f"  memoryLimit: {MEGABYTES * 1024}\n"
        f"  score: {POINTS[test.subtask]}\n"
        f"  subtaskId: {NUMBERS[test.subtask]}\n"
    )
