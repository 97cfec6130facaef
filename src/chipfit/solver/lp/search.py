"""Branch and bound on the counts of the listed columns, by the linear relaxation."""

from __future__ import annotations

from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.lp.bottlenecks import Bottlenecks
from chipfit.solver.lp.engine import TOLERANCE, Solution
from chipfit.solver.lp.relaxation import Numbers, Relaxation, scaled
from chipfit.solver.rules import Buses
from chipfit.solver.watch import Watch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from chipfit.solver.lp.engine import EngineMaker
    from chipfit.solver.turns import Steps

ROUNDS_OF_CUTS = 8


class Search:
    """Looks, depth first, for a layout under the caps that obeys the buses and reaches the bound.

    Floats only choose where to look. A node is closed by multipliers summed in integers, or by a
    flow once its listed columns are all fixed. Caps only fall, so all that is learnt stays true.
    """

    def __init__(
        self,
        flow: Flow,
        caps: list[int],
        buses: Buses,
        gap: Gap,
        watch: Watch,
        make_engine: EngineMaker,
    ) -> None:
        self.flow = flow
        self.gap = gap
        self.watch = watch
        self.relaxation = Relaxation(flow.rules, caps, buses)
        self.bottlenecks = Bottlenecks(self.relaxation, flow, caps, watch)
        self.engine = make_engine(self.relaxation, watch.tick)
        self.root: object = None  # its basis
        self.rounds = 0

    def strengthen_root(self, caps: list[int]) -> Generator[int, None, int]:
        """Add bottlenecks and cuts until they give a lower bound or run out. Returns the bound."""
        self._enter(self.flow.rules.old, caps)
        if caps != self.bottlenecks.caps:
            self.bottlenecks.tighten(caps)
            self.rounds = 0
        while True:
            solution, most = self._solve(self.root, 0)
            self.root = solution.basis
            yield solution.work
            if most < self.gap.bound:
                return most
            values = self._values(solution)
            if (yield from self._try_the_flow(values)):
                continue
            if self.rounds == ROUNDS_OF_CUTS:
                return most
            self.rounds = self.rounds + 1 if self._add_cuts(values) else ROUNDS_OF_CUTS
            yield len(values) ** 2

    def branch(self, caps: list[int]) -> Steps:
        """Close every case, unless one of them closes the gap."""
        waiting = [(self.flow.rules.old, caps, self.root)]
        while True:
            lower, upper, basis = waiting.pop()
            self._enter(lower, upper)
            if split := (yield from self._visit(basis)):
                column, count, basis = split
                waiting.append((lower, _with(upper, column, count), basis))
                waiting.append((_with(lower, column, count + 1), upper, basis))
                self.watch.journal.branch(column, count)
            elif waiting:
                self.watch.journal.backtrack()
            else:
                return self.gap.bound - 1

    def _enter(self, lower: list[int], upper: list[int]) -> None:
        self.relaxation.lower[: len(lower)] = lower
        self.relaxation.upper[: len(upper)] = upper

    def _add_cuts(self, values: Numbers) -> bool:
        from chipfit.solver.lp.gomory import deep_cuts

        cuts = deep_cuts(self.relaxation, self.engine.fractional_rows(), values)
        for cut in cuts:
            constraint = self.relaxation.add(cut.terms, cut.limit)
            self.watch.journal.cut(self.relaxation, constraint, cut.weights, cut.divisor)
        return bool(cuts)

    def _visit(self, basis: object) -> Generator[int, None, tuple[int, int, object] | None]:
        """Close this node, or return a column, the count above which to split it, and a basis."""
        lower, upper, listed = self.relaxation.lower, self.relaxation.upper, self.relaxation.listed
        while True:
            solution, most = self._solve(basis, self.gap.bound)
            basis = solution.basis
            yield solution.work
            if most < self.gap.bound:
                return None
            values = self._values(solution)
            parts = {n: values[n] % 1 for n in listed if lower[n] < upper[n]}
            is_whole = not any(TOLERANCE < part < 1 - TOLERANCE for part in parts.values())
            if not (is_whole and (yield from self._try_the_flow(values))):
                break
        if not parts:
            self.watch.journal.by_fixed_columns(upper, listed)
            return None
        column = self._choose_column(parts)
        return column, min(int(values[column]), upper[column] - 1), basis

    def _solve(self, basis: object, target: int) -> tuple[Solution, int]:
        """With a proven bound on the total in this node."""
        solution = self.engine.solve(basis, target)
        if solution.values and solution.values[self.relaxation.total] > self.gap.bound - TOLERANCE:
            return solution, self.gap.bound
        weights = scaled(solution.multipliers)
        most = self.relaxation.bound(weights)
        if most < self.gap.bound:
            self.watch.journal.by_multipliers(self.relaxation, weights)
        elif basis and not solution.values:  # rounding errors have piled up
            return self._solve(None, target)
        return solution, most

    def _values(self, solution: Solution) -> Numbers:
        """Within the ranges, whatever the engine said."""
        lower, upper = self.relaxation.lower, self.relaxation.upper
        values = solution.values or dict.fromkeys(self.relaxation.counts, 0)
        return {n: min(upper[n], max(lower[n], values[n])) for n in self.relaxation.counts}

    def _try_the_flow(self, values: Numbers) -> Generator[int, None, bool]:
        """Fill the chip at about these counts. Returns whether a bottleneck stands in the way."""
        wanted = self.flow.rules.old[:]
        for column in self.relaxation.listed:
            wanted[column] = round(values[column])
        self.flow.fit(wanted, self.bottlenecks.caps)
        self.gap.offer(self.flow)
        yield 3 * self.flow.work()
        return self.bottlenecks.learn(values | {self.relaxation.total: self.gap.bound})

    def _choose_column(self, parts: Numbers) -> int:
        """The column that is farthest from whole for its sway: to mend it moves the rest most."""
        sways = self.engine.sways(parts)
        return max(parts, key=lambda n: parts[n] * (1 - parts[n]) / sways.get(n, 1))


def _with(counts: list[int], line: int, count: int) -> list[int]:
    return [*counts[:line], count, *counts[line + 1 :]]
