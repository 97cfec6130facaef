"""A chip under fixed caps (upper limits on the lines' counts), as a budgeted multi-cover problem.

A row's bus limits its count to its *supply*, the sum of the counts of the columns that it lists. A
*pick* is the option of one more component in a column. Taking it meets one unit of the *need* (the
shortfall in supply) of each row that lists the column. The *gain* of a set of picks is the sum,
over the rows, of min(need, picks that supply the row). There are two kinds of constraint:

- A budget says: the number taken of certain picks <= a limit.
- A goal says: the chip's total <= a constant + the gain in certain needs.

The problem is a relaxation of the chip. When a flow cannot turn a solution into a layout, its
minimum cut gives a further budget or goal, as in Benders decomposition.

Rows and columns are numbered as lines: rows 0 to N - 1, and then columns N to 2N - 1. *Old*
components are those that the chip starts with. `feeders.py` finds the picks and the needs.
"""

from __future__ import annotations

from chipfit.solver.bitsets import members
from chipfit.solver.multicover.decomposition import block_order, estimate_log_nodes
from chipfit.solver.multicover.feeders import Feeders, RowNeeds


class Budget:
    """A constraint that at most `limit` of `picks` are taken.

    It holds because each of those picks takes a new component in one of `rows`, and `limit` is how
    many new components those rows can hold.
    """

    def __init__(self, rows: list[int], picks: list[int], limit: int) -> None:
        self.rows = rows
        self.picks = picks
        self.limit = limit


class Goal:
    """An upper bound on the total: `constant`, plus the amount of `needs` that the picks meet.

    The bound counts `columns` as filled to their caps, and all other components by their rows.
    """

    def __init__(self, columns: list[int], needs: RowNeeds, constant: int) -> None:
        self.columns = columns
        self.needs = needs
        self.constant = constant


class MultiCover:
    """The picks, needs, budgets and goals of a chip under one set of caps.

    The picks of any legal layout meet the `owed` needs and exceed no budget, and in every goal they
    give constant + gain >= the layout's total. Picks are numbered from 0, and a column's picks are
    consecutive.

    Attributes:
        needs: How much more supply each row needs in order to reach its cap.
        owed: How much more supply each row needs for its old components alone.
        columns: For each pick, its column.
        served: For each pick, the rows in need that list its column.
        row_sets: For each pick, the same rows as a bitset.
        picks_of_row: For each row in need, the picks that supply it.
        budgets: The budget of all feeders (the rows that hold the picks), and then the learnt ones.
        goals: The goal that counts every component by its row, and then the learnt ones.
    """

    def __init__(self, feeders: Feeders, previous: MultiCover | None) -> None:
        """State the problem, with the budgets that `previous` has learnt restated for the new caps.

        Goals are not carried over. Any that still matter are learnt again.
        """
        self.feeders = feeders
        self.flow = feeders.flow
        self.rules = feeders.flow.rules
        self.caps = feeders.caps
        self.needs = feeders.needs
        self.owed = feeders.needs_for(self.rules.old)
        self._number_picks()
        learnt = previous.budgets[1:] if previous else []
        self.budgets: list[Budget] = [self._budget_of(feeders.rows)]
        self.budgets += [self._budget_of(budget.rows) for budget in learnt]
        self.goals = [self._goal_of(columns=[])]
        self.log_nodes: int | None = None  # computed on first use

    def estimated_log_nodes(self) -> int:
        """Estimate log2 of the number of nodes in a search by tables. Equal picks count once."""
        if self.log_nodes is None:
            distinct = list(dict.fromkeys(self.row_sets))
            self.log_nodes = estimate_log_nodes(distinct)
        return self.log_nodes

    def counts_after(self, picks: list[int]) -> list[int]:
        """Return the lines' counts once `picks` are taken, as in `Feeders.counts_after`."""
        return self.feeders.counts_after([self.columns[pick] for pick in picks])

    def complete(self, picks: list[int]) -> int | None:
        """Change `flow` to the largest layout whose rows stay within the supply that `picks` give.

        Return its total, or None if the flow cannot place enough of the picks to obey the buses.
        """
        return self.flow.complete(self.counts_after(picks), self.caps)

    def learn(self, picks: list[int], expected_total: int) -> bool:
        """Add a goal or a budget that explains why `picks` give no layout of `expected_total`.

        The new constraint comes from a minimum cut of the flow. Return whether one was added.

        There may be none to add. The flow limits each row to its supply, while budgets and the
        columns' starts assume that a row can fill up to its cap. So the flow can fail on picks
        that break no budget or goal.
        """
        flow = self.flow
        counts = self.counts_after(picks)
        caps = self.rules.caps_at_supply(self.caps, counts)
        if not self.rules.old_fit_under(caps):
            return False
        # Only the picked columns are asked for. Otherwise `budget_cut` would include rows that
        # concern only unpicked columns. `max_total` and `goal_cut` depend on the caps alone.
        # Each cut is a bitset of lines.
        picked = {self.columns[pick] for pick in picks}
        wanted = [count if line in picked else 0 for line, count in enumerate(counts)]
        max_total, goal_cut, budget_cut = flow.bottlenecks(wanted, caps)
        if max_total < expected_total:
            columns = [line for line in members(goal_cut) if line >= flow.size]
            if all(goal.columns != columns for goal in self.goals):
                self.goals.append(self._goal_of(columns))
                return True
        budget = self._budget_of([line for line in members(budget_cut) if line < flow.size])
        is_broken = len(set(picks).intersection(budget.picks)) > budget.limit
        if is_broken:
            self.budgets.append(budget)
        return is_broken

    def _number_picks(self) -> None:
        """List the picks, in an order that keeps together those that supply the same rows."""
        picks_per_column = self.feeders.picks_per_column
        rows_of_column = dict.fromkeys(picks_per_column, 0)
        for row in self.needs:
            for column in picks_per_column.keys() & self.feeders.buses[row]:
                rows_of_column[column] |= 1 << row
        unordered = list(picks_per_column)
        ordered = [unordered[position] for position in block_order(list(rows_of_column.values()))]
        self.columns = [column for column in ordered for _ in range(picks_per_column[column])]
        self.row_sets = [rows_of_column[column] for column in self.columns]
        self.served = [tuple(members(rows)) for rows in self.row_sets]
        self.picks_of_row: dict[int, list[int]] = {row: [] for row in self.needs}
        for pick, rows in enumerate(self.served):
            for row in rows:
                self.picks_of_row[row].append(pick)

    def _budget_of(self, rows: list[int]) -> Budget:
        """Return the budget on the picks that exceed what a column can get from outside `rows`."""
        from_other_rows = self.feeders.max_counts_without(rows)
        counts = self.feeders.start[:]
        picks = []
        for pick, column in enumerate(self.columns):
            counts[column] += 1
            if counts[column] > from_other_rows[column]:
                picks.append(pick)
        return Budget(rows, picks, self.feeders.room(rows))

    def _goal_of(self, columns: list[int]) -> Goal:
        """Return the goal that counts `columns` as full, and all other components by their rows."""
        row_limits = self.feeders.max_counts_without(columns)[: self.flow.size]
        needs = self.feeders.needs_for(row_limits)
        # A row holds at most its limit - its need + the part of its need that is met.
        constant = self.feeders.room(columns) + sum(row_limits) - sum(needs.values())
        return Goal(columns, needs, constant)
