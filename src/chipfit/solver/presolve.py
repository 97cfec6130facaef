"""Close the slots that no legal layout can fill (presolve), so that no search is misled by them."""

from __future__ import annotations

from chipfit.solver.bitsets import bitset, members
from chipfit.solver.rules import Rules


class Presolve:
    """A row's own components in its listed columns cancel on the two sides of its bus.

    So all its others must be supplied by other rows. If those can add nothing beyond what its old
    components take, the row is *starved*: its open slots in unlisted columns stay empty. That may
    starve further rows. The lines in `roomy` are those that can take a new component.
    """

    def __init__(self, rules: Rules, caps: list[int]) -> None:
        self.rules = rules
        self.open = rules.open[:]
        self.roomy = bitset([line for line, cap in enumerate(caps) if cap > rules.old[line]])

    def close(self) -> list[int]:
        """Make those slots unusable in the rules. Returns the starved rows, in order."""
        rules = self.rules
        unlisted = {row: self.open[row] & ~bitset(bus) for row, bus in rules.buses.items()}
        waiting = [row for row in unlisted if self.roomy >> row & 1 and unlisted[row] & self.roomy]
        starved: list[int] = []
        while found := [row for row in waiting if self._is_starved(row)]:
            for row in found:
                self._close_row(row, unlisted[row])
                waiting.remove(row)
            starved += found
        if starved:
            rules.set_open_slots(self.open)
        return starved

    def _is_starved(self, row: int) -> bool:
        rules, others = self.rules, self.roomy ^ 1 << row
        spare = -rules.old[row]
        for column in rules.buses[row]:
            spare += rules.old[column]
            if self.roomy >> column & 1:
                spare += (self.open[column] & others).bit_count()
            if spare > 0:
                return False
        return True

    def _close_row(self, row: int, columns: int) -> None:
        self.open[row] ^= columns
        for column in members(columns):
            self.open[column] ^= 1 << row
