"""Which part of an output answers which chip of a file."""

from __future__ import annotations

import os
import re

from chipfit.model.chip import Layout
from chipfit.model.errors import ChipError, quoted
from chipfit.reading.decoding import PLAIN, parse_decoded
from chipfit.reading.labels import (
    LIKE_A_PATH,
    Report,
    labels,
    line_at,
    refuse_a_crash,
    refuse_misspelt_cases,
    reports,
)
from chipfit.reading.layouts import Claim, parse_claim

ESCAPE = re.compile(r"\\(?:x[89a-f][0-9a-f]|u[0-9a-f]{4}|U00(?:0[0-9a-f]|10)[0-9a-f]{4})")
MOST_FILES = 10_000  # that one output may name: each is looked up on the disk


class Output:
    """The `reports` in it for the chip file of this `name`, which holds so many `chips`.

    They are kept by case, and one that names no case is under None. Other files' answers may stand
    beside them only if these bear their own file's name.
    """

    def __init__(self, text: str, name: str, chips: int) -> None:
        refuse_a_crash(text)
        refuse_misspelt_cases(text)
        self.name = name
        self.chips = chips
        self.reports: dict[int | None, Report] = {}
        names = _names_in(text)
        own = _labels_of(name, names)
        files = names if own else set(filter(_is_a_file, names))
        for report in reports(text, files.__contains__):
            if report.file is None or report.file in own:
                self._add(report)
            elif not own:
                cause = f"expected an answer for {name}, found one for {quoted(report.file)}"
                raise ChipError(cause, report.line)
        self.reports = self.reports or {None: Report(None, None, 1, 0, text)}

    def report(self, case: int) -> Report:
        if report := self.reports.get(case) or self.reports.get(None):
            return report
        other = next(iter(self.reports.values()))
        expected = f"an answer for {self.name}, case {case}"
        raise ChipError(f"expected {expected}, found one for case {other.case}", other.line)

    def claim(self, case: int, size: int) -> Claim:
        report = self.report(case)
        try:
            return parse_claim(report.text, size)
        except ChipError as error:
            raise ChipError(error.cause, error.line and error.line + report.offset) from None

    def layout(self, case: int, size: int) -> Layout:
        if (layout := self.claim(case, size).layout) is None:
            cause = "expected a layout to draw, found only an answer"
            raise ChipError(cause, self.report(case).line)
        return layout

    def _add(self, report: Report) -> None:
        found = self.reports
        case, last = report.case, next(reversed(found), None)
        earlier = found.get(case) or found.get(None) or (None if case else found.get(last))
        is_same = earlier and (earlier.case, earlier.text.split()) == (case, report.text.split())
        if is_same and report.file:
            return  # chipfit was given the file twice
        if earlier:
            cause = f"expected one answer for each chip, found a second after line {earlier.line}"
        elif case is not None and not 1 <= case <= self.chips:
            held = "one chip" if self.chips == 1 else f"{self.chips} chips"
            cause = f"found an answer for case {case}, but {self.name} holds {held}"
        elif case and last and case < last:
            cause = f"expected the cases in order, found case {case} after case {last}"
        else:
            found[case] = report
            return
        raise ChipError(cause, report.line)


def parse_output(data: bytes | str, name: str, chips: int) -> Output:
    return parse_decoded(data, lambda text: Output(text, name, chips))


def _names_in(text: str) -> set[str]:
    names = set()
    for line, label in labels(text):
        if label["file"]:
            names.add(label["file"])
        if len(names) > MOST_FILES:
            cause = f"expected answers for at most {MOST_FILES:,} files, found more"
            raise ChipError(cause, line_at(text, line.start()))
    return names


def _is_a_file(name: str) -> bool:
    """Otherwise it is a prompt, as in `Enter N: 7`."""
    return bool(LIKE_A_PATH.search(name)) or os.path.isfile(name)


def _labels_of(path: str, names: set[str]) -> set[str]:
    """A label may have been escaped and then made plain, or written in another folder."""
    if path == "<stdin>" and len(names) == 1 and not any(map(os.path.exists, names)):
        return set(filter(_is_a_file, names))  # nothing says that it is another chip's
    gone = [name for name in names if not os.path.exists(name)]
    moved = {name for name in gone if os.path.basename(name) == os.path.basename(path)}
    return (
        {name for name in names if _place(name) == _place(path)}
        or {name for name in names if _place(_plain(name)) == _place(_plain(path))}
        or (moved if len(moved) == 1 else set())
    )


def _place(path: str) -> str:
    try:
        return os.path.normcase(os.path.realpath(path))
    except ValueError:  # no name on this system
        return path


def _plain(name: str) -> str:
    unescaped = ESCAPE.sub(lambda escape: chr(int(escape[0][2:], 16)), name)
    return unescaped.translate(PLAIN).strip()
