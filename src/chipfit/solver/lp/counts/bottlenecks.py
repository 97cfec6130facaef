"""The grid enters the relaxation through minimum cuts of the flow, learnt when they are needed."""

from __future__ import annotations

from math import ceil, floor

from chipfit.solver.bitsets import bitset, members, union
from chipfit.solver.flow.layout import Flow
from chipfit.solver.lp.counts.relaxation import CountRelaxation, excess
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.monitor import Monitor
from chipfit.solver.relaxation import Floats, Terms


class Bottlenecks:
    """A *bottleneck* (a Benders cut) is a set of lines: its columns get no more new components than
    its rows hold, plus their open slots in other rows. That is true of any set.

    As a *budget* it bounds those columns. As a *goal* it bounds the total, which is those columns
    and all the others. Counts that keep every budget and goal are those of some layout.
    """

    def __init__(
        self, relaxation: CountRelaxation, flow: Flow, caps: list[int], monitor: Monitor
    ) -> None:
        self.relaxation = relaxation
        self.flow = flow
        self.caps = caps
        self.monitor = monitor
        self.rows = (1 << flow.size) - 1
        self.columns = self.rows << flow.size
        self.learnt: dict[tuple[int, bool], int] = {}
        self._add(self.rows | self.columns, True)

    def tighten(self, caps: list[int]) -> None:
        self.caps = caps
        for (lines, is_goal), constraint in self.learnt.items():
            _, self.relaxation.upper[constraint] = self._stated(lines, is_goal)
            self.monitor.proof_log.add_bottleneck(self.relaxation, constraint, lines, is_goal)

    def learn(self, values: Floats) -> bool:
        """Whether any were found that `values` break. None is missed if the values are whole.

        Any set of lines is a true bottleneck, so the rounding and the floats here can only cost us
        a useful one. Whole values are not rounded. If no layout has them, the flow falls short of
        the total or of a column, by as much as its minimum cut is broken.
        """
        flow, relaxation = self.flow, self.relaxation
        caps, wanted = self.caps[:], flow.rules.old[:]
        for row in relaxation.rows:
            caps[row] = floor(values[row] + TOLERANCE)
        for column in relaxation.listed:
            wanted[column] = ceil(values[column] - TOLERANCE)
        rows = self._new_components(self.caps, relaxation.rows, values)[: flow.size]
        full = self._new_components(self.caps, [], values)[flow.size :]
        asked = self._new_components(flow.rules.old, relaxation.listed, values)[flow.size :]
        _, too_small, unfilled = flow.bottlenecks(wanted, caps)
        goal = self._sharpened(too_small, rows + full)
        budget = self._sharpened(unfilled, rows + asked)
        found = [(goal, True), *((part, False) for part in self._parts(budget))]
        broken = [key for key in found if key not in self.learnt and self._breaks(values, *key)]
        for lines, is_goal in broken:
            self._add(lines, is_goal)
        return bool(broken)

    def _new_components(self, counts: list[int], lines: list[int], values: Floats) -> list[float]:
        """What `counts` add, but `values` in the `lines`.

        Those lean away from their bounds, which settles a tie in the way that lasts if they move.
        """
        old = self.flow.rules.old
        new: list[float] = list(map(int.__sub__, counts, old))
        for line in lines:
            new[line] = min(values[line] + TOLERANCE, self.caps[line] - TOLERANCE) - old[line]
        return new

    def _sharpened(self, cut: int, new: list[float]) -> int:
        """The flow saw rounded counts. So choose the best columns for its rows, then the rows.

        With one side fixed, each line of the other adds a term of its own to how far the `new`
        components break the bottleneck. Each takes the larger, so neither pass breaks it less.
        """
        size, slots, others = self.flow.size, self.flow.open, self.rows & ~cut
        columns = range(size, 2 * size)
        filled = bitset([n for n in columns if new[n] >= (slots[n] & others).bit_count()])
        return filled | bitset([n for n in range(size) if new[n] < (slots[n] & filled).bit_count()])

    def _parts(self, lines: int) -> list[int]:
        """Those that no open slot joins. Each is a budget by itself."""
        parts = []
        while lines & self.rows:
            part = joined = lines & -lines
            while joined:
                lines ^= joined
                joined = lines & union([self.flow.open[line] for line in members(joined)])
                part |= joined
            parts.append(part)
        return parts

    def _breaks(self, values: Floats, lines: int, is_goal: bool) -> bool:
        return excess(*self._stated(lines, is_goal), values) > 10 * TOLERANCE

    def _add(self, lines: int, is_goal: bool) -> None:
        constraint = self.relaxation.add_constraint(*self._stated(lines, is_goal))
        self.learnt[lines, is_goal] = constraint
        self.monitor.proof_log.add_bottleneck(self.relaxation, constraint, lines, is_goal)

    def _stated(self, lines: int, is_goal: bool) -> tuple[Terms, int]:
        """A line that is no variable is taken at its cap or its old count, whichever is safe."""
        relaxation, old = self.relaxation, self.flow.rules.old
        terms = {row: -1 for row in relaxation.rows if lines >> row & 1}
        limit = 0
        for row in members(lines & self.rows):
            limit += (0 if row in terms else self.caps[row]) - old[row]
        for column in members(lines & self.columns):
            limit += (self.flow.open[column] & ~lines).bit_count()
        if is_goal:
            terms[relaxation.total] = 1
            for column in members(self.columns):
                limit += old[column] if lines >> column & 1 else self.caps[column]
        else:
            for column in [n for n in relaxation.listed if lines >> n & 1]:
                terms[column] = 1
                limit += old[column]
        return terms, limit
