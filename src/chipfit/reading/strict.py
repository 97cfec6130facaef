"""Validate a test file strictly against the contest's format and limits, and name its subtasks.

The ordinary reader accepts files as people save them. A problem setter's tests must be exact,
because contestants' programs will read them.

The format is N, N rows of slots, N lists (a count T, and then T columns), the rows' shares and the
columns' shares, each on its own line. A subtask is a class of chips that the judge scores.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from chipfit.model.chip import OLD, Chip
from chipfit.model.errors import ChipError, quoted
from chipfit.reading.decoding import encoding_of
from chipfit.reading.files import parse
from chipfit.reading.writing import to_text

CONTEST_SIZE = 40  # the greatest N in the contest
SMALL_SIZE = 4  # the greatest N in the subtask "small"
# The description of each subtask, by name.
SUBTASKS = {
    "small": f"N <= {SMALL_SIZE}",
    "no-buses": "every T = 0",
    "diagonal": "row i lists just column i",
    "any": "any lists",
}
MAX_LINE_LENGTH = 10_000  # far beyond any valid one, and short enough to split into words
INTEGER_PATTERN = re.compile(r"0|[1-9][0-9]?")
SHARE_PATTERN = re.compile(r"0(\.[0-9]{1,3})?|1(\.0{1,3})?")


def validate(text: str | bytes | Chip) -> tuple[str, ...]:
    """Check a chip's file strictly against the contest's format and limits.

    Args:
        text: The file's content, as a string or bytes. A Chip is checked as `to_text` writes it.

    Returns:
        A description of each of the judge's subtasks that the chip is in, such as "N <= 4".

    Raises:
        ChipError: The file breaks the format or a limit. The error names the first such line.
        TypeError: `text` is not a string, bytes or a Chip.
    """
    if isinstance(text, Chip):
        text = to_text(text, empty_bus="zero" if () in text.buses else "free")
    if not isinstance(text, str | bytes | bytearray):
        raise TypeError(f"expected a Chip or a file's text, found {type(text).__name__}")
    lines = StrictLines(text if isinstance(text, str) else _decode_strictly(text))
    size = lines.integer(lines.take("N"), "N", 1, CONTEST_SIZE)
    for row in range(1, size + 1):
        expected = f"{size} of . / C for row {row}"
        slots = lines.take(expected)
        lines.require(len(slots) == size and not slots.strip("./C"), expected, slots)
    for row in range(1, size + 1):
        first, *columns = lines.words(f"the list of row {row}")
        count = lines.integer(first, f"the count T of row {row}", 0, size)
        lines.require(len(columns) == count, f"as many columns as T = {count}", len(columns))
        for column in columns:
            lines.integer(column, f"a column for row {row}", 1, size)
        lines.require(len(set(columns)) == count, "distinct columns", " ".join(columns))
    for kind in "row", "column":
        shares = lines.words(f"the {kind} shares")
        for share in shares:
            expected = "a share from 0 to 1 with at most three decimals"
            lines.require(bool(SHARE_PATTERN.fullmatch(share)), expected, share)
        lines.require(len(shares) == size, f"{size} {kind} shares", len(shares))
    lines.finish()
    return tuple(_subtasks(parse(text)))


def _decode_strictly(data: bytes) -> str:
    """Return `data` as text, or raise ChipError if it is UTF-16 or UTF-32.

    Bytes that are not UTF-8 are kept as surrogates, so that a later error can name their line.
    """
    encoding = encoding_of(data)
    if not encoding.startswith("utf-8"):
        advice = "in Windows PowerShell `>` writes that, so save it as ASCII or use -o FILE"
        raise ChipError(f"expected ASCII, found {encoding[:6].upper()}; {advice}", 1)
    return data.decode(errors="surrogateescape")


class StrictLines:
    """A reader of lines that raises ChipError for any irregular character or spacing.

    `text` is what remains unread, and `number` is the number of the line that was read last.
    A method's parameter `expected` is what its error message says should have been there.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.number = 0

    def take(self, expected: str) -> str:
        """Read the next line, which must be printable ASCII, not blank, and ended by LF."""
        self.number += 1
        if not self.text:
            raise ChipError(f"expected {expected}, found the end of the file", self.number)
        line, newline, self.text = self.text.partition("\n")
        forbidden = re.search(r"[^ -~]", line)
        if forbidden:
            found = _describe_character(forbidden[0])
            raise ChipError(
                f"expected printable ASCII and LF line ends, found {found}", self.number
            )
        if line.endswith(" "):
            raise ChipError("expected the end of the line, found a trailing space", self.number)
        if not newline:
            raise ChipError("expected a final newline, found the end of the file", self.number)
        self.require(bool(line), expected, line)
        return line

    def words(self, expected: str) -> list[str]:
        """Read the next line, and return its words. Single spaces must separate them."""
        line = self.take(expected)
        self.require(len(line) <= MAX_LINE_LENGTH, f"{expected}, in a shorter line", line)
        self.require(all(line.split(" ")), "single spaces between words", line)
        return line.split(" ")

    def integer(self, word: str, name: str, low: int, high: int) -> int:
        """Return the value of `word`, which must be plain digits from `low` to `high`."""
        expected = f"{name} from {low} to {high}, in plain digits"
        self.require(
            bool(INTEGER_PATTERN.fullmatch(word)) and low <= int(word) <= high, expected, word
        )
        return int(word)

    def finish(self) -> None:
        """Raise ChipError if any text is left."""
        self.number += 1
        self.require(not self.text, "the end of the file", self.text.partition("\n")[0])

    def require(self, holds: bool, expected: str, found: object) -> None:
        """Raise ChipError for the current line unless the condition `holds`."""
        if not holds:
            shown = "a blank line" if found == "" else quoted(found)
            raise ChipError(f"expected {expected}, found {shown}", self.number)


