"""A chip under caps, restated as picks that must meet goals within budgets."""

from __future__ import annotations

from chipfit.solver.bitsets import members
from chipfit.solver.multicover.decomposition import block_order, doublings
from chipfit.solver.multicover.feeders import Demand, Feeders


class Budget:
    """Only the `rows` can make these `picks`, and they have room for `limit` components."""

    def __init__(self, rows: list[int], picks: list[int], limit: int) -> None:
        self.rows = rows
        self.picks = picks
        self.limit = limit


class Goal:
    """With the `columns` counted as full, the total is at most `held` plus the `needs` met."""

    def __init__(self, columns: list[int], needs: Demand, held: int) -> None:
        self.columns = columns
        self.needs = needs
        self.held = held


class MultiCover:
    """Every legal layout makes picks that keep all `budgets` and `goals`, and meet what is `owed`.

    A pick is a position in `columns`, and in `served` and `row_sets`, which have the rows in need
    that list its column. Budgets that the `last` multicover learnt are drawn again under new caps.
    """

    def __init__(self, feeders: Feeders, last: MultiCover | None) -> None:
        self.feeders = feeders
        self.flow = feeders.flow
        self.rules = feeders.flow.rules
        self.caps = feeders.caps
        self.needs = feeders.needs
        self.owed = feeders.lacking(self.rules.old)
        self._order_picks()
        learnt = [budget.rows for budget in last.budgets[1:]] if last else []
        self.budgets: list[Budget] = [self._budget(rows) for rows in (feeders.rows, *learnt)]
        self.goals = [self._goal([])]
        self.estimate: int | None = None

    def doublings(self) -> int:
        """How often a search by tables should double. Equal picks count once."""
        if self.estimate is None:
            self.estimate = doublings(list(dict.fromkeys(self.row_sets)))
        return self.estimate

    def counts_after(self, picks: list[int]) -> list[int]:
        return self.feeders.counts_after([self.columns[pick] for pick in picks])

    def complete(self, picks: list[int]) -> int | None:
        """Have the flow build on `picks`. Returns its total, or None if it breaks a bus."""
        return self.flow.complete(self.counts_after(picks), self.caps)

    def learn(self, picks: list[int], promised: int) -> bool:
        """Restate, as a goal or a budget of picks, the bottleneck that `picks` break."""
        flow, counts = self.flow, self.counts_after(picks)
        caps = self.rules.caps_at_supply(self.caps, counts)
        if not self.rules.old_fit_under(caps):
            return False
        picked = {self.columns[pick] for pick in picks}  # other columns would blur the cut
        wanted = [count if line in picked else 0 for line, count in enumerate(counts)]
        total, too_small, unfilled = flow.bottlenecks(wanted, caps)
        if total < promised:
            columns = [n for n in members(too_small) if n >= flow.size]
            if all(goal.columns != columns for goal in self.goals):
                self.goals.append(self._goal(columns))
                return True
        budget = self._budget([n for n in members(unfilled) if n < flow.size])
        is_broken = len(set(picks).intersection(budget.picks)) > budget.limit
        if is_broken:
            self.budgets.append(budget)
        return is_broken

    def _order_picks(self) -> None:
        depths = self.feeders.depths
        rows_of = dict.fromkeys(depths, 0)
        for row in self.needs:
            for column in depths.keys() & self.feeders.buses[row]:
                rows_of[column] |= 1 << row
        wanted = list(depths)
        order = [wanted[position] for position in block_order(list(rows_of.values()))]
        self.columns = [column for column in order for _ in range(depths[column])]
        self.row_sets = [rows_of[column] for column in self.columns]
        self.served = [tuple(members(rows)) for rows in self.row_sets]
        self.serving: dict[int, list[int]] = {row: [] for row in self.needs}
        for pick, rows in enumerate(self.served):
            for row in rows:
                self.serving[row].append(pick)

    def _budget(self, rows: list[int]) -> Budget:
        unaided = self.feeders.without(rows)
        counts = self.feeders.start[:]
        picks = []
        for pick, column in enumerate(self.columns):
            counts[column] += 1
            if counts[column] > unaided[column]:
                picks.append(pick)
        return Budget(rows, picks, self.feeders.room(rows))

    def _goal(self, columns: list[int]) -> Goal:
        elsewhere = self.feeders.without(columns)[: self.flow.size]
        needs = self.feeders.lacking(elsewhere)
        held = self.feeders.room(columns) + sum(elsewhere) - sum(needs.values())
        return Goal(columns, needs, held)
