"""The reader's inverse: a chip as text in the contest format."""

from __future__ import annotations

from chipfit.model.chip import Chip, line_shares
from chipfit.model.errors import ChipError, share_name
from chipfit.model.share import MAX_NUMBER_LENGTH, Ratio, share_text


def to_text(chip: Chip) -> str:
    """The text from which `parse` gives the same chip back, or else a ChipError that says why not.

    T = 0 stands for a row with no bus, or for one that must stay empty. Parse the text of a chip
    that has the second kind with `empty_bus="zero"`.
    """
    if not isinstance(chip, Chip):
        raise TypeError(f"expected a Chip, as read or parse returns, found {type(chip).__name__}")
    if None in chip.buses and () in chip.buses:
        raise ChipError(
            f"buses[{chip.buses.index(None)}] is no bus and buses[{chip.buses.index(())}] is an"
            " empty one, but the format writes both as T = 0; to have the same answer, let the"
            " rows with no bus list every column"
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
    name = share_name(line, chip.size)
    raise ChipError(f"{name}: cannot be written in {MAX_NUMBER_LENGTH} characters")
