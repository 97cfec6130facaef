"""Branch and cut on the relaxation over counts.

A *count* is the number of components in a line, and a *cap* is an upper limit on it. The *listed*
columns are those on some row's bus.

Two kinds of constraint are added. Bottlenecks (Benders cuts from a flow) describe the grid, and are
separated at the root and wherever the listed columns' counts are integers. Chvátal-Gomory cuts are
made only at the root. Caps only fall as the upper bound on the total does, so a later tree has
fewer layouts, and every constraint stays valid in it.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator

from chipfit.solver.lp.branch_and_bound import BranchAndBound
from chipfit.solver.lp.counts.bottlenecks import Bottlenecks
from chipfit.solver.lp.counts.relaxation import CountRelaxation, branching_score
from chipfit.solver.lp.counts.tableau import Tableau
from chipfit.solver.lp.engine import Engine, is_fraction
from chipfit.solver.relaxation import Floats
from chipfit.solver.task import Task
from chipfit.solver.tuning import (
    FIRST_CUTS,
    LATE_CUTS,
    MAX_CUT_ROUNDS,
    MAX_SKIPPED_TOTALS,
    MAX_SMALL_LINES,
    PRIMES,
    TREE_HALF_LIFE,
)


class BranchAndCut(BranchAndBound):
    """Branch and bound over counts, with bottlenecks, cuts at the root, and one restart.

    The restart comes once branching has taken `TREE_HALF_LIFE` work. From then on the search
    accepts weaker cuts, may lower its target, and hands its nodes to the batch, which pivots many
    at once in NumPy, if that can be loaded.
    """

    relaxation: CountRelaxation

    def __init__(self, task: Task, engine: Engine) -> None:
        super().__init__(task, engine)
        self.bottlenecks = Bottlenecks(self.relaxation, task.flow, task.caps, task.monitor)
        self.cut_rounds = 0  # since the caps last changed, or since the restart
        self.has_restarted = False
        self.has_batch = False  # the batch is loading or running
        self.branching_work = 0  # in all trees before the restart

    def strengthen_root(self) -> Generator[int, None, bool]:
        """Add bottlenecks and cuts until the root is pruned or no more are found.

        Return whether the root is still open. Cuts also stop after `MAX_CUT_ROUNDS` rounds.
        """
        if self.task.caps != self.bottlenecks.caps:
            self.bottlenecks.tighten(self.task.caps)
            self.cut_rounds = 0
        self.monitor.statistics.add_nodes(1)
        while True:
            # An engine target of 0 keeps the engine from stopping before the optimum.
            solution = yield from self.solve_or_prune(self.root_basis, 0)
            if not (solution and solution.values):
                return False
            if (yield from self.separate_bottlenecks(solution.values)):
                continue
            if self.cut_rounds == MAX_CUT_ROUNDS:
                self._lower_target()
                return True
            rows = self.engine.fractional_rows()
            if self._add_cuts(rows, solution.values):
                self.cut_rounds += 1
            else:
                self.cut_rounds = MAX_CUT_ROUNDS
            yield len(rows) * len(solution.values)

    def advance(self) -> Iterator[int]:
        """Visit one node, restart, or let the batch search all the open nodes."""
        if self.has_restarted:
            batch_steps = yield from self._start_batch()
            yield from batch_steps or super().advance()
        elif self.branching_work < TREE_HALF_LIFE:
            for work in super().advance():
                self.branching_work += work
                yield work
        else:
            self.has_restarted = True
            self.cut_rounds = 0
            yield from self.start_tree()

    def round_and_separate(self, values: Floats) -> Generator[int, None, bool]:
        """Run the flow if the listed columns are integers. Return whether it added a bottleneck.

        Below the root, nodes are many and cheap, so fractional counts are not worth a flow.
        """
        if any(is_fraction(values[column]) for column in self.relaxation.listed):
            return False
        return (yield from self.separate_bottlenecks(values))

    def choose_column(self, fractional_parts: Floats) -> int:
        """Return the column with the highest `branching_score`."""
        fractional = {n: part for n, part in fractional_parts.items() if is_fraction(part)}
        sensitivities = self.engine.sensitivities(fractional)
        return max(
            fractional_parts,
            key=lambda n: branching_score(fractional_parts[n], sensitivities.get(n, 1)),
        )

    def _start_batch(self) -> Generator[int, None, Iterator[int] | None]:
        """Load the batch and return its steps, or return None if it cannot be used.

        The batch needs NumPy, and a root that the built-in simplex has solved.
        """
        numpy = self.task.accelerators.get("numpy")
        if not (numpy and isinstance(self.root_basis, Tableau)):
            return None
        self.has_batch = True
        batch = yield from numpy.start(self, self.root_basis)
        self.has_batch = bool(batch)
        return batch.steps() if batch else None

    def separate_bottlenecks(self, values: Floats) -> Generator[int, None, bool]:
        """Try for a layout at `values`, and add the bottlenecks that `values` violate.

        The total is taken to be the target. Return whether any were added.
        """
        yield from self.round_with_flow(values)
        return self.bottlenecks.separate({**values, self.relaxation.total_index: self.target()})

    def _lower_target(self) -> None:
        """After the restart, look for any total with these caps that beats the incumbent.

        By then the incumbent is usually optimal, so a tree for each higher total would be wasted.
        The target falls only if it stays near the upper bound, or the tree would grow too large.
        """
        target = max(self.relaxation.rules.min_total_for(self.task.caps), self.gap.cutoff)
        if self.has_restarted and self.gap.upper_bound - target <= MAX_SKIPPED_TOTALS:
            self.min_target = target

    def _add_cuts(self, fractional_rows: list[Floats], values: Floats) -> bool:
        """Add one round of cuts that `values` violate, and return whether there were any."""
        from chipfit.solver.lp.counts.gomory import gomory_cuts

        max_divisor, min_efficacy = LATE_CUTS if self.has_restarted else FIRST_CUTS
        found = gomory_cuts(self.relaxation, fractional_rows, values, max_divisor)
        if len(self.task.caps) > MAX_SMALL_LINES:
            from chipfit.solver.lp.counts.modular import modular_cuts

            for prime in PRIMES:
                self.monitor.tick()
                found += modular_cuts(self.relaxation, values, prime)
        distinct = {tuple(cut.terms.items()): cut for cut in found if cut.efficacy > min_efficacy}
        for cut in distinct.values():
            constraint = self.relaxation.add_constraint(cut.terms, cut.limit)
            self.monitor.proof_log.add_cut(self.relaxation, constraint, cut.weights, cut.divisor)
        return bool(distinct)
