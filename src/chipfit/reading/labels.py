"""An output in parts, by the labels that say which chip each answer is for."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from chipfit.model.errors import ChipError, quoted

# `chip.in: 7`, `Case 1: 7` or both. A file's name may look like anything, even like data.
LABELLED = re.compile(
    r"(?=.*: )(?!stopped, not)(?:(?!Case \d+: )(?P<file>.+?): )?(?:Case (?P<case>\d{1,9}): )?"
    r"(?P<rest>(?P<answer>-?\d{1,20}|impossible)|stopped, not proven: .*)",
    re.ASCII,
)
LONGEST_LABEL = 5_000
WITH_COLON = re.compile(r"(?m)^.*: .*")
LIKE_A_PATH = re.compile(r"[/\\]|\.\w{1,9}$|^<stdin>$")
LIKE_A_CASE = re.compile(r"(?mi)^[^\S\n]*(case ?#?([0-9]{1,9})(?: ?: *| +)[^\s:]{1,50})[^\S\n]*$")
CRASH = re.compile(
    r"(?m)^[^\S\n]*(Traceback \(most recent call last\)|Exception in thread|terminate called"
    r"|Segmentation fault|(?:[a-z_]+\.){0,9}(?:[A-Z]\w{0,60})?(?:Error|Exception)(?::|$)).*"
)


class Report(NamedTuple):
    """One chip's part of an output. It starts after `offset` lines, and its label was on `line`."""

    file: str | None
    case: int | None
    line: int
    offset: int
    text: str


def labels(text: str) -> Iterator[tuple[re.Match[str], re.Match[str]]]:
    """Each line that may be a label, and its parts."""
    for line in WITH_COLON.finditer(text):
        if len(line[0]) < LONGEST_LABEL and (label := LABELLED.fullmatch(line[0].strip())):
            yield line, label


def reports(text: str, is_file: Callable[[str], object]) -> Iterator[Report]:
    """All the text is in one or another, less the labels. A name that is no file's is a prompt."""
    report = None
    start = position = lines = 0  # where the report's text goes on; and so many lines to `position`
    for line, label in labels(text):
        file = label["file"] if label["file"] and is_file(label["file"]) else None
        if not (file or label["case"]):
            continue
        lines += text.count("\n", position, line.start())
        position = line.start()
        case = int(label["case"]) if label["case"] else None
        prompt = f"{label['file']}: " if label["file"] and not file else ""
        if report:
            yield report._replace(text=report.text + text[start:position])
            report = Report(file, case, lines + 1, lines, prompt + label["rest"])
        else:
            report = Report(file, case, lines + 1, 0, text[:position] + prompt + label["rest"])
        start = line.end()
    if report:
        yield report._replace(text=report.text + text[start:])


def refuse_a_crash(text: str) -> None:
    """Its last words may look like a label and an answer, as in `KeyError: 7`."""
    if crash := CRASH.search(text):
        cause = f"expected an answer, found a program's error message: {quoted(crash[0].strip())}"
        raise ChipError(cause, line_at(text, crash.start()))


def refuse_misspelt_cases(text: str) -> None:
    for line in LIKE_A_CASE.finditer(text):
        label = LABELLED.fullmatch(line[1])
        if not (label and label["case"]):
            expected = f"'Case {line[2]}: ' and then a whole number, or impossible in lower case"
            cause = f"expected {expected}, found {quoted(line[1])}"
            raise ChipError(cause, line_at(text, line.start()))


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
