"""Build the problem package, in the legacy version of the Kattis problem package format.

python package/build.py [FOLDER]    writes a folder and a zip there (default: build/package)
"""

from __future__ import annotations

import shutil
import sys
import zipfile
from collections import Counter
from pathlib import Path

from makers import tests

import chipfit

HERE = Path(__file__).parent
EXAMPLES = HERE.parent / "examples"
NAME = "analogcircuits"
COPIED = "problem.yaml", "problem_statement/problem.en.tex", "input_validators/validate.py"
POINTS = {"small": 5, "no-buses": 45, "diagonal": 20, "any": 30}
# The verdict that each example should get. One that passes some subtask is partially accepted.
SUBMISSIONS = {
    "solution.cpp": "accepted",
    "solution.py": "partially_accepted",
    "wrong_floats.py": "partially_accepted",
    "wrong_floor.cpp": "partially_accepted",
    "wrong_no_buses.py": "partially_accepted",
    "wrong_one_flow.py": "partially_accepted",
    "wrong_bisection.py": "wrong_answer",
    "wrong_greedy.py": "wrong_answer",
}

Files = dict[str, str]  # by path within the package


def proven_answer(text: str, subtask: str) -> str:
    """Only the verifier's word counts."""
    readings = ["free"] if subtask == "no-buses" else ["free", "zero"]
    chips = {chipfit.parse(text, empty_bus=reading) for reading in readings}
    results = [chipfit.verify(chip, chipfit.prove(chip)) for chip in chips]
    if len(set(map(str, results))) > 1 or any(result.status == "stopped" for result in results):
        raise SystemExit(f"this chip has no one proven answer:\n{text}")
    return f"{results[0]}\n"


def data() -> Files:
    files = {
        "data/testdata.yaml": _settings(100, "continue", "ignore_sample"),
        "data/sample/testdata.yaml": _settings(0, "continue", "first_error", "diagonal"),
        "data/secret/testdata.yaml": _settings(
            100, "continue", "first_error accept_if_any_accepted"
        ),
    }
    folders = {name: f"data/secret/{n}-{name}" for n, name in enumerate(POINTS, 1)}
    for name, points in POINTS.items():
        files[f"{folders[name]}/testdata.yaml"] = _settings(points, "break", "min", name)
    chips = {
        f"data/sample/{number}": ("diagonal", (EXAMPLES / name).read_text())
        for number, name in enumerate(["chip.in", "impossible.in"], 1)
    }
    numbers = Counter[str]()
    for subtask, name, text in tests():
        numbers[subtask] += 1
        chips[f"{folders[subtask]}/{numbers[subtask]:02}-{name}"] = subtask, text
    for path, (subtask, text) in chips.items():
        files |= {f"{path}.in": text, f"{path}.ans": proven_answer(text, subtask)}
    return files


def _settings(points: int, on_reject: str, flags: str, subtask: str | None = None) -> str:
    lines = [f"on_reject: {on_reject}", f"range: 0 {points}", f"grader_flags: {flags}"]
    lines += [f"accept_score: {points}", f"input_validator_flags: {subtask}"] if subtask else []
    return "\n".join(lines) + "\n"


def submissions() -> Files:
    """Each stands alone, as a judge needs: a file, or a folder with a main.py."""
    files = {"submissions/accepted/bundle.py": chipfit.bundle()}
    for name, verdict in SUBMISSIONS.items():
        source, path = (EXAMPLES / name).read_text(), f"submissions/{verdict}/{name}"
        if "\nfrom solution import" in source:
            folder = path.removesuffix(".py")
            files[f"{folder}/main.py"] = source
            files[f"{folder}/solution.py"] = (EXAMPLES / "solution.py").read_text()
        else:
            included = (EXAMPLES / "solution.cpp").read_text()
            files[path] = source.replace('#include "solution.cpp"', included)
    return files


def build(folder: Path) -> None:
    """Nothing is written until every answer is proven."""
    files = {path: (HERE / path).read_text() for path in COPIED} | data() | submissions()
    files["domjudge-problem.ini"] = "timelimit = 1\n"
    shutil.rmtree(folder / NAME, ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(folder / f"{NAME}.zip", "w") as archive:
        for path, text in sorted(files.items()):
            (folder / NAME / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / NAME / path).write_bytes(text.encode())
            entry = zipfile.ZipInfo(path)  # with a fixed date, so that the zip is the same too
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED)
    count = sum(path.endswith(".in") for path in files)
    print(f"{folder / NAME} and {NAME}.zip hold {count} tests, each with a verified answer.")


if __name__ == "__main__":
    build(Path(sys.argv[1]) if sys.argv[1:] else HERE.parent / "build/package")
