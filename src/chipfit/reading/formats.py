"""Tell the contest format from the ICPC format, and read the chips of a text in either.

A contest chip is N, a grid, each row's list of T columns, and the shares. An ICPC file holds many
chips, each as `N A B` and a grid, where A/B is the share of every row and column.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, Protocol

from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError, check_choice
from chipfit.model.share import is_digits
from chipfit.reading.contest import finish_chip, read_bus, read_grid, read_shares, read_size
from chipfit.reading.decoding import decoded, plain
from chipfit.reading.words import Words, is_plain_data, is_slots, words_from

Format = Literal["auto", "contest", "icpc"]
Reading = Literal["free", "zero"]  # what T = 0 means: no bus rule, or a row that stays empty
FORMATS = ("auto", "contest", "icpc")
READINGS = ("free", "zero")


class Chips(Protocol):
    """The chips of one file, which can be counted, and iterated over more than once."""

    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Chip]: ...


def check_choices(empty_bus: str, format: str) -> None:
    """Raise ValueError unless `empty_bus` is one of READINGS and `format` one of FORMATS."""
    check_choice("empty_bus", empty_bus, READINGS)
    check_choice("format", format, FORMATS)


def parse_chips(data: bytes | str, empty_bus: str, format: str) -> tuple[Chips, bool]:
    """Return the chips in `data`, and whether they came in the ICPC format.

    `empty_bus` is one of READINGS and `format` one of FORMATS. Bad data raises ChipError.
    """
    check_choices(empty_bus, format)
    try:
        return _read_chips(plain(decoded(data)), empty_bus, format)
    except ChipError as error:
        if "\\udc" not in error.cause:  # the message quotes no byte that failed to decode
            raise
        raise ChipError(f"{error.cause}; save the file as UTF-8", error.line) from None


def _read_chips(text: str, empty_bus: str, format: str) -> tuple[Chips, bool]:
    """Return the chips in normalised text, and whether they came in the ICPC format.

    The imports are inside the branches so that a judge's input loads as few modules as possible.
    """
    start = 1
    if not is_plain_data(text):
        from chipfit.reading.surroundings import find_start

        start = find_start(text)
    if format == "icpc" or (format == "auto" and _looks_icpc(words_from(text, start))):
        from chipfit.reading.icpc import IcpcChips

        return IcpcChips(text, start), True
    try:
        return [_read_contest_chip(words_from(text, start), empty_bus)], False
    except ChipError:
        from chipfit.reading.blame import blame_a_line

        # This raises a more exact error if it finds the line at fault. If not, ours stands.
        blame_a_line(words_from(text, start))
        raise


def _looks_icpc(words: Words) -> bool:
    """Return whether numbers follow N, as in the ICPC format. In the contest format slots do."""
    # `rest` is reversed, so `rest[-2]` is the word after N on the same line.
    if words.more() and len(words.rest) > 1:
        return is_digits(words.rest[-2])
    # N is alone on its line. A contest chip has slots next; an ICPC chip has them after A and B.
    first = [words.take("") for _ in range(4) if words.more()]
    return len(first) == 4 and is_digits("".join(first[:3])) and is_slots(first[3])


def _read_contest_chip(words: Words, empty_bus: str) -> Chip:
    """Read a chip in the contest format, which must be all the data that is left in `words`."""
    size = read_size(words, 1)
    grid = read_grid(words, size)
    buses = [read_bus(words, row, size) for row in range(size)]
    row_shares = read_shares(words, "row", size)
    column_shares = read_shares(words, "column", size)
    finish_chip(words, f"{size} column shares")
    if empty_bus == "free":
        return Chip(grid, [bus or None for bus in buses], row_shares, column_shares)
    return Chip(grid, buses, row_shares, column_shares)
