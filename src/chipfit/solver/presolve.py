"""Presolve, which closes slots that no legal layout can fill, so that they mislead no search.

A row's bus rule says that the row holds no more than its listed columns do together. The row's own
new components in those columns count on both sides, and cancel. That leaves:

    new components in the row's unlisted columns <= spare
    spare = old ones in its listed columns + new ones there from other rows - old ones in the row

Old components are those that the chip starts with. If the spare cannot be positive, the row is
*starved*, and its open slots in unlisted columns are closed. Other rows may list those columns, so
that can starve them too.
"""

from __future__ import annotations

from chipfit.solver.bitsets import bitset, members
from chipfit.solver.rules import Rules


class Presolve:
    """One pass of presolve, with each line (row or column) limited to its entry in `caps`.

    Rows are lines 0 to N - 1, and columns N to 2N - 1.

    Attributes:
        open: For each line, a bitset of the lines that cross it at a slot that is still open.
        with_room: A bitset of the lines whose caps leave room for a new component.
    """

    def __init__(self, rules: Rules, caps: list[int]) -> None:
        self.rules = rules
        self.open = rules.open[:]
        self.with_room = bitset([line for line, cap in enumerate(caps) if cap > rules.old[line]])

    def close_slots(self) -> list[int]:
        """Close the starved rows' unlisted slots in the rules. Return those rows, in order."""
        rules = self.rules
        unlisted = {row: self.open[row] & ~bitset(bus) for row, bus in rules.buses.items()}
        candidates = [
            row for row in unlisted if self.with_room >> row & 1 and unlisted[row] & self.with_room
        ]
        starved: list[int] = []
        while True:
            found = [row for row in candidates if self._is_starved(row)]
            if not found:
                break
            for row in found:
                self._close_in_row(row, unlisted[row])
                candidates.remove(row)
            starved += found
        if starved:
            rules.set_open_slots(self.open)
        return starved

    def _is_starved(self, row: int) -> bool:
        """Return whether a row's spare is at most 0, even if the other rows fill every slot."""
        rules = self.rules
        others = self.with_room ^ 1 << row
        spare = -rules.old[row]
        for column in rules.buses[row]:
            spare += rules.old[column]
            if self.with_room >> column & 1:
                spare += (self.open[column] & others).bit_count()
            if spare > 0:
                return False
        return True

    def _close_in_row(self, row: int, columns: int) -> None:
        """Close a row's slots in a bitset of columns."""
        self.open[row] ^= columns
        for column in members(columns):
            self.open[column] ^= 1 << row
