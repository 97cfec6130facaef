"""Picks and needs as bitsets, and a quick bound on what picks can gain."""

from __future__ import annotations

from math import lcm

from chipfit.solver.bitsets import bitset, union
from chipfit.solver.multicover.feeders import Demand

RowSets = list[int]  # for each pick, the rows that it would supply: it gains one for each


class Needs:
    """Arithmetic on needs. Bit `level * size + row` is set while that row needs over `level`."""

    def __init__(self, size: int, demand: Demand, row_sets: RowSets) -> None:
        self.size = size
        self.every_level = bitset([level * size for level in range(max(demand.values()))])
        self.first = bitset([level * size + row for row in demand for level in range(demand[row])])
        self.widest = max(map(int.bit_count, row_sets))  # no pick gains more
        self.whole = lcm(*range(1, self.widest + 1))  # a pick's price, which every gain divides

    def of(self, row_sets: RowSets, need: int) -> int:
        """The part of `need` that `row_sets` touch."""
        return need & union(row_sets) * self.every_level

    def take(self, row_set: int, row_sets: RowSets, need: int) -> tuple[RowSets, int]:
        """The picks and the need that are left once `row_set` is taken."""
        rows = row_set * self.every_level
        need = need & ~rows | need >> self.size & rows
        rest = row_sets[:]
        rest.remove(row_set)
        return [useful for other in rest if (useful := other & need)], need

    def bounds(self, row_sets: RowSets, need: int, budget: int) -> list[int]:
        """Item b, up to `budget`, bounds what b picks gain. The last serves all larger b.

        Gains only fall. So if a pick's price is spread over what it gains, each unit of need costs
        at least its part of the best pick that supplies its row now. The cheapest units go first.
        """
        by_gain = [0] * (self.widest + 1)
        for row_set in row_sets:
            by_gain[row_set.bit_count()] |= row_set
        bounds = [0]
        bought, money = 0, self.whole
        for gain in range(self.widest, 0, -1):
            if units := by_gain[gain] * self.every_level & need:
                need ^= units
                price, count = self.whole // gain, units.bit_count()
                while money <= price * count:
                    if len(bounds) > budget:
                        return bounds
                    bounds.append(bought + money // price)
                    money += self.whole
                money -= price * count
                bought += count
        return [*bounds, bought][: budget + 1]


def without(row_set: int, row_sets: RowSets) -> RowSets:
    """Picks that supply the same rows are interchangeable, so they are refused together."""
    return [other for other in row_sets if other != row_set]
