"""The problem setter's check: the contest's format and limits, with nothing forgiven."""

from __future__ import annotations

import re
from collections.abc import Iterator

from chipfit.model.chip import OLD, Chip
from chipfit.model.errors import ChipError, quoted
from chipfit.reading.decoding import encoding_of
from chipfit.reading.files import parse
from chipfit.reading.writing import to_text

CONTEST_SIZE, SMALL_SIZE = 40, 4
SUBTASKS = {
    "small": f"N <= {SMALL_SIZE}",
    "no-buses": "every T = 0",
    "diagonal": "row i lists just column i",
    "any": "any lists",
}
LONGEST_LINE = 10_000  # far beyond any valid one, and short enough to split into words
WHOLE = re.compile(r"0|[1-9][0-9]?")
SHARE = re.compile(r"0(\.[0-9]{1,3})?|1(\.0{1,3})?")


def validate(text: str | bytes | Chip) -> tuple[str, ...]:
    """The judge's subtasks that a chip file falls in. The first departure raises ChipError.

    A `Chip` is judged as `to_text` writes it.
    """
    if isinstance(text, Chip):
        text = to_text(text, empty_bus="zero" if () in text.buses else "free")
    if not isinstance(text, str | bytes | bytearray):
        raise TypeError(f"expected a Chip or a file's text, found {type(text).__name__}")
    lines = StrictLines(text if isinstance(text, str) else _decoded(text))
    size = lines.whole(lines.take("N"), "N", 1, CONTEST_SIZE)
    for row in range(1, size + 1):
        expected = f"{size} of . / C for row {row}"
        slots = lines.take(expected)
        lines.require(len(slots) == size and not slots.strip("./C"), expected, slots)
    for row in range(1, size + 1):
        first, *columns = lines.words(f"the list of row {row}")
        count = lines.whole(first, f"the count T of row {row}", 0, size)
        lines.require(len(columns) == count, f"as many columns as T = {count}", len(columns))
        for column in columns:
            lines.whole(column, f"a column for row {row}", 1, size)
        lines.require(len(set(columns)) == count, "distinct columns", " ".join(columns))
    for kind in "row", "column":
        shares = lines.words(f"the {kind} shares")
        for share in shares:
            expected = "a share from 0 to 1 with at most three decimals"
            lines.require(bool(SHARE.fullmatch(share)), expected, share)
        lines.require(len(shares) == size, f"{size} {kind} shares", len(shares))
    lines.finish()
    return tuple(_subtasks(parse(text)))


def _decoded(data: bytes) -> str:
    """Bytes that are not UTF-8 are kept as surrogates, so that their line can be named."""
    if not (wide := encoding_of(data)).startswith("utf-8"):
        advice = "in Windows PowerShell `>` writes that, so save it as ASCII or use -o FILE"
        raise ChipError(f"expected ASCII, found {wide[:6].upper()}; {advice}", 1)
    return data.decode(errors="surrogateescape")


class StrictLines:
    def __init__(self, text: str) -> None:
        self.text = text
        self.number = 0

    def take(self, expected: str) -> str:
        self.number += 1
        if not self.text:
            raise ChipError(f"expected {expected}, found the end of the file", self.number)
        line, newline, self.text = self.text.partition("\n")
        if odd := re.search(r"[^ -~]", line):
            found = _described(odd[0])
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
        line = self.take(expected)
        self.require(len(line) <= LONGEST_LINE, f"{expected}, in a shorter line", line)
        self.require(all(line.split(" ")), "single spaces between words", line)
        return line.split(" ")

    def whole(self, word: str, name: str, low: int, high: int) -> int:
        expected = f"{name} from {low} to {high}, in plain digits"
        self.require(bool(WHOLE.fullmatch(word)) and low <= int(word) <= high, expected, word)
        return int(word)

    def finish(self) -> None:
        self.number += 1
        self.require(not self.text, "the end of the file", self.text.partition("\n")[0])

    def require(self, holds: bool, expected: str, found: object) -> None:
        if not holds:
            shown = "a blank line" if found == "" else quoted(found)
            raise ChipError(f"expected {expected}, found {shown}", self.number)


def _described(character: str) -> str:
    if "\udc80" <= character <= "\udcff":
        byte = ord(character) & 0xFF
        return f"the byte 0x{byte:02X} of a code page such as Windows-1252 or GBK"
    names = {"\r": "a carriage return", "\t": "a tab", "\ufeff": "a UTF-8 byte-order mark"}
    return names.get(character, ascii(character) + " in UTF-8" * (not character.isascii()))


def require_subtask(chip: Chip, name: str) -> None:
    """Refuse a chip outside one of `SUBTASKS`, at the line that a valid file has it on."""
    if departure := _departure(chip, name):
        line, expected, found = departure
        raise ChipError(f"expected {expected} in the subtask {name}, found {found}", line)


def _departure(chip: Chip, name: str) -> tuple[int, str, str] | None:
    if name == "small" and chip.size > SMALL_SIZE:
        return 1, f"N up to {SMALL_SIZE}", str(chip.size)
    for row, bus in enumerate(chip.buses):
        if name == "no-buses" and bus:
            return chip.size + 2 + row, f"T = 0 for row {row + 1}", f"T = {len(bus)}"
        if name == "diagonal" and bus != (row,):
            listed = ", ".join(str(column + 1) for column in bus or ()) or "none"
            return chip.size + 2 + row, f"row {row + 1} to list just column {row + 1}", listed
    return None


def _subtasks(chip: Chip) -> Iterator[str]:
    for name, description in SUBTASKS.items():
        if not _departure(chip, name):
            yield description
            if name == "no-buses" and not any(OLD in row for row in chip.grid):
                yield "every T = 0 and no C"
