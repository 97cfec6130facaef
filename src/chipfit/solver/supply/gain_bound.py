"""From a table to a bound on the total. It knows a shortage's first budget and goal alone."""

from __future__ import annotations

from collections.abc import Generator

from chipfit.solver.bounds import Bound, BySearch, Searching
from chipfit.solver.gap import Gap
from chipfit.solver.supply.needs import Needs
from chipfit.solver.supply.shortage import Shortage
from chipfit.solver.supply.tables import Key, Table, TableFiller
from chipfit.solver.tuning import MOST_TABLE_STEPS
from chipfit.solver.watch import Watch


class ByTable(BySearch):
    """The feeders' `budget` gains too little."""

    def __init__(self, most: int, shortage: Shortage, table: Table, budget: int) -> None:
        super().__init__(most, list(shortage.needs))
        self.shortage = shortage
        self.table = table
        self.budget = budget


class GainBound:
    """Keeps the last shortage whose table was filled, since that may serve lower caps too."""

    def __init__(self, gap: Gap, watch: Watch) -> None:
        self.gap = gap
        self.watch = watch
        self.memory: dict[Key, Table] = {}
        self.remembered = 0  # steps, in all of those tables
        self.last: tuple[Shortage, Table] | None = None

    def steps(self, shortage: Shortage) -> Searching:
        """The table's bound holds whether or not a layout bears its best picks out."""
        if self.remembered > MOST_TABLE_STEPS:
            self.memory, self.remembered = {}, 0
        needs = Needs(shortage.flow.size, shortage.needs, shortage.row_sets)
        filler = TableFiller(needs, shortage.budgets[0].limit, self.memory)
        if not (
            table := (yield from self._within_limits(filler.table(shortage.row_sets, needs.first)))
        ):
            return None
        self.last = shortage, table
        bound = self.under(shortage.caps)
        if bound and bound.most >= shortage.rules.least_total(shortage.caps):
            _, chosen = table.at(filler.budget)
            shortage.fit(_positions(chosen, shortage, needs))
            self.gap.offer(shortage.flow)
        return bound

    def under(self, caps: list[int]) -> Bound | None:
        """That of the last table, if the needs and picks are as they were."""
        if not self.last:
            return None
        shortage, table = self.last
        feeders = shortage.feeders
        lost = list(map(int.__sub__, shortage.caps, caps))
        if any(lost[line] for row in shortage.needs for line in (row, *feeders.buses[row])):
            return None
        budget = shortage.budgets[0].limit - sum([lost[row] for row in feeders.rows])
        gain, _ = table.at(budget)
        most = shortage.goals[0].held - sum(lost[: shortage.flow.size]) + gain
        return ByTable(most, shortage, table, budget)

    def _within_limits(
        self, filling: Generator[int, None, Table]
    ) -> Generator[int, None, Table | None]:
        """Each step is kept in a tree, so tables give up before that grows too large or deep."""
        try:
            for _ in range(MOST_TABLE_STEPS):
                yield next(filling)
                self.remembered += 1
                self.watch.ledger.visit(1)
        except StopIteration as ending:
            table: Table = ending.value
            return table
        except RecursionError:
            pass
        self.memory, self.remembered = {}, 0
        return None


def _positions(chosen: tuple[int, ...], shortage: Shortage, needs: Needs) -> list[int]:
    """A table knows each pick only by the rows that were in need when it was taken."""
    positions: list[int] = []
    need = needs.first
    for row_set in chosen:
        alike = [n for n, rows in enumerate(shortage.row_sets) if rows & need == row_set]
        positions.append(min(set(alike).difference(positions)))
        _, need = needs.take(row_set, [row_set], need)
    return positions
