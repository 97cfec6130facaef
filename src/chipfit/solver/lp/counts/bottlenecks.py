"""Benders cuts that bring the grid into the relaxation over counts (components in each line).

That relaxation has no variable for a slot, so it allows counts that no layout has. A flow detects
such counts, and its minimum cut gives a constraint that they violate: a bottleneck.

A bottleneck is given by any set of rows R and columns C. Let new(X) be the number of components in
the lines X, less the old ones that the chip starts with, and let S be the number of open slots of C
outside R. A new component in C is either in R or in one of those slots, which gives two forms:

- A budget says that new(C) <= new(R) + S.
- A goal says that total <= new(R) + S + old(C) + the caps (upper limits) of all other columns.

If integer counts satisfy every budget and goal, some layout has at most those counts in its rows,
at least those in its listed columns, and at least that total.

A set of lines is a bitset, with the rows in bits 0 to N - 1 and the columns in bits N to 2N - 1.
`flow.open[line]` is the set of the lines that cross `line` at an open slot. `values` is keyed by
line, and 2N is the total.
"""

from __future__ import annotations

from math import ceil, floor

from chipfit.solver.bitsets import bitset, members, union
from chipfit.solver.flow.layout import Flow
from chipfit.solver.lp.counts.relaxation import CountRelaxation, violation_of
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.monitor import Monitor
from chipfit.solver.relaxation import Floats, Terms


