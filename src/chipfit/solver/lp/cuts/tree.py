"""Branch and cut whose root adds cuts for as long as they move the relaxation.

A block is a small group of rows, with the columns that they list, that shares no line with another
block. On a large chip with many blocks, the relaxation overestimates each block a little, and
branching would have to correct that in all of them at once. So the root is cut until it is nearly
exact. The tree then serves mostly to dive from the root's solution to a layout.

The methods that take time are generators, which yield the work that they do.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator

from chipfit.solver.lp.branch_and_bound import BranchAndBound
from chipfit.solver.lp.counts.branch_and_cut import BranchAndCut
from chipfit.solver.lp.cuts.lagrangian import LagrangianCuts
from chipfit.solver.lp.cuts.relaxation import ExtendedRelaxation
from chipfit.solver.lp.cuts.separation import sparse_cuts
from chipfit.solver.lp.engine import Solution, SolveSteps, is_fraction
from chipfit.solver.lp.highs import Highs
from chipfit.solver.relaxation import Floats
from chipfit.solver.task import Task
from chipfit.solver.tuning import (
    FIRST_RESTART_LEAVES,
    MAX_SLACK_ROUNDS,
    MIN_CUT_PROGRESS,
    RESTART_GROWTH,
    STALL_ROUNDS,
)


class CuttingPlaneTree(BranchAndCut):
    """Branch and cut on HiGHS, with a cutting-plane loop at the root and with restarts.

    A dive that goes wrong early is slow to recover by backtracking. So the tree starts again after
    a number of leaves that grows each time, which keeps the search complete.

    Attributes:
        slack_rounds: For each cut in the relaxation, the number of rounds since it was last tight.
        cuts_made: The number of cuts so far, including those that were dropped again.
        leaf_limit: The number of leaves after which the tree starts again.
        leaves: The number of nodes that the current tree has pruned.
        last_block: The block of the last column that was branched on.
    """

    relaxation: ExtendedRelaxation
    engine: Highs

    def __init__(self, task: Task, engine: Highs) -> None:
        super().__init__(task, engine)
        self.lagrangian_cuts = LagrangianCuts(self.relaxation)
        self.slack_rounds: dict[int, int] = {}
        self.cuts_made = 0
        self.leaf_limit: float = FIRST_RESTART_LEAVES
        self.leaves = 0
        self.last_block: int | None = None

    def strengthen_root(self) -> Generator[int, None, bool]:
        """Add bottlenecks and both kinds of cut until the root is pruned or they run out.

        Return whether the root is still open. Bottlenecks are the Benders cuts that describe the
        grid. Lagrangian cuts cost most, so they wait until the Gomory cuts have stalled.
        """
        if self.task.caps != self.bottlenecks.caps:
            self.bottlenecks.tighten(self.task.caps)
            self.relaxation.tighten(self.task.caps)
        self.monitor.statistics.add_nodes(1)
        self.leaves = 0
        has_stalled = False
        while True:
            solution = yield from self.solve_or_prune(basis=None, engine_target=0)
            if not (solution and solution.values):
                return False
            if (yield from self.separate_bottlenecks(solution.values)):
                has_stalled = False
            elif not has_stalled:
                if not (yield from self._add_gomory_cuts(solution.values)):
                    return False
                has_stalled = True
            elif (yield from self._add_lagrangian_cuts(solution)):
                has_stalled = False
            else:
                self._drop_slack_cuts(max_rounds=1)
                self._offer_to_tabu_search(solution.values)
                return True

    def advance(self) -> Iterator[int]:
        """Visit one node, or start again if the tree has reached its limit."""
        if self.leaves < self.leaf_limit:
            branches = self.branches
            yield from BranchAndBound.advance(self)
            if self.branches == branches:  # The node was pruned.
                self.leaves += 1
        else:
            self.leaf_limit *= RESTART_GROWTH
            yield from self.start_tree()

    def choose_column(self, fractional_parts: Floats) -> int:
        """Return the most fractional column of the last branch's block, or else of any block.

        Finishing one block before the next puts a wrong choice close to the leaf that it causes.
        After a restart, the tree thus begins with the block in which it last failed.
        """
        block_of = self.relaxation.block_of

        def score(column: int) -> tuple[bool, float]:
            part = fractional_parts[column]
            stays_in_block = is_fraction(part) and block_of.get(column) == self.last_block
            return stays_in_block, min(part, 1 - part)

        column = max(fractional_parts, key=score)
        self.last_block = block_of.get(column)
        return column

    def solve_relaxation(self, basis: object, target: int) -> SolveSteps:
        """Solve with HiGHS. If it fails, this search ends, and the others go on without it."""
        return self.engine.solve(basis, target)

    def _add_gomory_cuts(self, values: Floats) -> Generator[int, None, bool]:
        """Add rounds of cuts until they run out or stall. Return whether the root is still open.

        Progress is a fall of the total, or a rise in `picks`, the sum of the listed columns'
        counts. A rise shows that the cuts are using up the spare room, so that the total will fall.
        """
        relaxation = self.relaxation
        totals: list[float] = []
        picks: list[float] = []
        while True:
            totals.append(values[relaxation.total_index])
            picks.append(sum([values[column] for column in relaxation.listed]))
            if len(totals) > STALL_ROUNDS:
                fall = totals[-1 - STALL_ROUNDS] - totals[-1]
                rise = picks[-1] - picks[-1 - STALL_ROUNDS]
                if max(fall, rise) < MIN_CUT_PROGRESS:
                    return True
            cuts, work = sparse_cuts(relaxation, self.engine, values)
            if cuts:
                self._drop_slack_cuts(MAX_SLACK_ROUNDS)
            for cut in cuts:
                constraint = self._add_cut(cut.terms, cut.limit)
                self.monitor.proof_log.add_cut(relaxation, constraint, cut.weights, cut.divisor)
            yield work
            if not cuts:
                return True
            solution = yield from self.solve_or_prune(basis=None, engine_target=0)
            if not (solution and solution.values):
                return False
            values = solution.values

    def _add_lagrangian_cuts(self, solution: Solution) -> Generator[int, None, bool]:
        """Add the Lagrangian cuts that `solution` violates, and return whether there were any."""
        trees = yield from self.lagrangian_cuts.separate(solution)
        for tree in trees:
            constraint = self._add_cut(tree.terms(), tree.limit)
            self.monitor.proof_log.add_lagrangian_cut(self.relaxation, constraint, tree.nodes)
        return bool(trees)

    def _add_cut(self, terms: dict[int, int], limit: int) -> int:
        """Add a cut to the relaxation, and return its number."""
        constraint = self.relaxation.add_constraint(terms, limit)
        self.slack_rounds[constraint] = 0
        self.cuts_made += 1
        return constraint

    def _drop_slack_cuts(self, max_rounds: int) -> None:
        """Count one more round, and remove each cut that has been slack for `max_rounds`."""
        slack = self.engine.slack_constraints()
        for cut, rounds in self.slack_rounds.items():
            self.slack_rounds[cut] = rounds + 1 if cut in slack else 0
        dropped = {cut for cut, rounds in self.slack_rounds.items() if rounds >= max_rounds}
        self.engine.remove_constraints(dropped)
        for cut in dropped:
            del self.slack_rounds[cut]

    def _offer_to_tabu_search(self, values: Floats) -> None:
        """Let the tabu search start again from the root's rounded counts."""
        counts = self.relaxation.rules.old[:]
        for column in self.relaxation.listed:
            counts[column] = round(values[column])
        self.task.rounded_counts = counts
