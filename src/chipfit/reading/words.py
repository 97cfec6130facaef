"""Whitespace-separated words that know their line. No list here grows with the text."""

from __future__ import annotations

import io
from collections.abc import Iterator

from chipfit.model.errors import ChipError, quoted
from chipfit.model.share import MAX_NUMBER_LENGTH, is_digits

SLOTS = "./CcWw"
BLOCK = 1 << 16  # characters that are split into lines at a time
MOST_WORDS = 300_000  # of a line at a time: more than the largest grid has slots

Line = tuple[int, str]  # its number, and its text without the spaces around it


def filled_lines(text: str, first: int = 1) -> Iterator[Line]:
    """Those that are not blank. The text starts on line `first`."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + BLOCK) + 1 or len(text)
        lines = list(map(str.strip, text[start:end].split("\n")))
        yield from [line for line in enumerate(lines, first) if line[1]]
        start, first = end, first + len(lines) - 1


class Words:
    """Reads `lines`, which stop at what `end` names. `line` is the number of the last one begun."""

    def __init__(self, lines: Iterator[Line], end: str = "the end of the input") -> None:
        self.lines = lines
        self.end = end
        self.line = 0
        self.rest: list[str] = []  # of this line, last word first; empty only at its end
        self.unsplit = ""  # what follows those, in a very long line

    def more(self) -> bool:
        if not self.rest and (line := next(self.lines, None)):
            self.line = line[0]
            self._split(line[1])
        return bool(self.rest)

    def take(self, expected: str) -> str:
        if not (self.rest or self.more()):
            raise ChipError(f"expected {expected}, found {self.end}", max(self.line, 1))
        word = self.rest.pop()
        if self.unsplit and not self.rest:
            self._split(self.unsplit)
        return word

    def untaken(self) -> str:
        """All that is left, as text whose first line is `line`."""
        text, last = io.StringIO(), self.line
        text.write(" ".join([*reversed(self.rest), self.unsplit]))
        for number, line in self.lines:
            text.write("\n" * (number - last) + line)
            last = number
        return text.getvalue()

    def integer(self, name: str, low: int, high: int) -> int:
        word = self.take(name)
        if (
            len(word) <= MAX_NUMBER_LENGTH
            and is_digits(word)
            and low <= (number := int(word)) <= high
        ):
            return number
        raise self.error(f"{name}, a whole number from {low} to {high}", word)

    def row(self, index: int, size: int, slots: str) -> str:
        """One row of a grid: a single word, or several on one line."""
        expected = f"{size} slots in row {index + 1}"
        starts_line = not self.rest
        row = self.take(expected)
        while len(row) < size and self.rest and not self.rest[-1][0].isdigit():
            row += self.take(expected)
        if starts_line and self.rest and not self.unsplit:
            left = "".join(reversed(self.rest))
            if is_slots(left) and len(left) % size:
                row += left  # it cannot be more rows, so this one is too long
        if wrong := row.lstrip(slots + slots.lower()):
            place = f"row {index + 1}, column {len(row) - len(wrong) + 1}"
            raise self.error(f"one of {' '.join(slots)} at {place}", wrong[0])
        if len(row) != size:
            raise ChipError(f"expected {expected}, found {len(row)}: {quoted(row)}", self.line)
        return row.upper()

    def finish(self, after: str) -> None:
        if self.more():
            raise self.error(f"{self.end} after {after}", self.rest[-1])

    def error(self, expected: str, found: str) -> ChipError:
        return ChipError(f"expected {expected}, found {quoted(found)}", self.line)

    def _split(self, text: str) -> None:
        self.rest = text.split(None, MOST_WORDS)
        self.unsplit = self.rest.pop() if len(self.rest) > MOST_WORDS else ""
        self.rest.reverse()


def is_slots(text: str) -> bool:
    return bool(text) and not "".join(set(text).difference(SLOTS)).strip()


def can_be_data(word: str) -> bool:
    """Whether it is slots, or starts as a number does."""
    return is_slots(word) or is_digits(word.lstrip("+-.,")[:1])
