"""What a changing choice of picks meets of a multicover's needs."""

from __future__ import annotations

from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.tuning import INITIAL_CONSTRAINT_WEIGHT


class Unit:
    """One row's need in one `demand`. Each pick in the `columns` lessens its `lack` by one."""

    def __init__(self, demand: int, columns: list[int], lack: int) -> None:
        self.demand = demand
        self.columns = columns
        self.lack = lack
        self.stress = INITIAL_CONSTRAINT_WEIGHT


class Coverage:
    """The demands are what is owed, and then each goal. No pick is made at first.

    A column `gains` the stress of its units that are `short`, if it gets one more pick. With one
    fewer, its `losses` are the stress of those that have nothing to spare.
    """

    def __init__(self, multicover: MultiCover) -> None:
        depths, buses = multicover.feeders.depths, multicover.feeders.buses
        self.levels = [-sum(multicover.owed.values()), *(goal.held for goal in multicover.goals)]
        self.short = [
            Unit(demand, [column for column in buses[row] if column in depths], need)
            for demand, needs in enumerate([multicover.owed, *(g.needs for g in multicover.goals)])
            for row, need in needs.items()
        ]
        self.units: dict[int, list[Unit]] = {column: [] for column in depths}
        for unit in self.short:
            for column in unit.columns:
                self.units[column].append(unit)
        self.gains = {
            column: INITIAL_CONSTRAINT_WEIGHT * len(units) for column, units in self.units.items()
        }
        self.losses = self.gains.copy()
        self.touched = sum(map(len, self.units.values()))  # entries, as a measure of work

    def standing(self) -> tuple[int, int]:
        """Minus what is still owed, and the total that the goals promise. Greater is better."""
        return self.levels[0], min(self.levels[1:])

    def in_the_way(self, aim: int) -> list[Unit]:
        """The short units that are owed, or whose goal is below `aim`."""
        return [unit for unit in self.short if not unit.demand or self.levels[unit.demand] < aim]

    def add(self, column: int, step: int) -> None:
        """One more pick in `column`, or with a `step` of -1 one fewer."""
        self.touched += len(self.units[column])
        for unit in self.units[column]:
            lack_without = unit.lack + (step < 0)
            unit.lack -= step
            if lack_without > 0:
                self.levels[unit.demand] += step
            if lack_without == 1:
                (self.short.append if unit.lack else self.short.remove)(unit)
                self._spread(self.gains, unit, -step * unit.stress)
            elif lack_without == 0:
                self._spread(self.losses, unit, -step * unit.stress)

    def stress(self, unit: Unit) -> None:
        """Make a short unit count for more."""
        unit.stress += 1
        self._spread(self.gains, unit, 1)
        self._spread(self.losses, unit, 1)

    def losses_after(self, column: int) -> dict[int, int]:
        """The losses, if `column` got one more pick."""
        losses = self.losses.copy()
        self.touched += len(self.units[column])
        for unit in self.units[column]:
            if not unit.lack:
                self._spread(losses, unit, -unit.stress)
        return losses

    def _spread(self, by_column: dict[int, int], unit: Unit, change: int) -> None:
        self.touched += len(unit.columns)
        for column in unit.columns:
            by_column[column] += change
