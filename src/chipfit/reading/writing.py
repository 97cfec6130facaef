"""Write a chip in the contest format.

The format gives each row a list: a count T, and then T columns. T = 0 has two *readings*: "free",
where the row has no bus rule, and "zero", where it must stay empty.
"""

from __future__ import annotations

from typing import NamedTuple

from chipfit.model.chip import Chip, line_shares, require_chip
from chipfit.model.errors import ChipError, check_choice
from chipfit.model.share import MAX_NUMBER_LENGTH, share_text
from chipfit.reading.formats import READINGS, Reading


class SpeltChip(NamedTuple):
    """A chip as a file states it.

    Unlike a `Chip`, it keeps the spelling of each share. The generator always writes three
    decimals, and someone's program may fail on one spelling and not on another.

    Attributes:
        grid: The rows of slots.
        buses: Each row's listed columns, counted from 0. An empty list is T = 0, in either reading.
        shares: The word for each row's share, and then for each column's.
    """

    grid: tuple[str, ...]
    buses: tuple[tuple[int, ...], ...]
    shares: tuple[str, ...]

    @property
    def size(self) -> int:
        return len(self.grid)

    def text(self) -> str:
        """Return the chip's file in the contest format."""
        lines = [str(self.size), *self.grid]
        for bus in self.buses:
            numbers = [len(bus), *(column + 1 for column in bus)]
            lines.append(" ".join(map(str, numbers)))
        lines.append(" ".join(self.shares[: self.size]))
        lines.append(" ".join(self.shares[self.size :]))
        return "\n".join(lines) + "\n"

    def chip(self, empty_bus: Reading = "free") -> Chip:
        """Return the chip that the file means under the given reading of T = 0."""
        buses = [bus if bus or empty_bus == "zero" else None for bus in self.buses]
        return Chip(self.grid, buses, self.shares[: self.size], self.shares[self.size :])


def spell(chip: Chip, shares: tuple[str, ...] | None = None) -> SpeltChip:
    """Return `chip` as a file states it. `shares` are the words to use, by default exact ones.

    Raise ChipError if a share is too long to be written.
    """
    if shares is None:
        shares = tuple(_share_word(chip, line) for line in range(2 * chip.size))
    return SpeltChip(chip.grid, tuple(bus or () for bus in chip.buses), shares)


def to_text(chip: Chip, *, empty_bus: Reading = "free") -> str:
    """Return a chip's text in the contest format.

    `parse`, with the same `empty_bus`, gives the same chip back.

    Args:
        chip: The chip to write.
        empty_bus: What T = 0 stands for. With "free" it is a row with no bus rule, and with "zero"
            it is a row whose list is empty.

    Returns:
        The text. A share is written as a short decimal if that is exact, and else as a fraction.

    Raises:
        ChipError: The chip has a row of the kind that T = 0 does not stand for, or a share that
            cannot be written in 100 characters.
        TypeError: `chip` is not a Chip.
        ValueError: `empty_bus` is neither "free" nor "zero".
    """
    require_chip(chip)
    check_choice("empty_bus", empty_bus, READINGS)
    if None in chip.buses and () in chip.buses:
        raise ChipError(
            f"buses[{chip.buses.index(None)}] is no bus and buses[{chip.buses.index(())}] is an"
            " empty one, but the format writes both as T = 0; to have the same answer, let the"
            " rows with no bus list every column"
        )
    unwritable_bus = () if empty_bus == "free" else None
    other_reading = "zero" if empty_bus == "free" else "free"
    if unwritable_bus in chip.buses:
        raise ChipError(
            f"buses[{chip.buses.index(unwritable_bus)}] would be written as T = 0 and read back as"
            f' another rule; write and read this chip with empty_bus="{other_reading}"'
        )
    return spell(chip).text()


def _share_word(chip: Chip, line: int) -> str:
    """Return a word for the share of `line` that is exact, and short enough for the reader.

    Lines are numbered rows first: 0 to N - 1 are the rows, and N to 2N - 1 the columns.
    """
    ratio = line_shares(chip)[line]
    numerator, denominator = ratio
    scale = 10**MAX_NUMBER_LENGTH
    # A greater denominator is too long in any spelling.
    if denominator < scale:
        spellings = [share_text(ratio)]
        if scale % denominator == 0:  # a long decimal may fit where the fraction does not
            digits = str(numerator * scale // denominator).zfill(MAX_NUMBER_LENGTH)
            spellings.append(f"0.{digits}".rstrip("0"))
        for spelling in spellings:
            if len(spelling) <= MAX_NUMBER_LENGTH:
                return spelling
    kind = "row" if line < chip.size else "column"
    name = f"{kind}_shares[{line % chip.size}]"
    raise ChipError(f"{name}: cannot be written in {MAX_NUMBER_LENGTH} characters")
