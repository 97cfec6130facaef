"""LP-based branch and bound on the counts of the listed columns (the columns on some bus).

A *count* is the number of components in a line; the lines are rows 0 to N - 1, and then columns N
to 2N - 1. A row's *bus* limits its count to the sum of the counts of the columns that it lists.

The search works with either linear relaxation, over counts or over slots. It never branches on
slots: once the listed columns are fixed, each bus is only a cap (an upper limit) on its row, and a
maximum flow finds the best layout.

Floats only choose where to look. A node is pruned either by that flow, or by a safe bound, which is
computed in integers from the engine's rounded multipliers (Neumaier and Shcherbina, 2004).

The methods that take time are generators, which yield their work (counted effort). The `gap` holds
the incumbent and the upper bound on the total. It is open while a better layout may exist, and its
cutoff is the incumbent's total + 1.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator

from chipfit.solver.bounds import BySearch, SearchSteps
from chipfit.solver.lp.engine import TOLERANCE, Engine, EngineError, Solution, SolveSteps
from chipfit.solver.relaxation import Floats, Relaxation
from chipfit.solver.task import Task
from chipfit.solver.tuning import FLOW_WORK_PER_LINE


class ByTree(BySearch):
    """A bound proven by pruning every node of a relaxation's tree. The proof log has the tree."""

    def __init__(self, max_total: int, relaxation: Relaxation) -> None:
        super().__init__(max_total, relaxation.rows)
        self.relaxation = relaxation


class Node:
    """A subproblem: the layouts in which each line's count lies between `lower` and `upper`.

    `number` identifies the node in the proof log, and `basis` is the warm start for its solve.
    """

    def __init__(self, number: int, lower: list[int], upper: list[int], basis: object) -> None:
        self.number = number
        self.lower = lower
        self.upper = upper
        self.basis = basis


