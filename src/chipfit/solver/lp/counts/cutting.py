"""Branch and cut: the relaxation over counts learns bottlenecks, and cuts at its root."""

from __future__ import annotations

from collections.abc import Generator, Iterator

from chipfit.solver.lp.branching import BranchAndBound
from chipfit.solver.lp.counts.bottlenecks import Bottlenecks
from chipfit.solver.lp.counts.relaxation import CountRelaxation, appeal
from chipfit.solver.lp.counts.simplex import TableauSimplex
from chipfit.solver.lp.counts.tableau import Tableau
from chipfit.solver.lp.engine import is_fraction
from chipfit.solver.relaxation import Numbers
from chipfit.solver.task import Task
from chipfit.solver.tuning import (
    EVEN_LINES,
    FIRST_CUTS,
    LATE_CUTS,
    MOST_SKIPPED,
    PRIMES,
    ROUNDS_OF_CUTS,
    TREE_PATIENCE,
)


class BranchAndCut(BranchAndBound):
    """Caps only fall, so all that is learnt stays true.

    Once it has branched beyond its patience, it `is_long`. It then starts again with more cuts
    and a lower aim, and goes on in a batch if it can.
    """

    relaxation: CountRelaxation

    def __init__(self, task: Task) -> None:
        relaxation = CountRelaxation(task.flow.rules, task.caps, task.buses)
        self.bottlenecks = Bottlenecks(relaxation, task.flow, task.caps, task.watch)
        self.rounds = 0
        self.is_long = self.has_batch = False
        self.branching_work = 0  # under all bounds so far
        super().__init__(task, TableauSimplex(relaxation))

    def strengthen_root(self) -> Generator[int, None, bool]:
        """Add bottlenecks and cuts until they give a lower bound or run out."""
        if self.task.caps != self.bottlenecks.caps:
            self.bottlenecks.tighten(self.task.caps)
            self.rounds = 0
        self.watch.ledger.visit(1)
        while (solution := (yield from self.solve(self.root, 0))) and solution.values:
            if (yield from self._learn(solution.values)):
                continue
            if self.rounds == ROUNDS_OF_CUTS:
                self._lower_the_aim()
                return True
            rows = self.engine.fractional_rows()
            is_cut = self._add_cuts(rows, solution.values)
            self.rounds = self.rounds + 1 if is_cut else ROUNDS_OF_CUTS
            yield len(rows) * len(solution.values)
        return False

    def advance(self) -> Iterator[int]:
        if self.is_long:
            batch = yield from self._batch()
            yield from batch or super().advance()
        elif self.branching_work < TREE_PATIENCE:
            for work in super().advance():
                self.branching_work += work
                yield work
        else:
            self.is_long, self.rounds = True, 0
            yield from self.plant()

    def repair(self, values: Numbers) -> Generator[int, None, bool]:
        """Below the root, nodes are many and cheap, so only whole counts are worth a flow."""
        if any(is_fraction(values[column]) for column in self.relaxation.listed):
            return False
        return (yield from self._learn(values))

    def choose_column(self, parts: Numbers) -> int:
        sways = self.engine.sways({n: part for n, part in parts.items() if is_fraction(part)})
        return max(parts, key=lambda n: appeal(parts[n], sways.get(n, 1)))

    def _batch(self) -> Generator[int, None, Iterator[int] | None]:
        """Steps that close the waiting cases many at a time, if that can be done."""
        numpy = self.task.accelerators.get("numpy")
        if not (numpy and isinstance(self.root, Tableau)):
            return None
        self.has_batch = True
        batch = yield from numpy.start(self, self.root)
        self.has_batch = bool(batch)
        return batch.steps() if batch else None

    def _learn(self, values: Numbers) -> Generator[int, None, bool]:
        """Returns whether a new bottleneck keeps a layout from reaching the bound."""
        yield from self.try_the_flow(values)
        return self.bottlenecks.learn({**values, self.relaxation.total: self.target()})

    def _lower_the_aim(self) -> None:
        """If the best layout is near, one tree shows that no total with these caps beats it.

        By now that layout is usually the best, so each tree for a higher total would be wasted.
        """
        aim = max(self.relaxation.rules.least_total(self.task.caps), self.gap.least)
        if self.is_long and self.gap.bound - aim <= MOST_SKIPPED:
            self.aim = aim

    def _add_cuts(self, rows: list[Numbers], values: Numbers) -> bool:
        from chipfit.solver.lp.counts.gomory import gomory_cuts

        most_divisor, least_depth = LATE_CUTS if self.is_long else FIRST_CUTS
        found = gomory_cuts(self.relaxation, rows, values, most_divisor)
        if len(self.task.caps) > EVEN_LINES:
            from chipfit.solver.lp.counts.modular import modular_cuts

            for prime in PRIMES:
                self.watch.tick()
                found += modular_cuts(self.relaxation, values, prime)
        cuts = {tuple(cut.terms.items()): cut for cut in found if cut.depth > least_depth}
        for cut in cuts.values():
            constraint = self.relaxation.add(cut.terms, cut.limit)
            self.watch.journal.cut(self.relaxation, constraint, cut.weights, cut.divisor)
        return bool(cuts)
