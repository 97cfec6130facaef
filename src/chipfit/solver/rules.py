"""Caps: the most that each line can hold when the total is at most some bound."""

from __future__ import annotations

from chipfit.model.chip import OLD, Chip, line_shares
from chipfit.solver.bitsets import bitset

Buses = dict[int, list[int]]

OPEN_BITS = str.maketrans("./C", "100")


class Rules:
    """A chip's rules by line: rows are lines 0 to N - 1, and columns N to 2N - 1.

    `open` has, for each line, the lines that cross it at an open slot. `buses` are those of
    `all_buses` that some layout could break.
    """

    def __init__(self, chip: Chip) -> None:
        size = self.size = chip.size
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
        crossing = [int(line.translate(OPEN_BITS)[::-1], 2) for line in self.lines]
        self.set_open_slots([columns << size for columns in crossing[:size]] + crossing[size:])

    def set_open_slots(self, slots: list[int]) -> None:
        """Only these slots are open from now on. Flows share the list, so it changes in place."""
        self.open[:] = slots
        self.usable = [old + line.bit_count() for old, line in zip(self.old, slots, strict=True)]
        self.buses = {row: bus for row, bus in self.all_buses.items() if self._can_break(row, bus)}

    def supply(self, row: int, counts: list[int]) -> int:
        """What the columns on a row's bus hold."""
        return sum(map(counts.__getitem__, self.buses[row]))

    def obeys_buses(self, counts: list[int]) -> bool:
        return all(counts[row] <= self.supply(row, counts) for row in self.buses)

    def breakable_buses(self, floors: list[int], caps: list[int]) -> Buses:
        """The buses that counts between `floors` and `caps` could break."""
        return {row: bus for row, bus in self.buses.items() if self.supply(row, floors) < caps[row]}

    def caps(self, total: int) -> list[int]:
        """What slots, heat and buses allow each line in any legal layout of at most `total`."""
        caps = [
            min(usable, top * total // bottom)
            for usable, (top, bottom) in zip(self.usable, self.shares, strict=True)
        ]
        for row, bus in self.all_buses.items():
            caps[row] = min(caps[row], sum(map(caps.__getitem__, bus)))
        return caps

    def caps_at_supply(self, caps: list[int], counts: list[int]) -> list[int]:
        """`caps`, with each row held to what its bus supplies at `counts`."""
        caps = caps[:]
        for row in self.buses:
            caps[row] = min(caps[row], self.supply(row, counts))
        return caps

    def min_total_for(self, caps: list[int]) -> int:
        """The least total at which heat allows `caps`."""
        needed = zip(caps, self.shares, strict=True)
        return max([-(-cap * bottom // top) for cap, (top, bottom) in needed if cap], default=0)

    def old_fit_under(self, caps: list[int]) -> bool:
        """Whether the old components are within `caps`."""
        return all(map(int.__le__, self.old, caps))

    def overfull_lines(self, caps: list[int]) -> list[int]:
        """The lines whose old components exceed `caps`."""
        return [line for line, cap in enumerate(caps) if cap < self.old[line]]

    def max_total_under(self, caps: list[int]) -> int:
        """A bound on the total under `caps`."""
        return min(sum(caps[: self.size]), sum(caps[self.size :]))

    def _can_break(self, row: int, bus: list[int]) -> bool:
        """A new component in a listed column supplies itself."""
        unlisted = self.open[row] & ~bitset(bus)
        return bool(unlisted) or self.old[row] > sum([self.old[column] for column in bus])
