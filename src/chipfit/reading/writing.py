"""The one writer of the contest format."""

from __future__ import annotations

from typing import NamedTuple

from chipfit.model.chip import Chip, line_shares, require_chip
from chipfit.model.errors import ChipError, check_choice
from chipfit.model.share import MAX_NUMBER_LENGTH, Ratio, share_text
from chipfit.reading.formats import READINGS, Reading


class SpeltChip(NamedTuple):
    """A chip as a file states it.

    Unlike a `Chip`, it keeps the spelling of each share. The generator always writes three
    decimals, and someone's program may fail on one spelling and not on another.

    Attributes:
        grid: The rows of slots.
        buses: Each row's listed columns, counted from 0. An empty list is T = 0, in either reading.
        shares: The word for each line's share, with the rows first.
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
    """Return `chip` as a file states it, with the given words for its `shares` or else exact ones.

    Raise ChipError if a share is too long to be written.
    """
    if shares is None:
        shares = tuple(_share(chip, line, ratio) for line, ratio in enumerate(line_shares(chip)))
    return SpeltChip(chip.grid, tuple(bus or () for bus in chip.buses), shares)


def to_text(chip: Chip, *, empty_bus: Reading = "free") -> str:
    """The text from which `parse`, with the same `empty_bus`, gives the same chip back.

    T = 0 can stand for no bus or for an empty list. A chip with the other kind raises ChipError.
    """
    require_chip(chip)
    check_choice("empty_bus", empty_bus, READINGS)
    if None in chip.buses and () in chip.buses:
        raise ChipError(
            f"buses[{chip.buses.index(None)}] is no bus and buses[{chip.buses.index(())}] is an"
            " empty one, but the format writes both as T = 0; to have the same answer, let the"
            " rows with no bus list every column"
        )
    lost, other = ((), "zero") if empty_bus == "free" else (None, "free")
    if lost in chip.buses:
        raise ChipError(
            f"buses[{chip.buses.index(lost)}] would be written as T = 0 and read back as another"
            f' rule; write and read this chip with empty_bus="{other}"'
        )
    return spell(chip).text()


def _share(chip: Chip, line: int, ratio: Ratio) -> str:
    """As a decimal where that is exact, and otherwise as a fraction."""
    top, bottom = ratio
    if bottom < 10**MAX_NUMBER_LENGTH:
        spellings = [share_text(ratio)]
        if 10**MAX_NUMBER_LENGTH % bottom == 0:
            digits = str(top * 10**MAX_NUMBER_LENGTH // bottom).zfill(MAX_NUMBER_LENGTH)
            spellings.append(f"0.{digits}".rstrip("0"))
        if fitting := [spelling for spelling in spellings if len(spelling) <= MAX_NUMBER_LENGTH]:
            return fitting[0]
    name = f"{'row' if line < chip.size else 'column'}_shares[{line % chip.size}]"
    raise ChipError(f"{name}: cannot be written in {MAX_NUMBER_LENGTH} characters")
