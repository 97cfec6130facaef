"""What `check` is given: an answer, a grid or both, for one chip or for several."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from chipfit.model.chip import NEW, OLD, OPEN, UNUSABLE, Layout
from chipfit.model.errors import ChipError, quoted
from chipfit.model.share import is_digits
from chipfit.reading.decoding import parse_decoded
from chipfit.reading.surroundings import Unwrapped
from chipfit.reading.words import is_slots

IMPOSSIBLE = "impossible"
# `chip.in: 7`, `Case 1: 7` or both. A file's name may look like anything, even like data.
LABELLED = re.compile(
    r"(?=.*: )(?!stopped, not)(?:(?!Case \d+: )(?P<file>.+?): )?(?:Case (?P<case>\d{1,9}): )?"
    r"(?:(?P<answer>-?\d{1,20}|impossible)|stopped, not proven: .*)",
    re.ASCII,
)
LONGEST_LABEL = 5_000
WITH_COLON = re.compile(r"(?m)^.*: .*")
NUMBER = re.compile(r"-?[0-9]{1,20}")
SAYS_IMPOSSIBLE = re.compile(r"(?mi)^[^\S\n]*impossible[^\S\n]*$")
HOLDS_DATA = re.compile(r"(?m)^[^\S\n]*(?:[0-9]+[^\S\n]*|[./CcWw][./CcWw \t]*)$")


class Report(NamedTuple):
    """One chip's part of a longer output, which starts after `offset` lines."""

    file: str | None
    case: int | None
    offset: int
    text: str


def split_reports(data: bytes | str) -> Iterator[Report]:
    """Text that cannot be decoded is refused at once, and each report is made when wanted."""
    return parse_decoded(data, _reports)


def parse_layout(data: bytes | str, size: int) -> tuple[Layout | None, int | str | None]:
    """The grid, and the answer above it. Either may be missing."""
    return parse_decoded(data, lambda text: _layout(text, size))


def _labels(text: str) -> Iterator[tuple[re.Match[str], re.Match[str]]]:
    """Each line that is a label, and its parts."""
    for line in WITH_COLON.finditer(text):
        if len(line[0]) < LONGEST_LABEL and (label := LABELLED.fullmatch(line[0].strip())):
            yield line, label


def _reports(text: str) -> Iterator[Report]:
    start = offset = 0
    names: tuple[str | None, int | None] | None = None
    for line, label in _labels(text):
        if names:
            yield Report(*names, offset, text[start : line.start() - 1])
        offset += text.count("\n", start, line.start())
        start, names = line.start(), (label["file"], int(label["case"] or 0) or None)
    if names:
        yield Report(*names, offset, text[start:])


def _layout(text: str, size: int) -> tuple[Layout | None, int | str | None]:
    for line, label in islice(_labels(text), 1):
        text = text[: line.start()] + (label["answer"] or "") + text[line.end() :]
    if SAYS_IMPOSSIBLE.search(text) and not HOLDS_DATA.search(text):
        return None, IMPOSSIBLE
    words = Unwrapped(text)
    claimed = _answer(words, size)
    if isinstance(claimed, int) and not words.more():
        if not any(is_slots(line) for _, line in words.below):  # a grid is never passed over
            return None, claimed
    elif isinstance(claimed, int) and not is_slots(words.rest[-1][0]):
        raise words.error(f"{words.end} or a layout after the answer", words.rest[-1])
    layout = tuple(words.row(index, size, OPEN + UNUSABLE + OLD + NEW) for index in range(size))
    words.finish(f"{size} rows")
    return layout, claimed


def _answer(words: Unwrapped, size: int) -> int | str | None:
    """Read the answer, if it is there, and stop before the first row."""
    if any(title.lower() == IMPOSSIBLE for _, title in words.titles):
        return IMPOSSIBLE
    first = words.first.split(None, 1)[0] if words.first else ""
    if NUMBER.fullmatch(first):
        return int(words.take("the number added"))
    if is_digits(first[:1]) and first == words.first and len(first) != size:
        cause = f"expected a whole number, impossible or a layout, found {quoted(first)}"
        raise ChipError(cause, next(words.lines)[0])
    if words.titles and _is_mistyped_row(words, size):
        words.back_up()
    return None


def _is_mistyped_row(words: Unwrapped, size: int) -> bool:
    """Whether the last title is as long as a row, and one row is missing below it."""
    title = words.titles[-1][1]
    below = sum(1 for _ in islice(Unwrapped(words.text).lines, size))
    return below == size - 1 and len("".join(title.split(None, size))) == size
