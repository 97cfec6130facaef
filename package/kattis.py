"""The legacy version of the Kattis problem package format, for problemtools and DOMjudge."""

from __future__ import annotations

from collections import Counter

from problem import EXAMPLES, HERE, Files, Test, encoded, samples
from typeset import STATEMENT, statement_pdf

import chipfit
from chipfit.judging.problem import NUMBERS, POINTS, SECONDS

COPIED = "problem.yaml", STATEMENT, "input_validators/validate.py"
# The verdict that each example should get. One that passes some subtask is partially accepted.
SUBMISSIONS = {
    "solution.cpp": "accepted",
    "solution.py": "partially_accepted",
    "wrong_floats.py": "partially_accepted",
    "wrong_floor.cpp": "partially_accepted",
    "wrong_give_up.cpp": "partially_accepted",
    "wrong_no_buses.py": "partially_accepted",
    "wrong_one_flow.py": "partially_accepted",
    "wrong_bisection.py": "wrong_answer",
    "wrong_greedy.py": "wrong_answer",
}


def files(tests: list[Test]) -> Files:
    """Return the contents of the zip, by path."""
    texts = {path: (HERE / path).read_text() for path in COPIED} | _data(tests) | _submissions()
    texts["domjudge-problem.ini"] = f"timelimit = {SECONDS}\n"
    pdf = statement_pdf()
    return encoded(texts) | ({"problem.pdf": pdf} if pdf else {})


def _data(tests: list[Test]) -> dict[str, str]:
    """Return the files under data/: the samples, the secret tests and each group's settings."""
    files = {
        "data/testdata.yaml": _settings(100, "continue", "ignore_sample"),
        "data/sample/testdata.yaml": _settings(0, "continue", "first_error", "diagonal"),
        "data/secret/testdata.yaml": _settings(
            100, "continue", "first_error accept_if_any_accepted"
        ),
    }
    folders = {name: f"data/secret/{number}-{name}" for name, number in NUMBERS.items()}
    for name, points in POINTS.items():
        files[f"{folders[name]}/testdata.yaml"] = _settings(points, "break", "min", name)
    placed = {f"data/sample/{number}": test for number, test in enumerate(samples(), 1)}
    numbers = Counter[str]()
    for test in tests:
        numbers[test.subtask] += 1
        placed[f"{folders[test.subtask]}/{numbers[test.subtask]:02}-{test.name}"] = test
    for path, test in placed.items():
        files |= {f"{path}.in": test.text, f"{path}.ans": test.answer}
    return files


def _settings(points: int, on_reject: str, flags: str, subtask: str | None = None) -> str:
    """Return the testdata.yaml of one group of tests."""
    lines = [f"on_reject: {on_reject}", f"range: 0 {points}", f"grader_flags: {flags}"]
    lines += [f"accept_score: {points}", f"input_validator_flags: {subtask}"] if subtask else []
    return "\n".join(lines) + "\n"


def _submissions() -> dict[str, str]:
    """Return the bundle and the examples, each under its expected verdict.

    A judge needs each submission to stand alone, so it is one file, or a folder with a main.py.
    """
    files = {"submissions/accepted/bundle.py": chipfit.bundle()}
    for name, verdict in SUBMISSIONS.items():
        source = (EXAMPLES / name).read_text()
        path = f"submissions/{verdict}/{name}"
        if "\nfrom solution import" in source:
            folder = path.removesuffix(".py")
            files[f"{folder}/main.py"] = source
            files[f"{folder}/solution.py"] = (EXAMPLES / "solution.py").read_text()
        else:
            included = (EXAMPLES / "solution.cpp").read_text()
            files[path] = source.replace('#include "solution.cpp"', included)
    return files
