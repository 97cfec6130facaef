"""From a table to a bound on the total. It knows a multicover's first budget and goal alone."""

from __future__ import annotations

from collections.abc import Generator

from chipfit.solver.bounds import Bound, BySearch, SearchSteps
from chipfit.solver.gap import Gap
from chipfit.solver.monitor import Monitor
from chipfit.solver.multicover.needs import Needs
from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.multicover.tables import Key, Table, TableFiller
from chipfit.solver.tuning import MAX_TABLE_STEPS


class ByTable(BySearch):
    """The feeders' `budget` gains too little."""

    def __init__(self, most: int, multicover: MultiCover, table: Table, budget: int) -> None:
        super().__init__(most, list(multicover.needs))
        self.multicover = multicover
        self.table = table
        self.budget = budget


class TableBound:
    """Keeps the last multicover whose table was filled, since that may serve lower caps too."""

    def __init__(self, gap: Gap, monitor: Monitor) -> None:
        self.gap = gap
        self.monitor = monitor
        self.memory: dict[Key, Table] = {}
        self.remembered = 0  # steps, in all of those tables
        self.last: tuple[MultiCover, Table] | None = None

    def steps(self, multicover: MultiCover) -> SearchSteps:
        """The table's bound holds whether or not a layout bears its best picks out."""
        if self.remembered > MAX_TABLE_STEPS:
            self.memory, self.remembered = {}, 0
        needs = Needs(multicover.flow.size, multicover.needs, multicover.row_sets)
        filler = TableFiller(needs, multicover.budgets[0].limit, self.memory)
        if not (
            table := (
                yield from self._within_limits(filler.table(multicover.row_sets, needs.first))
            )
        ):
            return None
        self.last = multicover, table
        bound = self.under(multicover.caps)
        if bound and bound.max_total >= multicover.rules.min_total_for(multicover.caps):
            _, chosen = table.at(filler.budget)
            multicover.complete(_positions(chosen, multicover, needs))
            self.gap.offer(multicover.flow)
        return bound

    def under(self, caps: list[int]) -> Bound | None:
        """That of the last table, if the needs and picks are as they were."""
        if not self.last:
            return None
        multicover, table = self.last
        feeders = multicover.feeders
        lost = list(map(int.__sub__, multicover.caps, caps))
        if any(lost[line] for row in multicover.needs for line in (row, *feeders.buses[row])):
            return None
        budget = multicover.budgets[0].limit - sum([lost[row] for row in feeders.rows])
        gain, _ = table.at(budget)
        most = multicover.goals[0].held - sum(lost[: multicover.flow.size]) + gain
        return ByTable(most, multicover, table, budget)

    def _within_limits(
        self, filling: Generator[int, None, Table]
    ) -> Generator[int, None, Table | None]:
        """Each step is kept in a tree, so tables give up before that grows too large or deep."""
        try:
            for _ in range(MAX_TABLE_STEPS):
                yield next(filling)
                self.remembered += 1
                self.monitor.statistics.add_nodes(1)
        except StopIteration as ending:
            table: Table = ending.value
            return table
        except RecursionError:
            pass
        self.memory, self.remembered = {}, 0
        return None


def _positions(chosen: tuple[int, ...], multicover: MultiCover, needs: Needs) -> list[int]:
    """A table knows each pick only by the rows that were in need when it was taken."""
    positions: list[int] = []
    need = needs.first
    for row_set in chosen:
        alike = [n for n, rows in enumerate(multicover.row_sets) if rows & need == row_set]
        positions.append(min(set(alike).difference(positions)))
        _, need = needs.take(row_set, [row_set], need)
    return positions
