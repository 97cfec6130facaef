"""Branch and bound on the counts of the listed columns, by the linear relaxation."""

from __future__ import annotations

from chipfit.solver.flow.layout import Flow
from chipfit.solver.lp.relaxation import SCALE, Relaxation
from chipfit.solver.rules import Buses
from chipfit.solver.watch import Watch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.lp.engine import EngineMaker


class Search:
    """Looks, depth first, for a layout under the caps that obeys the buses and reaches a target.

    Floats only choose where to look. A node is closed by multipliers summed in integers, or by a
    flow once its listed columns are all fixed. `most` bounds the total in all that is closed.
    """

    def __init__(
        self, flow: Flow, caps: list[int], buses: Buses, watch: Watch, make_engine: EngineMaker
    ) -> None:
        self.flow = flow
        self.watch = watch
        self.lines = len(caps)
        self.listed = sorted(set().union(*buses.values()))
        self.relaxation = Relaxation(flow, caps, buses)
        self.lower, self.upper = self.relaxation.lower, self.relaxation.upper
        self.engine = make_engine(self.relaxation, watch.tick)
        self.waiting: list[tuple[list[int], list[int]]] = []  # the lines' bounds in other cases
        self.target = self.most = 0

    def begin(self, caps: list[int], target: int) -> None:
        """Start again from the root. The engine keeps its basis."""
        self.waiting = []
        self.lower[: self.lines], self.upper[: self.lines] = self.flow.rules.old, caps
        self.target, self.most = target, self.flow.rules.old_total - 1

    def step(self) -> int | None:
        """Visit one node. At the end, return `most`: if it is the target, the flow has a layout."""
        if split := self._visit():
            column, count = split
            lower, upper = self.lower[: self.lines], self.upper[: self.lines]
            upper[column] = count
            self.waiting.append((lower, upper))
            self.lower[column] = count + 1
            self.watch.journal.branch(column, count)
        elif self.waiting and self.most < self.target:
            self.lower[: self.lines], self.upper[: self.lines] = self.waiting.pop()
            self.watch.journal.backtrack()
        else:
            return self.most
        return None

    def _visit(self) -> tuple[int, int] | None:
        """Close this node, or return a column and the count above which to split it."""
        values, multipliers = self.engine.solve()
        if values is None:
            if self.relaxation.prove(multipliers, 0) < 0:
                self.watch.journal.by_multipliers(self.relaxation, multipliers, 0)
                return None
            values, multipliers = list(map(float, self.lower)), [0.0] * len(multipliers)
        bound = self.relaxation.prove(multipliers, SCALE)
        if bound < self.target * SCALE:
            self.most = max(self.most, bound // SCALE)
            self.watch.journal.by_multipliers(self.relaxation, multipliers, SCALE)
            return None
        counts = {n: min(self.upper[n], max(self.lower[n], values[n])) for n in self.listed}
        if self._round(counts):
            return None
        unfixed = [column for column in self.listed if self.lower[column] < self.upper[column]]
        if not unfixed:
            self.watch.journal.by_fixed_columns(self.upper, self.listed)
            return None
        column = self._choose_column(unfixed, counts)
        return column, min(int(counts[column]), self.upper[column] - 1)

    def _round(self, counts: dict[int, float]) -> bool:
        """Whether a flow reaches the target with the listed columns at about these counts."""
        wanted = self.flow.rules.old[:]
        for column, count in counts.items():
            wanted[column] = round(count)
        total = self.flow.fit(wanted, self.upper[: self.lines])
        self.watch.offer(self.flow)
        if total is not None:
            self.most = max(self.most, total)
        return self.most >= self.target

    def _choose_column(self, unfixed: list[int], counts: dict[int, float]) -> int:
        """The column whose count is farthest from whole, weighted by the buses that need it."""
        needed = [0] * self.lines
        for bus in self.flow.rules.at_risk(self.lower, self.upper).values():
            for column in bus:
                needed[column] += 1
        return max(unfixed, key=lambda n: abs(counts[n] - round(counts[n])) * (needed[n] + 0.1))
