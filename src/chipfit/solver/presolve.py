"""Presolve, which closes slots that no legal layout can fill, so that they mislead no search.

A row's own components in its listed columns count on both sides of its bus rule, and cancel. So its
components in unlisted columns must be supplied by other rows. If the other rows can supply no more
than the row's old components already take, the row is *starved*, and its open slots in unlisted
columns must stay empty. Closing those slots may starve further rows.
"""

from __future__ import annotations

from chipfit.solver.bitsets import bitset, members
from chipfit.solver.rules import Rules


class Presolve:
    """One pass of presolve under given caps.

    Attributes:
        open: A working copy of `Rules.open`.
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
        while found := [row for row in candidates if self._is_starved(row)]:
            for row in found:
                self._close_in_row(row, unlisted[row])
                candidates.remove(row)
            starved += found
        if starved:
            rules.set_open_slots(self.open)
        return starved

    def _is_starved(self, row: int) -> bool:
        """Return whether a row's bus has no supply to spare, whatever the other rows add."""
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
