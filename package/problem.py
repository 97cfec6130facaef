"""What is the same on every judge: the problem's name, and the tests with their answers."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import chipfit

HERE = Path(__file__).parent
EXAMPLES = HERE.parent / "examples"
NAME = "analogcircuits"
TITLE = "Analog Circuits"
SAMPLES = "chip.in", "impossible.in"

Files = dict[str, bytes]  # by path within a zip


class Test(NamedTuple):
    """One test of the package, with its input `text` and its `answer` as they are written."""

    subtask: str
    name: str
    text: str
    answer: str


def proven(subtask: str, name: str, text: str) -> Test:
    """Return the test for a chip, with an answer that comes from a verified proof.

    Outside `no-buses`, exit unless both readings of T = 0 give the same answer.
    """
    readings = ["free"] if subtask == "no-buses" else ["free", "zero"]
    chips = {chipfit.parse(text, empty_bus=reading) for reading in readings}
    results = [chipfit.verify(chip, chipfit.prove(chip)) for chip in chips]
    if len(set(map(str, results))) > 1 or any(result.status == "stopped" for result in results):
        raise SystemExit(f"this chip has no one proven answer:\n{text}")
    return Test(subtask, name, text, f"{results[0]}\n")


def samples() -> list[Test]:
    """Return the statement's samples as tests."""
    return [proven("diagonal", name, (EXAMPLES / name).read_text()) for name in SAMPLES]


def numbered(tests: list[Test]) -> dict[str, str]:
    """Return the tests' inputs and outputs by file name, from 1.in and 1.out on."""
    files = {}
    for number, test in enumerate(tests, 1):
        files |= {f"{number}.in": test.text, f"{number}.out": test.answer}
    return files


def encoded(texts: dict[str, str]) -> Files:
    return {path: text.encode() for path, text in texts.items()}
