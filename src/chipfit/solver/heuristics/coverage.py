"""What a changing choice of picks meets of a shortage's needs."""

from __future__ import annotations

from chipfit.solver.flow.network import bitset, members
from chipfit.solver.supply.shortage import Shortage


class Coverage:
    """A *unit* is one row's need in one demand: first what is owed, and then each goal.

    Each pick serves some `units`. The `short` ones would gain from another pick, and the `tight`
    ones would lose with one fewer.
    """

    def __init__(self, shortage: Shortage) -> None:
        self.size = shortage.flow.size
        demands = [shortage.owed, *(goal.needs for goal in shortage.goals)]
        self.lack = {
            index * self.size + row: need
            for index, demand in enumerate(demands)
            for row, need in demand.items()
        }
        self.short = self.tight = bitset(self.lack)
        every_demand = bitset([index * self.size for index in range(len(demands))])
        self.units = [rows * every_demand & self.short for rows in shortage.picks]
        self.levels = [-sum(shortage.owed.values()), *(goal.held for goal in shortage.goals)]

    def standing(self) -> tuple[int, int]:
        """Minus what is still owed, and the total that the goals promise. Greater is better."""
        return self.levels[0], min(self.levels[1:])

    def add(self, pick: int, times: int) -> None:
        for unit in members(self.units[pick]):
            before = self.lack[unit]
            after = self.lack[unit] = before - times
            self.levels[unit // self.size] += max(before, 0) - max(after, 0)
            self.short = self.short & ~(1 << unit) | (after > 0) << unit
            self.tight = self.tight & ~(1 << unit) | (after >= 0) << unit