class Bottlenecks:
    """The bottlenecks of one relaxation, and the separation routine that finds more."""

    def __init__(
        self, relaxation: CountRelaxation, flow: Flow, caps: list[int], monitor: Monitor
    ) -> None:
        self.relaxation = relaxation
        self.flow = flow
        self.caps = caps
        self.monitor = monitor
        self.all_rows = (1 << flow.size) - 1
        self.all_columns = self.all_rows << flow.size
        self.learnt: dict[tuple[int, bool], int] = {}  # (lines, is_goal) -> the constraint's number
        self._add(self.all_rows | self.all_columns, is_goal=True)  # total <= the sum of the rows

    def tighten(self, caps: list[int]) -> None:
        """Lower the limit of every bottleneck to suit new, lower `caps`."""
        self.caps = caps
        for (lines, is_goal), constraint in self.learnt.items():
            _, limit = self._inequality(lines, is_goal)
            self.relaxation.upper[constraint] = limit
            self.monitor.proof_log.add_bottleneck(self.relaxation, constraint, lines, is_goal)

    def separate(self, values: Floats) -> bool:
        """Add bottlenecks that `values` violate, and return whether any were found.

        Any set of lines is a valid bottleneck, so the rounding and the floats here can only miss a
        useful one. Separation is exact for integer values, which need no rounding. If no layout has
        them, the flow falls short of the total or of a column, and the minimum cut is violated by
        as much.
        """
        flow = self.flow
        relaxation = self.relaxation
        # The flow takes the rows' values as upper limits, and the columns' values as demands.
        caps = self.caps[:]
        for row in relaxation.rows:
            caps[row] = floor(values[row] + TOLERANCE)
        wanted = flow.rules.old[:]
        for column in relaxation.listed:
            wanted[column] = ceil(values[column] - TOLERANCE)
        _, goal_cut, budget_cut = flow.bottlenecks(wanted, caps)

        # A goal takes the columns at their caps, and a budget at what `values` ask of them.
        rows = self._new_components(self.caps, relaxation.rows, values)[: flow.size]
        full = self._new_components(self.caps, [], values)[flow.size :]
        asked = self._new_components(flow.rules.old, relaxation.listed, values)[flow.size :]
        goal = self._increase_violation(goal_cut, rows + full)
        budget = self._increase_violation(budget_cut, rows + asked)

        candidates = [(goal, True)]  # pairs (lines, is_goal)
        candidates += [(part, False) for part in self._connected_parts(budget)]
        violated = [
            (lines, is_goal)
            for lines, is_goal in candidates
            if (lines, is_goal) not in self.learnt and self._is_violated(lines, is_goal, values)
        ]
        for lines, is_goal in violated:
            self._add(lines, is_goal)
        return bool(violated)

    def _new_components(self, counts: list[int], lines: list[int], values: Floats) -> list[float]:
        """Return each line's number of new components: by `values` for `lines`, else by `counts`.

        Each value is raised by the tolerance, but kept that far below its cap. A tie in
        `_increase_violation` is then settled in the way that stays right if a value at its cap
        falls, or any other rises.
        """
        old = self.flow.rules.old
        new: list[float] = list(map(int.__sub__, counts, old))
        for line in lines:
            new[line] = min(values[line] + TOLERANCE, self.caps[line] - TOLERANCE) - old[line]
        return new

    def _increase_violation(self, cut: int, new: list[float]) -> int:
        """Return a set of lines that the `new` components violate at least as much as `cut`.

        The flow saw only rounded counts, so its cut may not be the most violated. This chooses the
        best columns for the cut's rows, and then the best rows for those columns. With the rows
        fixed, a column in the set adds its new components less its open slots in other rows to the
        violation. With the columns fixed, a row adds its open slots in them less its new
        components. Each pass keeps the lines that add something, so neither lowers the violation.
        """
        size = self.flow.size
        slots = self.flow.open
        other_rows = self.all_rows & ~cut
        columns = bitset(
            [
                column
                for column in range(size, 2 * size)
                if new[column] >= (slots[column] & other_rows).bit_count()
            ]
        )
        rows = bitset([row for row in range(size) if new[row] < (slots[row] & columns).bit_count()])
        return rows | columns

    def _connected_parts(self, lines: int) -> list[int]:
        """Split `lines` into connected parts, and return those that have a row.

        In this graph each open slot is an edge between its row and its column. Each part is a
        budget by itself.
        """
        parts = []
        while lines & self.all_rows:
            frontier = lines & -lines  # the lowest row
            part = frontier
            while frontier:
                lines ^= frontier
                frontier = lines & union([self.flow.open[line] for line in members(frontier)])
                part |= frontier
            parts.append(part)
        return parts

    def _is_violated(self, lines: int, is_goal: bool, values: Floats) -> bool:
        """Return whether `values` violate a bottleneck by clearly more than a rounding error."""
        terms, limit = self._inequality(lines, is_goal)
        return violation_of(terms, limit, values) > 10 * TOLERANCE

    def _add(self, lines: int, is_goal: bool) -> None:
        """Add the goal or budget of `lines` to the relaxation and to the proof log."""
        terms, limit = self._inequality(lines, is_goal)
        constraint = self.relaxation.add_constraint(terms, limit)
        self.learnt[lines, is_goal] = constraint
        self.monitor.proof_log.add_bottleneck(self.relaxation, constraint, lines, is_goal)

    def _inequality(self, lines: int, is_goal: bool) -> tuple[Terms, int]:
        """Return a bottleneck as the terms of its left side and their upper limit.

        A line that has no variable is taken at the end of its range that weakens the inequality: a
        row at its cap, and a budget's column at its old count.
        """
        relaxation = self.relaxation
        old = self.flow.rules.old
        terms = {row: -1 for row in relaxation.rows if lines >> row & 1}
        limit = 0
        for row in members(lines & self.all_rows):
            limit += (0 if row in terms else self.caps[row]) - old[row]
        for column in members(lines & self.all_columns):
            limit += (self.flow.open[column] & ~lines).bit_count()
        if is_goal:
            terms[relaxation.total_index] = 1
            for column in members(self.all_columns):
                limit += old[column] if lines >> column & 1 else self.caps[column]
        else:
            for column in relaxation.listed:
                if lines >> column & 1:
                    terms[column] = 1
                    limit += old[column]
        return terms, limit