def _describe_character(character: str) -> str:
    """Return the name that a message gives to a character that is not printable ASCII."""
    if "\udc80" <= character <= "\udcff":
        byte = ord(character) & 0xFF
        return f"the byte 0x{byte:02X} of a code page such as Windows-1252 or GBK"
    names = {"\r": "a carriage return", "\t": "a tab", "\ufeff": "a UTF-8 byte-order mark"}
    if character in names:
        return names[character]
    return ascii(character) if character.isascii() else f"{character!a} in UTF-8"


def require_subtask(chip: Chip, name: str) -> None:
    """Raise ChipError unless `chip` is in the subtask `name`, which is a key of `SUBTASKS`."""
    violation = _subtask_violation(chip, name)
    if violation:
        line, expected, found = violation
        raise ChipError(f"expected {expected} in the subtask {name}, found {found}", line)


def _subtask_violation(chip: Chip, name: str) -> tuple[int, str, str] | None:
    """Return the first reason why `chip` is not in the subtask `name`, or None if it is in it.

    The reason is a line's number in a valid file, what was expected there, and what was found.
    """
    if name == "small" and chip.size > SMALL_SIZE:
        return 1, f"N up to {SMALL_SIZE}", str(chip.size)
    # The list of `row` is on line N + 2 + row of the file, below N and the grid.
    for row, bus in enumerate(chip.buses):
        if name == "no-buses" and bus:
            return chip.size + 2 + row, f"T = 0 for row {row + 1}", f"T = {len(bus)}"
        if name == "diagonal" and bus != (row,):
            listed = ", ".join(str(column + 1) for column in bus or ()) or "none"
            return chip.size + 2 + row, f"row {row + 1} to list just column {row + 1}", listed
    return None


def _subtasks(chip: Chip) -> Iterator[str]:
    """Yield the description of each subtask that `chip` is in."""
    for name, description in SUBTASKS.items():
        if not _subtask_violation(chip, name):
            yield description
            if name == "no-buses" and not any(OLD in row for row in chip.grid):
                yield "every T = 0 and no C"
