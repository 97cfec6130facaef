"""A chip's rules in the form that the solver uses, and the caps that follow from them.

A line is a row or a column, and its count is the number of components in it. Heat limits a count to
a share of the total. A bus limits a row's count to its supply, which is the sum of the counts of
the columns that the row lists. A line's cap is the most that it can hold in a legal layout whose
total is at most a given bound. Old components are those that the chip starts with, and new ones go
in its open slots.
"""

from __future__ import annotations

from chipfit.model.chip import OLD, Chip, line_shares
from chipfit.solver.bitsets import bitset

Buses = dict[int, list[int]]  # This maps a row to its listed columns, as line numbers from N on.

OPEN_BITS = str.maketrans("./C", "100")  # This turns an open slot into 1, and any other into 0.


class Rules:
    """A chip's rules, indexed by line: rows are lines 0 to N - 1, and columns N to 2N - 1.

    Attributes:
        size: The side of the grid, N.
        lines: The slots of each line, as text.
        old: The number of old components in each line.
        old_total: The number of old components on the chip.
        shares: Each line's heat share, as a pair (numerator, denominator).
        open: For each line, a bitset of the lines that cross it at an open slot.
        usable: Each line's count when all its open slots are filled.
        all_buses: Every bus of the chip.
        buses: The buses that some layout could break. The solver can ignore the others.
    """

    def __init__(self, chip: Chip) -> None:
        size = chip.size
        self.size = size
        slots = "".join(chip.grid)
        self.lines = [*chip.grid, *(slots[column::size] for column in range(size))]
        self.old = [line.count(OLD) for line in self.lines]
        self.old_total = sum(self.old[:size])
        self.shares = list(line_shares(chip))
        self.all_buses: Buses = {
            row: [size + column for column in bus]
            for row, bus in enumerate(chip.buses)
            if bus is not None
        }
        self.open: list[int] = []
        positions = [int(line.translate(OPEN_BITS)[::-1], 2) for line in self.lines]
        # A row's position j is in column j, which is line N + j.
        self.set_open_slots([columns << size for columns in positions[:size]] + positions[size:])

    def set_open_slots(self, slots: list[int]) -> None:
        """Replace `open` with `slots`, and update `usable` and `buses` to match.

        The list `open` is changed in place, because every flow holds a reference to it.
        """
        self.open[:] = slots
        self.usable = [old + line.bit_count() for old, line in zip(self.old, slots, strict=True)]
        self.buses = {row: bus for row, bus in self.all_buses.items() if self._can_break(row, bus)}

    def supply(self, row: int, counts: list[int]) -> int:
        """Return the sum of `counts` over the columns on a row's bus."""
        return sum(map(counts.__getitem__, self.buses[row]))

    def obeys_buses(self, counts: list[int]) -> bool:
        """Return whether every row's count is at most its supply."""
        return all(counts[row] <= self.supply(row, counts) for row in self.buses)

    def breakable_buses(self, min_counts: list[int], caps: list[int]) -> Buses:
        """Return the buses whose supply at `min_counts` is below their row's cap.

        No counts between `min_counts` and `caps` can break any other bus.
        """
        return {
            row: bus for row, bus in self.buses.items() if self.supply(row, min_counts) < caps[row]
        }

    def caps(self, total: int) -> list[int]:
        """Return the most that each line can hold in a legal layout of at most `total` components.

        Each line is limited by its slots and by heat, and a row also by its listed columns' caps.
        """
        caps = [
            min(usable, numerator * total // denominator)
            for usable, (numerator, denominator) in zip(self.usable, self.shares, strict=True)
        ]
        for row, bus in self.all_buses.items():
            caps[row] = min(caps[row], sum(map(caps.__getitem__, bus)))
        return caps

    def caps_at_supply(self, caps: list[int], counts: list[int]) -> list[int]:
        """Return a copy of `caps` in which no row's cap exceeds its supply at `counts`."""
        caps = caps[:]
        for row in self.buses:
            caps[row] = min(caps[row], self.supply(row, counts))
        return caps

    def min_total_for(self, caps: list[int]) -> int:
        """Return the least total at which heat lets every line hold its cap."""
        totals = [
            -(-cap * denominator // numerator)  # This is cap / share, rounded up.
            for cap, (numerator, denominator) in zip(caps, self.shares, strict=True)
            if cap
        ]
        return max(totals, default=0)

    def old_fit_under(self, caps: list[int]) -> bool:
        """Return whether every line's old components are within its cap."""
        return all(map(int.__le__, self.old, caps))

    def overfull_lines(self, caps: list[int]) -> list[int]:
        """Return the lines whose old components exceed their caps."""
        return [line for line, cap in enumerate(caps) if cap < self.old[line]]

    def max_total_under(self, caps: list[int]) -> int:
        """Return a bound on the total: the lesser sum of the rows' caps and the columns' caps."""
        return min(sum(caps[: self.size]), sum(caps[self.size :]))

    def _can_break(self, row: int, bus: list[int]) -> bool:
        """Return whether some layout could break a row's bus.

        A new component in a listed column adds as much to the supply as to the row. So the bus can
        break only if the row has an open slot elsewhere, or if the old components break it.
        """
        unlisted = self.open[row] & ~bitset(bus)
        return bool(unlisted) or self.old[row] > sum([self.old[column] for column in bus])
