"""The state of a node in the search by tables, as bitsets, and a quick bound on its gain.

A *pick* is the option of one more component in a column. Taking it meets one unit of the *need*
(the shortfall in supply) of each row that lists the column. A node is the picks that are still
undecided and the need that is still unmet. Here a pick is just the bitset of the rows with unmet
need that it would supply, so its *gain*, the need that it would meet, is its number of bits.
"""

from __future__ import annotations

from math import lcm

from chipfit.solver.bitsets import bitset, union
from chipfit.solver.multicover.feeders import RowNeeds

RowSets = list[int]  # for each pick, a bitset of the rows in need that it would supply


class UnaryNeeds:
    """Operations on the needs of all rows, which are packed into one integer in unary code.

    `size` is the number of rows. In a packed `need`, bit `level * size + row` is set if the row
    needs more than `level`. The lowest `size` bits are thus the set of rows that need anything.

    Attributes:
        every_level: A multiplier that copies a bitset of rows to every level.
        initial: The packed need before any pick is taken.
        max_gain: The greatest gain of a single pick.
        pick_cost: The cost of one pick in `gain_bounds`. Every possible gain divides it.
    """

    def __init__(self, size: int, needs: RowNeeds, row_sets: RowSets) -> None:
        self.size = size
        self.every_level = bitset([level * size for level in range(max(needs.values()))])
        self.initial = bitset([level * size + row for row in needs for level in range(needs[row])])
        self.max_gain = max(map(int.bit_count, row_sets))
        self.pick_cost = lcm(*range(1, self.max_gain + 1))

    def restrict(self, row_sets: RowSets, need: int) -> int:
        """Return `need` without the rows that none of `row_sets` supplies."""
        return need & union(row_sets) * self.every_level

    def take(self, row_set: int, row_sets: RowSets, need: int) -> tuple[RowSets, int]:
        """Return the picks and the need that are left once the pick `row_set` is taken.

        Rows whose need is now met leave every pick, and picks with no rows left are dropped.
        """
        supplied = row_set * self.every_level
        need = (need & ~supplied) | (need >> self.size & supplied)  # those rows drop one level
        others = row_sets[:]
        others.remove(row_set)
        return [other & need for other in others if other & need], need

    def gain_bounds(self, row_sets: RowSets, need: int, budget: int) -> list[int]:
        """Return a list whose item b is an upper bound on the gain of any b picks.

        The list goes up to b = `budget`. If it is shorter, its last item holds for all larger b.

        This is a knapsack bound. Spread each pick's cost evenly over the units of need that it
        meets. A pick's gain only falls as others are taken, so a unit costs at least `pick_cost`
        divided by the gain of the best pick that supplies its row now. So b picks meet no more
        units than `b * pick_cost` pays for, cheapest first.
        """
        rows_by_gain = [0] * (self.max_gain + 1)
        for row_set in row_sets:
            rows_by_gain[row_set.bit_count()] |= row_set
        bounds = [0]
        met = 0  # the units that are cheaper than the current ones
        capacity = self.pick_cost  # the cost of len(bounds) picks, less that of the units in `met`
        for gain in range(self.max_gain, 0, -1):
            units = rows_by_gain[gain] * self.every_level & need
            if units:
                need ^= units
                unit_cost = self.pick_cost // gain
                unit_count = units.bit_count()
                while capacity <= unit_cost * unit_count:
                    if len(bounds) > budget:
                        return bounds
                    bounds.append(met + capacity // unit_cost)
                    capacity += self.pick_cost
                capacity -= unit_cost * unit_count
                met += unit_count
        return [*bounds, met][: budget + 1]


def refuse_pick(row_set: int, row_sets: RowSets) -> RowSets:
    """Return the picks that are left once the pick `row_set` is refused.

    Picks that supply the same rows are interchangeable, so they are refused together.
    """
    return [other for other in row_sets if other != row_set]
