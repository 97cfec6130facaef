"""The feeders: the few rows that decide which listed columns are filled.

A row's bus is its list of columns. The row may hold no more than its *supply*, the sum of those
columns' counts. A line's *cap* is an upper limit on its count, and its *room* is its cap less its
old (already placed) components.

Finding the feeders is the cheap first step towards the multi-cover. It shows whether a chip has a
choice of columns to make, and how large that choice is. Rows and columns are numbered as lines:
rows 0 to N - 1, and then columns N to 2N - 1. `flow.open[line]` is the bitset of the lines that
cross `line` at an open slot.
"""

from __future__ import annotations

from chipfit.solver.bitsets import bitset, members
from chipfit.solver.flow.layout import Flow
from chipfit.solver.rules import Buses
from chipfit.solver.tuning import MAX_PICKS_PER_LINE

RowNeeds = dict[int, int]  # maps a row to its need; rows with no need are left out


class Feeders:
    """The rows that have more open slots in listed columns than they have room under their caps.

    Attributes:
        rows: The feeders, less those with no open slot in a column that has picks.
        start: For each line, the most that it can hold with no new component from a feeder. A
            column's picks are counted up from there; the start is not a minimum.
        needs: How far each row's supply, with every column at its start, is below the row's cap.
        picks_per_column: The number of picks in each column that has any. A *pick* is the option of
            one more component, above the start, in a column that is listed by a row with a need.
        pick_count: The number of picks in all columns.
    """

    def __init__(self, flow: Flow, caps: list[int], buses: Buses) -> None:
        self.flow = flow
        self.caps = caps
        self.buses = buses
        listed = bitset(set().union(*buses.values()))
        all_feeders = [
            row
            for row in range(flow.size)
            if (flow.open[row] & listed).bit_count() > self.room([row])
        ]
        self.start = self.max_counts_without(all_feeders)
        self.needs = self.needs_for(caps)
        needed = set().union(*[buses[row] for row in self.needs])  # columns that can meet a need
        pick_columns = bitset([column for column in needed if self.start[column] < caps[column]])
        self.rows = [row for row in all_feeders if flow.open[row] & pick_columns]
        max_need = max(self.needs.values(), default=0)  # further picks in a column gain nothing
        self.picks_per_column = {
            column: min(caps[column] - self.start[column], max_need)
            for column in sorted(members(pick_columns))
        }
        self.pick_count = sum(self.picks_per_column.values())

    def are_short_of_room(self) -> bool:
        """Return whether there are more picks than the feeders have room to take."""
        return self.room(self.rows) < self.pick_count

    def have_few_picks(self) -> bool:
        """Return whether the feeders are short of room, and the picks are also few for the chip.

        With more picks the counts are large, so rounding a linear relaxation loses little.
        """
        return self.are_short_of_room() and self.pick_count <= MAX_PICKS_PER_LINE * len(self.caps)

    def mean_need(self) -> float:
        """Return the mean of the needs, each weighted by itself: sum(need²) / sum(need).

        The mean serves to predict the size of a search tree. Large needs count for more, because
        one is enough to loosen the searches' bounds on the gain, so that fewer nodes are pruned.
        """
        return sum([need**2 for need in self.needs.values()]) / sum(self.needs.values())

    def room(self, lines: list[int]) -> int:
        """Return how many new components `lines` can hold together under their caps."""
        return sum([self.caps[line] - self.flow.rules.old[line] for line in lines])

    def max_counts_without(self, excluded: list[int]) -> list[int]:
        """Return each line's greatest count if it leaves its slots in `excluded` lines empty."""
        allowed = ~bitset(excluded)
        lines = zip(self.caps, self.flow.rules.old, self.flow.open, strict=True)
        return [min(cap, old + (slots & allowed).bit_count()) for cap, old, slots in lines]

    def counts_after(self, columns: list[int]) -> list[int]:
        """Return the lines' counts after one pick in each of `columns`, which may repeat.

        A listed column is counted from its start. Every other line has only its old components.
        """
        counts = self.flow.rules.old[:]
        for column in set().union(*self.buses.values()):
            counts[column] = self.start[column]
        for column in columns:
            counts[column] += 1
        return counts

    def needs_for(self, counts: list[int]) -> RowNeeds:
        """Return how far each row's supply, with every column at its start, is below `counts`.

        `counts` is indexed by line. Rows with enough supply are left out.
        """
        rules = self.flow.rules
        needs = {row: counts[row] - rules.supply(row, self.start) for row in self.buses}
        return {row: need for row, need in needs.items() if need > 0}
