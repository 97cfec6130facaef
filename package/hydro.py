"""A zip for Hydro's importer: one folder, with the statements, the tests and their subtasks."""

from __future__ import annotations

from problem import HERE, NAME, TITLE, Files, Test, encoded, numbered

from chipfit.judging.problem import MEGABYTES, NUMBERS, POINTS, SECONDS

STATEMENTS = sorted((HERE / "markdown").glob("problem_*.md"))


def files(tests: list[Test]) -> Files:
    """Return the contents of the zip, by path."""
    texts = {path.name: path.read_text(encoding="utf-8") for path in STATEMENTS}
    texts["problem.yaml"] = f"title: {TITLE}\n"
    texts["testdata/config.yaml"] = _config(tests)
    texts |= {f"testdata/{name}": text for name, text in numbered(tests).items()}
    return encoded({f"{NAME}/{path}": text for path, text in texts.items()})


def _config(tests: list[Test]) -> str:
    """Return config.yaml, which holds the limits and each subtask's tests."""
    lines = [f"time: {SECONDS}s", f"memory: {MEGABYTES}m"]
    # By default Hydro doubles the time for Java and Kotlin, and would then refuse the tests for
    # needing over 60 s in all.
    lines += ["time_limit_rate:", "  java: 1", "  kt.jvm: 1", "subtasks:"]
    for subtask, points in POINTS.items():
        lines += [f"  - id: {NUMBERS[subtask]}", f"    score: {points}"]
        lines += ["    type: min", "    cases:"]
        for number, test in enumerate(tests, 1):
            if test.subtask == subtask:
                lines += [f"      - input: {number}.in", f"        output: {number}.out"]
    return "\n".join(lines) + "\n"