class BranchAndBound:
    """A depth-first search for a layout that obeys the caps and buses and reaches the upper bound.

    One object serves a series of falling upper bounds, and grows a new tree for each. A subclass
    can add constraints in `strengthen_root` and `round_and_separate`.
    """

    def __init__(self, task: Task, simplex: Engine) -> None:
        self.task = task
        self.gap = task.gap
        self.monitor = task.monitor
        self.relaxation = simplex.relaxation
        self.simplex = simplex  # the built-in engine
        self.engine = simplex  # the engine in use, which may become HiGHS
        self.root_basis: object = None
        self.is_at_root = True  # the current tree has not branched yet
        self.branches = 0  # in all trees so far
        self.open_nodes: list[Node] = []
        self.node_number = 0  # of the node that is being visited
        self.pruned_bound = -1  # bounds the total in every pruned node of the current tree
        self.min_target = 0  # the upper bound, unless a subclass lowers it

    def steps(self) -> SearchSteps:
        """Search one tree. Return the bound that it proves, or None if the gap closes first."""
        yield from self.start_tree()
        while self.open_nodes and self.gap.is_open():
            yield from self.advance()
        return ByTree(self.pruned_bound, self.relaxation) if self.gap.is_open() else None

    def start_tree(self) -> Iterator[int]:
        """Start a new tree, with the root as its only open node unless the root is pruned."""
        lower = self.relaxation.rules.old
        upper = self.task.caps
        self.monitor.proof_log.start_tree(self.relaxation)
        self.is_at_root = True
        self.open_nodes = []
        self.node_number = 0
        self.pruned_bound = -1
        self.min_target = self.gap.upper_bound
        self.set_ranges(lower, upper)
        if (yield from self.strengthen_root()):
            self.open_nodes.append(Node(0, lower, upper, self.root_basis))

    def target(self) -> int:
        """Return the total that the search looks for. A node that cannot reach it is pruned."""
        return max(self.min_target, self.gap.cutoff)

    def advance(self) -> Iterator[int]:
        """Visit the newest open node."""
        return self.visit(self.open_nodes.pop())

    def visit(self, node: Node) -> Iterator[int]:
        """Prune `node`, or add its two children to the open nodes with the up branch on top."""
        self.node_number = node.number
        self.set_ranges(node.lower, node.upper)
        branching = yield from self._prune_or_choose_branch(node.basis)
        if branching:
            column, count, basis = branching
            up_child = self.record_branch(node.number, column, count)
            raised_lower = node.lower[:]
            raised_lower[column] = count + 1
            lowered_upper = node.upper[:]
            lowered_upper[column] = count
            self.open_nodes.append(Node(up_child + 1, node.lower, lowered_upper, basis))
            self.open_nodes.append(Node(up_child, raised_lower, node.upper, basis))

    def record_branch(self, parent: int, column: int, count: int) -> int:
        """Log a branch of node number `parent`, and return the number of its up child.

        The up child has more than `count` in `column`. The down child has the next number.
        """
        self.is_at_root = False
        self.branches += 1
        # The root is node 0, and branch k makes nodes 2k and 2k + 1.
        up_child = 2 * self.branches
        self.monitor.proof_log.branch(self.relaxation, parent, column, count, up_child)
        return up_child

    def strengthen_root(self) -> Generator[int, None, bool]:
        """Add constraints at the root, and return whether it is still open. The base adds none."""
        yield 0
        return True

    def round_and_separate(self, values: Floats) -> Generator[int, None, bool]:
        """Look for a layout near `values`, and return whether that added a constraint."""
        yield from self.round_with_flow(values)
        return False

    def choose_column(self, fractional_parts: Floats) -> int:
        """Return the column to branch on, given the fractional part of each unfixed one.

        The rule is most-fractional branching, weighted by 1 + the number of buses that list the
        column and that counts within the node's ranges could break.
        """
        relaxation = self.relaxation
        importance = dict.fromkeys(relaxation.listed, 1)
        for bus in relaxation.rules.breakable_buses(relaxation.lower, relaxation.upper).values():
            for column in bus:
                importance[column] += 1

        def score(column: int) -> float:
            part = fractional_parts[column]
            return min(part, 1 - part) * importance[column]

        return max(fractional_parts, key=score)

    def solve_or_prune(
        self, basis: object, engine_target: int
    ) -> Generator[int, None, Solution | None]:
        """Solve the current node's relaxation, and return None if a safe bound prunes the node.

        Otherwise the returned solution has values within the node's ranges, whatever the engine
        reported. The engine may stop early once the total falls below `engine_target`.
        """
        relaxation = self.relaxation
        solution = yield from self.solve_relaxation(basis, engine_target)
        values = solution.values
        if self.is_at_root:
            self.root_basis = solution.basis
        reaches_target = values and relaxation.total_at(values) > self.target() - TOLERANCE
        if not reaches_target:
            weights = relaxation.integer_weights(solution.multipliers, is_solved=bool(values))
            bound = relaxation.safe_bound(weights)
            if bound < self.target():
                self.pruned_bound = max(self.pruned_bound, bound)
                self.monitor.proof_log.prune_by_weights(
                    relaxation, [(self.node_number, weights, self.pruned_bound)]
                )
                return None
            if basis and not values:  # rounding errors have piled up, so try a cold start
                return (yield from self.solve_or_prune(basis=None, engine_target=engine_target))
        solution.values = relaxation.clipped(values or dict.fromkeys(relaxation.counts, 0))
        return solution

    def round_with_flow(self, values: Floats) -> Generator[int, None, None]:
        """Round the listed columns' `values`, and let a flow try to make a layout of them."""
        rounded = {column: round(values[column]) for column in self.relaxation.listed}
        self._complete_layout(rounded, self.task.caps)
        yield FLOW_WORK_PER_LINE * len(self.task.caps)

    def set_ranges(self, lower: list[int], upper: list[int]) -> None:
        """Set the range of each line's count in the relaxation."""
        self.relaxation.lower[: len(lower)] = lower
        self.relaxation.upper[: len(upper)] = upper

    def _prune_or_choose_branch(
        self, basis: object
    ) -> Generator[int, None, tuple[int, int, object] | None]:
        """Prune the current node and return None, or else return how to branch on it.

        The result is a column, its maximum count in the down child, and both children's warm start.
        """
        lower = self.relaxation.lower
        upper = self.relaxation.upper
        self.monitor.statistics.add_nodes(1)
        while True:
            solution = yield from self.solve_or_prune(basis, self.target())
            if not (solution and solution.values):
                return None
            values = solution.values
            basis = solution.basis
            if not (yield from self.round_and_separate(values)):
                break
        unfixed = [column for column in self.relaxation.listed if lower[column] < upper[column]]
        if not unfixed:
            self._prune_by_flow()
            return None
        column = self.choose_column({column: values[column] % 1 for column in unfixed})
        return column, min(int(values[column]), upper[column] - 1), basis

    def solve_relaxation(self, basis: object, target: int) -> SolveSteps:
        """Solve with the built-in simplex until HiGHS is worth loading, and then with HiGHS.

        The switch can come in the middle of a solve. If HiGHS fails, the simplex takes over again.
        """
        highs = self.task.accelerators.get("highspy")
        if not highs:
            return (yield from self.simplex.solve(basis, target))
        if self.engine is self.simplex:
            simplex_steps = self.simplex.solve(basis, target)
            try:
                while highs.has_failed or not (
                    highs.is_forced or self.simplex.is_worth_replacing()
                ):
                    yield next(simplex_steps)
            except StopIteration as finished:
                solution: Solution = finished.value
                return solution
            highs_engine = yield from highs.start(self.relaxation, self.monitor.tick)
            self.engine = highs_engine or self.simplex
        try:
            return (yield from self.engine.solve(basis, target))
        except EngineError as error:
            highs.give_up(error)
            self.engine = self.simplex
            return (yield from self.simplex.solve(None, target))

    def _prune_by_flow(self) -> None:
        """Prune a node whose listed columns are all fixed, by finding its best layout.

        The best layout is offered as the incumbent, and its total bounds the node.
        """
        caps = self.relaxation.upper[: len(self.task.caps)]
        fixed = {column: caps[column] for column in self.relaxation.listed}
        total = self._complete_layout(fixed, caps)
        self.monitor.proof_log.prune_by_flow(self.relaxation, self.node_number, total)
        self.pruned_bound = max(self.pruned_bound, total)

    def _complete_layout(self, counts: dict[int, int], caps: list[int]) -> int:
        """Fill the chip by a flow that aims at the listed columns' `counts`, and offer the layout.

        Return the layout's total, or -1 if it breaks a bus.
        """
        flow = self.task.flow
        wanted = [counts.get(line, old) for line, old in enumerate(flow.rules.old)]
        total = flow.complete(wanted, caps)
        self.gap.offer(flow)
        return -1 if total is None else total
