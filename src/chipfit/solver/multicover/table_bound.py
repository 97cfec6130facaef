"""The upper bound on a chip's total that follows from a table of the multi-cover.

A *pick* is the option of one more component in a column. Taking it meets one unit of the *need*
(the shortfall in supply) of each row that lists the column. A table gives the greatest *gain*, or
need met, for each number of picks. The multi-cover's first budget limits that number, and its first
goal says that total <= constant + gain. Learnt budgets and goals are not used.
"""

from __future__ import annotations

from collections.abc import Generator

from chipfit.solver.bounds import Bound, BySearch, SearchSteps
from chipfit.solver.gap import Gap
from chipfit.solver.monitor import Monitor
from chipfit.solver.multicover.needs import UnaryNeeds
from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.multicover.tables import Table, TableFiller, TableKey
from chipfit.solver.tuning import MAX_TABLE_STEPS


class ByTable(BySearch):
    """A bound from `table`, which shows how much need `budget` picks can meet."""

    def __init__(self, max_total: int, multicover: MultiCover, table: Table, budget: int) -> None:
        super().__init__(max_total, rows=list(multicover.needs))  # `needs` is keyed by row
        self.multicover = multicover
        self.table = table
        self.budget = budget


class TableBound:
    """The search by tables, with the results that it keeps as the lines' caps fall.

    Attributes:
        cache: The tables of all subproblems that have been solved.
        cached_steps: The number of search nodes in those tables, which measures their memory.
        last: The last multi-cover that was solved, and its table, which may hold under lower caps.
    """

    def __init__(self, gap: Gap, monitor: Monitor) -> None:
        self.gap = gap
        self.monitor = monitor
        self.cache: dict[TableKey, Table] = {}
        self.cached_steps = 0
        self.last: tuple[MultiCover, Table] | None = None

    def steps(self, multicover: MultiCover) -> SearchSteps:
        """Fill the multi-cover's table, yielding work. Return its bound, or None on giving up.

        If the heat rule lets every line hold its cap at that total, a flow also completes the best
        picks to a layout, which is offered as the incumbent. The bound holds whether or not that
        layout reaches it.
        """
        if self.cached_steps > MAX_TABLE_STEPS:
            self._clear_cache()
        needs = UnaryNeeds(multicover.flow.size, multicover.needs, multicover.row_sets)
        filler = TableFiller(needs, multicover.budgets[0].limit, self.cache)
        table = yield from self._run_within_limits(filler.table(multicover.row_sets, needs.initial))
        if not table:
            return None
        self.last = multicover, table
        bound = self.bound_under(multicover.caps)
        if bound and bound.max_total >= multicover.rules.min_total_for(multicover.caps):
            _, chosen = table.best_choice(filler.budget)
            picks = _pick_numbers(chosen, multicover, needs)
            multicover.complete(picks)  # This changes `multicover.flow` in place.
            self.gap.offer(multicover.flow)
        return bound

    def bound_under(self, caps: list[int]) -> Bound | None:
        """Return the bound that the last table gives under `caps`, or None if it does not apply.

        The table applies as long as no cap has fallen on a row in need or on a column of its bus,
        since the needs and the picks are then the same.
        """
        if not self.last:
            return None
        multicover, table = self.last
        feeders = multicover.feeders
        decrease = list(map(int.__sub__, multicover.caps, caps))
        if any(decrease[line] for row in multicover.needs for line in (row, *feeders.buses[row])):
            return None
        # The budget falls by as much as the caps of the feeders (the rows that fill the picks).
        # The goal's constant falls by as much as the caps of all rows.
        budget = multicover.budgets[0].limit - sum([decrease[row] for row in feeders.rows])
        gain, _ = table.best_choice(budget)
        max_total = multicover.goals[0].constant - sum(decrease[: multicover.flow.size]) + gain
        return ByTable(max_total, multicover, table, budget)

    def _run_within_limits(
        self, search: Generator[int, None, Table]
    ) -> Generator[int, None, Table | None]:
        """Run `search` and return its table, or None if its tree grows too large or too deep.

        The limit on size is needed because every node is kept in memory for the proof.
        """
        try:
            for _ in range(MAX_TABLE_STEPS):
                yield next(search)
                self.cached_steps += 1
                self.monitor.statistics.add_nodes(1)
        except StopIteration as finished:
            table: Table = finished.value
            return table
        except RecursionError:
            pass
        self._clear_cache()
        return None

    def _clear_cache(self) -> None:
        self.cache = {}
        self.cached_steps = 0


def _pick_numbers(chosen: tuple[int, ...], multicover: MultiCover, needs: UnaryNeeds) -> list[int]:
    """Return the multi-cover's numbers for the picks that a table has chosen.

    A table records a pick only as the rows that it supplied and that were still in need when it
    was taken. So this replays the choice, and matches each entry to an unused pick.
    """
    picks: list[int] = []
    need = needs.initial
    for row_set in chosen:
        matching = {pick for pick, rows in enumerate(multicover.row_sets) if rows & need == row_set}
        picks.append(min(matching.difference(picks)))
        _, need = needs.take(row_set, [row_set], need)
    return picks
