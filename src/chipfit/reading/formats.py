"""From text to chips, in whichever of the two formats it has."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, Protocol

from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError, check_choice
from chipfit.model.share import is_digits
from chipfit.reading.contest import chip_words, finish, read_bus, read_grid, read_shares, read_size
from chipfit.reading.decoding import decoded, plain
from chipfit.reading.words import is_slots

Format = Literal["auto", "contest", "icpc"]
Reading = Literal["free", "zero"]
FORMATS = ("auto", "contest", "icpc")
READINGS = ("free", "zero")


class Chips(Protocol):
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Chip]: ...


def check_choices(empty_bus: str, format: str) -> None:
    check_choice("empty_bus", empty_bus, READINGS)
    check_choice("format", format, FORMATS)


def parse_chips(data: bytes | str, empty_bus: str, format: str) -> tuple[Chips, bool]:
    """The chips in `data`, and whether they came in the ICPC format."""
    check_choices(empty_bus, format)
    try:
        return _chips(plain(decoded(data)), empty_bus, format)
    except ChipError as error:
        if "\\udc" not in error.cause:  # what it found is no escaped byte
            raise
        raise ChipError(f"{error.cause}; save the file as UTF-8", error.line) from None


def _chips(text: str, empty_bus: str, format: str) -> tuple[Chips, bool]:
    if format == "icpc" or (format == "auto" and _looks_icpc(text)):
        from chipfit.reading.icpc import IcpcChips

        return IcpcChips(text), True
    try:
        return [_contest_chip(text, empty_bus)], False
    except ChipError:
        from chipfit.reading.blame import blame_a_line

        blame_a_line(text)
        raise


def _looks_icpc(text: str) -> bool:
    """In the contest format slots follow N. In the ICPC format two more numbers do."""
    ahead = chip_words(text)
    if ahead.more() and len(ahead.rest) > 1:
        return is_digits(ahead.rest[-2])
    first = [ahead.take("") for _ in range(4) if ahead.more()]
    return len(first) == 4 and is_digits("".join(first[:3])) and is_slots(first[3])


def _contest_chip(text: str, empty_bus: str) -> Chip:
    words = chip_words(text)
    size = read_size(words, 1)
    grid = read_grid(words, size)
    buses = [read_bus(words, row, size) for row in range(size)]
    row_shares, column_shares = read_shares(words, "row", size), read_shares(words, "column", size)
    finish(words, f"{size} column shares")
    if empty_bus == "free":
        return Chip(grid, [bus or None for bus in buses], row_shares, column_shares)
    return Chip(grid, buses, row_shares, column_shares)
