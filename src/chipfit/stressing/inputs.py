"""A file as a program is given it: one chip in the contest format, or several in the ICPC one.

A `SpeltChip` is a chip as a file states it. Its `shares`, the heat limits of the rows and then the
columns, are kept as words such as `0.25` or `1/4`.
"""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from chipfit.model.errors import ChipError
from chipfit.reading.formats import parse_chips
from chipfit.reading.icpc import IcpcChips
from chipfit.reading.strict import CONTEST_SIZE, require_subtask, validate
from chipfit.reading.writing import SpeltChip, spell


class Input(NamedTuple):
    """The chips of one input file.

    A file in the contest format has one chip. In the ICPC format there may be several, each with
    one share throughout, and in each of them row i lists column i.
    """

    chips: tuple[SpeltChip, ...]
    is_icpc: bool = False

    @property
    def size(self) -> int:
        """The largest N of any chip."""
        return max(chip.size for chip in self.chips)

    def text(self) -> str:
        """Return the file's contents."""
        if not self.is_icpc:
            return self.chips[0].text()
        lines = []
        for chip in self.chips:
            lines += [f"{chip.size} {chip.shares[0].replace('/', ' ')}", *chip.grid]
        return "\n".join([*lines, "0 0 0\n"])

    def with_chip(self, index: int, chip: SpeltChip) -> Input:
        """Return a copy with `chip` at `index`.

        An ICPC chip has only one share, so there the largest share of `chip` is used throughout.
        """
        if self.is_icpc:
            chip = icpc_chip(chip.grid, max(chip.shares, key=Fraction))
        return self._replace(chips=(*self.chips[:index], chip, *self.chips[index + 1 :]))


def icpc_chip(grid: tuple[str, ...], share: str) -> SpeltChip:
    """Return the ICPC chip with this grid and share. The share is respelt as A/B."""
    if "/" not in share:
        share = "{}/{}".format(*Fraction(share).as_integer_ratio())
    return SpeltChip(grid, tuple((row,) for row in range(len(grid))), (share,) * 2 * len(grid))


def given_input(data: bytes | str, format: str, subtask: str) -> Input:
    """Return the input for a user's file, which must keep to the contest's limits.

    A file in the strict contest format keeps the spelling of its shares. Any other is rewritten as
    a judge would give it.
    """
    chips, _ = parse_chips(data, "free", format)
    if isinstance(chips, IcpcChips):
        parts = chips.parts()
        given = Input(
            tuple(icpc_chip(tuple(grid), f"{a}/{b}") for grid, a, b in parts), is_icpc=True
        )
        if not given.chips or given.size > CONTEST_SIZE:
            raise ChipError(f"expected one or more chips with N up to {CONTEST_SIZE}")
        return given
    [chip] = chips
    try:
        validate(data)
    except ChipError:
        validate(chip)
        spelt = spell(chip)
    else:
        text = data if isinstance(data, str) else data.decode()
        # The file's last 2N words are its shares.
        spelt = spell(chip, tuple(text.split()[-2 * chip.size :]))
    require_subtask(chip, subtask)
    return Input((spelt,))
