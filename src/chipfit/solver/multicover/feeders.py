"""The few rows that decide which listed columns are filled."""

from __future__ import annotations

from chipfit.solver.bitsets import bitset, members
from chipfit.solver.flow.layout import Flow
from chipfit.solver.rules import Buses
from chipfit.solver.tuning import MAX_PICKS_PER_LINE

Demand = dict[int, int]  # a need for each row that has one


class Feeders:
    """The `rows` that have more open slots in listed columns than room under their caps.

    Each column is counted at its `start`: all that the other rows could put there. A row's *need*
    is how much more supply it could use, and a column is *wanted* if it could meet some. A *pick*
    is one more component in such a column, which `depths` counts.
    """

    def __init__(self, flow: Flow, caps: list[int], buses: Buses) -> None:
        self.flow = flow
        self.caps = caps
        self.buses = buses
        listed = bitset(set().union(*buses.values()))
        scarce = [
            n for n in range(flow.size) if (flow.open[n] & listed).bit_count() > self.room([n])
        ]
        self.start = self.without(scarce)
        self.needs = self.lacking(caps)
        useful = set().union(*map(buses.__getitem__, self.needs))
        wanted = bitset([column for column in useful if self.start[column] < caps[column]])
        self.rows = [row for row in scarce if flow.open[row] & wanted]
        deepest = max(self.needs.values(), default=0)  # no column has a use for more picks
        self.depths = {n: min(caps[n] - self.start[n], deepest) for n in sorted(members(wanted))}
        self.pick_count = sum(self.depths.values())

    def lack_room(self) -> bool:
        """Whether there are more picks than the feeders can make."""
        return self.room(self.rows) < self.pick_count

    def have_few_picks(self) -> bool:
        """Whether they lack room, and for so few picks that each one matters."""
        return self.lack_room() and self.pick_count <= MAX_PICKS_PER_LINE * len(self.caps)

    def mean_need(self) -> float:
        """Each weighs as much as its size, since one large need is enough to spoil the bounds."""
        return sum([need**2 for need in self.needs.values()]) / sum(self.needs.values())

    def room(self, lines: list[int]) -> int:
        return sum([self.caps[line] - self.flow.rules.old[line] for line in lines])

    def without(self, others: list[int]) -> list[int]:
        """The most that each line can hold, if it gets nothing new where `others` cross it."""
        kept = ~bitset(others)
        lines = zip(self.caps, self.flow.rules.old, self.flow.open, strict=True)
        return [min(cap, old + (slots & kept).bit_count()) for cap, old, slots in lines]

    def counts_after(self, columns: list[int]) -> list[int]:
        """What the listed columns hold after picks in these. Other lines keep their old counts."""
        counts = self.flow.rules.old[:]
        for column in set().union(*self.buses.values()):
            counts[column] = self.start[column]
        for column in columns:
            counts[column] += 1
        return counts

    def lacking(self, counts: list[int]) -> Demand:
        """What each row's bus lacks at the start, if the row is to hold its count."""
        lacks = {row: counts[row] - self.flow.rules.supply(row, self.start) for row in self.buses}
        return {row: lack for row, lack in lacks.items() if lack > 0}
