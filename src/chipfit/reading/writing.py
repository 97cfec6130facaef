"""The reader's inverse: a chip as text in the contest format."""

from __future__ import annotations

from chipfit.model.chip import Chip, line_shares, require_chip
from chipfit.model.errors import ChipError, check_choice
from chipfit.model.share import MAX_NUMBER_LENGTH, Ratio, share_text
from chipfit.reading.formats import READINGS, Reading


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
    buses = [[len(bus or ()), *(column + 1 for column in bus or ())] for bus in chip.buses]
    shares = [_share(chip, line, ratio) for line, ratio in enumerate(line_shares(chip))]
    lines = [str(chip.size), *chip.grid, *(" ".join(map(str, bus)) for bus in buses)]
    lines += " ".join(shares[: chip.size]), " ".join(shares[chip.size :])
    return "\n".join(lines) + "\n"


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
