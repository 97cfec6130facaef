"""Split text into words, keeping track of the line that each is on.

The text is split a piece at a time, so that a huge input never becomes a huge list.

*Slots* are the characters of a grid. A *heading* is a line such as `Sample Input`, which holds
something other than numbers and slots.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, dropwhile

from chipfit.model.errors import ChipError, quoted
from chipfit.model.share import MAX_NUMBER_LENGTH, is_digits

DIGITS = "0123456789"
SLOTS = "./CcWw"  # open, unusable, an old component and an added one, in either case
SPLIT_LENGTH = 1 << 16  # characters that are split into lines at a time
MAX_SPLIT_WORDS = 300_000  # split off a line at a time; more than any grid has slots
# A table for `str.translate` that deletes every character that a judge's input may have.
WITHOUT_PLAIN_DATA = str.maketrans("", "", DIGITS + "./C% \t\n")

Line = tuple[int, str]  # its number, and its text without the spaces around it


def filled_lines(text: str, first: int = 1) -> Iterator[Line]:
    """Yield the lines of `text` that are not blank, numbering its first line `first`."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + SPLIT_LENGTH) + 1 or len(text)
        lines = list(map(str.strip, text[start:end].split("\n")))
        yield from [line for line in enumerate(lines, first) if line[1]]
        start = end
        first += len(lines) - 1


def split_lazily(line: str) -> Iterator[str]:
    """Yield the words of `line`, without holding all those of a very long one."""
    while line:
        words = line.split(None, MAX_SPLIT_WORDS)
        line = words.pop() if len(words) > MAX_SPLIT_WORDS else ""
        yield from words


def is_slots(text: str) -> bool:
    """Return whether `text` has slots, perhaps with spaces, and nothing else."""
    return bool(text) and not "".join(set(text).difference(SLOTS)).strip()


def is_plain_data(text: str) -> bool:
    """Return whether `text` is written as a judge's input is, and so has no headings."""
    first_word = "".join(text[:MAX_NUMBER_LENGTH].split()[:1])
    return is_digits(first_word) and not text.translate(WITHOUT_PLAIN_DATA)


def words_from(text: str, start: int) -> Words:
    """Return a reader of the words of `text`, from line number `start` on."""
    lines = filled_lines(text)
    return Words(dropwhile(lambda line: line[0] < start, lines) if start > 1 else lines)


class Words:
    """A reader of the words in `lines`. Its errors are ChipErrors that name the line.

    `end` is what a message calls the end of `lines`.
    """

    def __init__(self, lines: Iterator[Line], end: str = "the end of the input") -> None:
        self.lines = lines
        self.end = end
        self.line = 0  # the number of the current line
        self.rest: list[str] = []  # its unread words, last word first; empty only at its end
        self.unsplit = ""  # what follows those words, in a very long line

    def more(self) -> bool:
        """Return whether a word is left, and move to the next line if this one is used up."""
        if not self.rest:
            line = next(self.lines, None)
            if line:
                self.line, text = line
                self._split(text)
        return bool(self.rest)

    def take(self, expected: str) -> str:
        """Read the next word. `expected` names it in the error if there is none."""
        if not (self.rest or self.more()):
            raise ChipError(f"expected {expected}, found {self.end}", max(self.line, 1))
        word = self.rest.pop()
        if self.unsplit and not self.rest:
            self._split(self.unsplit)
        return word

    def rest_of_line(self) -> str:
        """Return the unread part of the current line."""
        return " ".join([*reversed(self.rest), self.unsplit]).rstrip()

    def remaining_lines(self) -> Iterator[Line]:
        """Return the unread part of the current line, and then the lines below it."""
        return chain([(self.line, self.rest_of_line())], self.lines)

    def integer(self, name: str, low: int, high: int) -> int:
        """Read a whole number from `low` to `high`, which an error calls `name`."""
        word = self.take(name)
        if len(word) <= MAX_NUMBER_LENGTH and is_digits(word):
            number = int(word)
            if low <= number <= high:
                return number
        raise self.error(f"{name}, a whole number from {low} to {high}", word)

    def row(self, index: int, size: int, slots: str) -> str:
        """Read the grid's row `index`, counted from 0, and return it in upper case.

        The row must have `size` characters from `slots`, in one word or in several on one line.
        """
        expected = f"{size} slots in row {index + 1}"
        starts_line = not self.rest
        row = self.take(expected)
        # Join words such as `. C .`, but stop at a number, which belongs to what follows the grid.
        while len(row) < size and self.rest and not self.rest[-1][0].isdigit():
            row += self.take(expected)
        if starts_line and self.rest and not self.unsplit:
            left = "".join(reversed(self.rest))
            if is_slots(left) and len(left) % size:
                row += left  # the rest is no whole number of rows, so this row is too long
        wrong = row.lstrip(slots + slots.lower())
        if wrong:
            place = f"row {index + 1}, column {len(row) - len(wrong) + 1}"
            raise self.error(f"one of {' '.join(slots)} at {place}", wrong[0])
        if len(row) != size:
            raise ChipError(f"expected {expected}, found {len(row)}: {quoted(row)}", self.line)
        return row.upper()

    def finish(self, after: str) -> None:
        """Raise an error if a word is left. `after` names what was read last."""
        if self.more():
            raise self.error(f"{self.end} after {after}", self.rest[-1])

    def error(self, expected: str, found: str) -> ChipError:
        """Return the error for the text `found` on the current line, in place of `expected`."""
        return ChipError(f"expected {expected}, found {quoted(found)}", self.line)

    def _split(self, text: str) -> None:
        """Make `text` the unread part of the current line."""
        self.rest = text.split(None, MAX_SPLIT_WORDS)
        self.unsplit = self.rest.pop() if len(self.rest) > MAX_SPLIT_WORDS else ""
        self.rest.reverse()
