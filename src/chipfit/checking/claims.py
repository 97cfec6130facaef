"""What an output claims of a chip. Beside a judge's form, only what chipfit prints is read."""

from __future__ import annotations

import re
from collections.abc import Iterable
from numbers import Integral
from typing import NamedTuple

from chipfit.checking.judge import IMPOSSIBLE, WORD, answer_of, is_accepted, objection_to
from chipfit.model.chip import NEW, OLD, OPEN, UNUSABLE, Chip, Layout, require_chip, rows_of
from chipfit.model.errors import ChipError, quoted
from chipfit.reading.decoding import decoded, encoding_of, plain
from chipfit.reading.words import SLOTS, Words, filled_lines
from chipfit.result import Result

Given = Result | str | bytes | int | Iterable[Iterable[str]]

STOPPED = re.compile(r"\s*stopped, not proven: best so far ([0-9]{1,9}), upper bound [0-9]+")


class Claim(NamedTuple):
    """An `answer`, a `layout` or both. Any other text has a judge's `objection`."""

    answer: int | str | None = None
    layout: Layout | None = None
    objection: str = ""

    def required_layout(self) -> Layout:
        if self.layout is None:
            raise ChipError(
                f"expected a layout, found {'no grid' if self.objection else 'only an answer'}"
            )
        return self.layout


def claim_of(chip: Chip, given: Given) -> Claim:
    require_chip(chip)
    if isinstance(given, Result):
        if given.status == "stopped" and given.layout is None:
            raise ChipError("layout: this result was stopped before it had a layout or an answer")
        given = given.layout or IMPOSSIBLE
    if isinstance(given, Integral) and not isinstance(given, bool):
        given = str(given)
    if not isinstance(given, Iterable):
        expected = "a whole number, 'impossible', text, rows or a Result"
        raise ChipError(
            f"layout: expected {expected}, found {type(given).__name__} {quoted(given)}"
        )
    text = given if isinstance(given, str | bytes) else "\n".join(rows_of("layout", given))
    return claim_in(output_text(text), chip.size)


def output_text(data: bytes | str) -> str:
    """A wide encoding must have its mark, or a NUL that a program prints would pass for one."""
    if isinstance(data, bytes) and encoding_of(data).endswith(("-le", "-be")):
        data = data.decode(errors="surrogateescape")
    return decoded(data).removeprefix("\ufeff")


def claim_in(text: str, size: int, lines_above: int = 0) -> Claim:
    """What is mostly slots is meant as a layout, and raises ChipError unless it is one."""
    head = STOPPED.match(text) or WORD.search(text)
    answer = answer_of(head[head.lastindex or 0]) if head else None
    if answer is not None and is_accepted(text, str(answer)):
        return Claim(answer)
    start = head.end() if head and answer is not None else 0
    if not _is_a_grid(text[start:], size):
        return Claim(objection=objection_to(text, f"only a whole number or {IMPOSSIBLE}"))
    lines_above += text.count("\n", 0, start)
    words = Words(filled_lines(plain(text[start:]), 1 + lines_above))
    layout = tuple(words.row(index, size, OPEN + UNUSABLE + OLD + NEW) for index in range(size))
    words.finish(f"{size} rows")
    return Claim(answer, layout)


def _is_a_grid(text: str, size: int) -> bool:
    if re.search("[0-9\0]", text.rstrip("\0")):
        return False
    text = plain(text)
    slots, spaces = (sum(map(text.count, kinds)) for kinds in (SLOTS, " \t\n"))
    return slots >= size and 2 * slots > len(text) - spaces
