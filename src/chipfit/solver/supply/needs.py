"""Picks and needs as bitsets, and a quick bound on what picks can gain."""

from __future__ import annotations

from math import lcm

from chipfit.solver.bitsets import bitset, union
from chipfit.solver.supply.feeders import Demand

Picks = list[int]  # for each, the rows that it would supply: it gains one for each


class Needs:
    """Arithmetic on needs. Bit `level * size + row` is set while that row needs over `level`."""

    def __init__(self, size: int, demand: Demand, picks: Picks) -> None:
        self.size = size
        self.every_level = bitset([level * size for level in range(max(demand.values()))])
        self.first = bitset([level * size + row for row in demand for level in range(demand[row])])
        self.widest = max(map(int.bit_count, picks))  # no pick gains more
        self.whole = lcm(*range(1, self.widest + 1))  # a pick's price, which every gain divides

    def of(self, picks: Picks, need: int) -> int:
        """The part of `need` that `picks` touch."""
        return need & union(picks) * self.every_level

    def take(self, pick: int, picks: Picks, need: int) -> tuple[Picks, int]:
        """The picks and the need that are left once `pick` is taken."""
        rows = pick * self.every_level
        need = need & ~rows | need >> self.size & rows
        rest = picks[:]
        rest.remove(pick)
        return [useful for other in rest if (useful := other & need)], need

    def bounds(self, picks: Picks, need: int, budget: int) -> list[int]:
        """Item b, up to `budget`, bounds what b picks gain. The last serves all larger b.

        Gains only fall. So if a pick's price is spread over what it gains, each unit of need costs
        at least its part of the best pick that supplies its row now. The cheapest units go first.
        """
        by_gain = [0] * (self.widest + 1)
        for pick in picks:
            by_gain[pick.bit_count()] |= pick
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


def without(pick: int, picks: Picks) -> Picks:
    """Picks that supply the same rows are interchangeable, so they are refused together."""
    return [other for other in picks if other != pick]
