"""Branch and cut: the relaxation over counts learns bottlenecks, and cuts at its root."""

from __future__ import annotations

from collections.abc import Generator, Iterator

from chipfit.solver.lp.branch_and_bound import BranchAndBound
from chipfit.solver.lp.counts.bottlenecks import Bottlenecks
from chipfit.solver.lp.counts.relaxation import CountRelaxation, branching_score
from chipfit.solver.lp.counts.simplex import TableauSimplex
from chipfit.solver.lp.counts.tableau import Tableau
from chipfit.solver.lp.engine import is_fraction
from chipfit.solver.relaxation import Floats
from chipfit.solver.task import Task
from chipfit.solver.tuning import (
    FIRST_CUTS,
    LATE_CUTS,
    MAX_CUT_ROUNDS,
    MAX_LINES_WITHOUT_MODULAR_CUTS,
    MAX_SKIPPED_TOTALS,
    PRIMES,
    TREE_HALF_LIFE,
)


class BranchAndCut(BranchAndBound):
    """Caps only fall, so all that is learnt stays true.

    Once it has branched beyond its patience, it `is_long`. It then starts again with more cuts
    and a lower aim, and goes on in a batch if it can.
    """

    relaxation: CountRelaxation

    def __init__(self, task: Task) -> None:
        relaxation = CountRelaxation(task.flow.rules, task.caps, task.buses)
        self.bottlenecks = Bottlenecks(relaxation, task.flow, task.caps, task.monitor)
        self.rounds = 0
        self.is_long = self.has_batch = False
        self.branching_work = 0  # under all bounds so far
        super().__init__(task, TableauSimplex(relaxation))

    def strengthen_root(self) -> Generator[int, None, bool]:
        """Add bottlenecks and cuts until they give a lower bound or run out."""
        if self.task.caps != self.bottlenecks.caps:
            self.bottlenecks.tighten(self.task.caps)
            self.rounds = 0
        self.monitor.statistics.add_nodes(1)
        while (solution := (yield from self.solve(self.root, 0))) and solution.values:
            if (yield from self._learn(solution.values)):
                continue
            if self.rounds == MAX_CUT_ROUNDS:
                self._lower_the_aim()
                return True
            rows = self.engine.fractional_rows()
            is_cut = self._add_cuts(rows, solution.values)
            self.rounds = self.rounds + 1 if is_cut else MAX_CUT_ROUNDS
            yield len(rows) * len(solution.values)
        return False

    def advance(self) -> Iterator[int]:
        if self.is_long:
            batch = yield from self._batch()
            yield from batch or super().advance()
        elif self.branching_work < TREE_HALF_LIFE:
            for work in super().advance():
                self.branching_work += work
                yield work
        else:
            self.is_long, self.rounds = True, 0
            yield from self.start_tree()

    def round_and_separate(self, values: Floats) -> Generator[int, None, bool]:
        """Below the root, nodes are many and cheap, so only whole counts are worth a flow."""
        if any(is_fraction(values[column]) for column in self.relaxation.listed):
            return False
        return (yield from self._learn(values))

    def choose_column(self, parts: Floats) -> int:
        sensitivities = self.engine.sensitivities(
            {n: part for n, part in parts.items() if is_fraction(part)}
        )
        return max(parts, key=lambda n: branching_score(parts[n], sensitivities.get(n, 1)))

    def _batch(self) -> Generator[int, None, Iterator[int] | None]:
        """Steps that close the waiting cases many at a time, if that can be done."""
        numpy = self.task.accelerators.get("numpy")
        if not (numpy and isinstance(self.root, Tableau)):
            return None
        self.has_batch = True
        batch = yield from numpy.start(self, self.root)
        self.has_batch = bool(batch)
        return batch.steps() if batch else None

    def _learn(self, values: Floats) -> Generator[int, None, bool]:
        """Returns whether a new bottleneck keeps a layout from reaching the bound."""
        yield from self.round_with_flow(values)
        return self.bottlenecks.learn({**values, self.relaxation.total: self.target()})

    def _lower_the_aim(self) -> None:
        """If the best layout is near, one tree shows that no total with these caps beats it.

        By now that layout is usually the best, so each tree for a higher total would be wasted.
        """
        aim = max(self.relaxation.rules.min_total_for(self.task.caps), self.gap.cutoff)
        if self.is_long and self.gap.upper_bound - aim <= MAX_SKIPPED_TOTALS:
            self.aim = aim

    def _add_cuts(self, rows: list[Floats], values: Floats) -> bool:
        from chipfit.solver.lp.counts.gomory import gomory_cuts

        most_divisor, least_depth = LATE_CUTS if self.is_long else FIRST_CUTS
        found = gomory_cuts(self.relaxation, rows, values, most_divisor)
        if len(self.task.caps) > MAX_LINES_WITHOUT_MODULAR_CUTS:
            from chipfit.solver.lp.counts.modular import modular_cuts

            for prime in PRIMES:
                self.monitor.tick()
                found += modular_cuts(self.relaxation, values, prime)
        cuts = {tuple(cut.terms.items()): cut for cut in found if cut.depth > least_depth}
        for cut in cuts.values():
            constraint = self.relaxation.add_constraint(cut.terms, cut.limit)
            self.monitor.proof_log.add_cut(self.relaxation, constraint, cut.weights, cut.divisor)
        return bool(cuts)
