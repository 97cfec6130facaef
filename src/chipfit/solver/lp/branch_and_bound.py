"""Branch and bound on the counts of the listed columns, by either linear relaxation."""

from __future__ import annotations

from collections.abc import Generator, Iterator

from chipfit.solver.bounds import BySearch, SearchSteps
from chipfit.solver.lp.engine import TOLERANCE, Engine, EngineError, Solution, SolveSteps
from chipfit.solver.relaxation import Floats, Relaxation
from chipfit.solver.task import Task
from chipfit.solver.tuning import FLOW_WORK_PER_LINE


class ByTree(BySearch):
    """Every case of this relaxation is closed, and the proof_log has heard how."""

    def __init__(self, most: int, relaxation: Relaxation) -> None:
        super().__init__(most, relaxation.rows)
        self.relaxation = relaxation


class Node:
    """The layouts whose lines hold from `lower` to `upper`. Its solve starts from `basis`."""

    def __init__(self, number: int, lower: list[int], upper: list[int], basis: object) -> None:
        self.number = number
        self.lower = lower
        self.upper = upper
        self.basis = basis


class BranchAndBound:
    """Looks, depth first, for a layout under the caps that obeys the buses and reaches the bound.

    Floats only choose where to look. A case is closed by multipliers summed in integers, or by a
    flow once its listed columns are all fixed. `most` bounds the total in all that is closed.
    """

    def __init__(self, task: Task, simplex: Engine) -> None:
        self.task = task
        self.gap = task.gap
        self.monitor = task.monitor
        self.relaxation = simplex.relaxation
        self.simplex = self.engine = simplex
        self.root: object = None  # its basis
        self.is_at_root = True
        self.branches = 0  # under all bounds so far
        self.open_nodes: list[Node] = []
        self.case = 0  # the number of the one that is being visited
        self.most = -1
        self.aim = 0  # the gap's bound, or a lower total that has the same caps

    def steps(self) -> SearchSteps:
        """Close every case, unless one of them closes the gap."""
        yield from self.start_tree()
        while self.open_nodes and self.gap.is_open():
            yield from self.advance()
        return ByTree(self.most, self.relaxation) if self.gap.is_open() else None

    def start_tree(self) -> Iterator[int]:
        """Start the tree afresh, and leave its root waiting unless that is closed."""
        old, caps = self.relaxation.rules.old, self.task.caps
        self.monitor.proof_log.start_tree(self.relaxation)
        self.is_at_root, self.open_nodes = True, []
        self.case, self.most = 0, -1
        self.aim = self.gap.upper_bound
        self.enter(old, caps)
        if (yield from self.strengthen_root()):
            self.open_nodes.append(Node(0, old, caps, self.root))

    def target(self) -> int:
        """A case is closed once it cannot reach this total."""
        return max(self.aim, self.gap.cutoff)

    def advance(self) -> Iterator[int]:
        """Make some progress on the waiting cases."""
        return self.visit(self.open_nodes.pop())

    def visit(self, case: Node) -> Iterator[int]:
        """Close it, or leave its two children waiting."""
        self.case = case.number
        self.enter(case.lower, case.upper)
        if split := (yield from self._split(case.basis)):
            column, count, basis = split
            child = self.branch(case.number, column, count)
            lower, upper = case.lower[:], case.upper[:]
            lower[column], upper[column] = count + 1, count
            self.open_nodes.append(Node(child + 1, case.lower, upper, basis))
            self.open_nodes.append(Node(child, lower, case.upper, basis))

    def branch(self, case: int, column: int, count: int) -> int:
        """The number of the child with more than `count` in `column`. The other has the next."""
        self.is_at_root = False
        self.branches += 1
        child = 2 * self.branches
        self.monitor.proof_log.branch(self.relaxation, case, column, count, child)
        return child

    def strengthen_root(self) -> Generator[int, None, bool]:
        """Returns whether the root is still open."""
        yield 0
        return True

    def round_and_separate(self, values: Floats) -> Generator[int, None, bool]:
        """Look for a layout near `values`. Returns whether that taught the relaxation something."""
        yield from self.round_with_flow(values)
        return False

    def choose_column(self, parts: Floats) -> int:
        """Of those with these fractional parts: the farthest from whole, for the buses on it."""
        relaxation = self.relaxation
        needed = dict.fromkeys(relaxation.listed, 1)
        for bus in relaxation.rules.breakable_buses(relaxation.lower, relaxation.upper).values():
            for column in bus:
                needed[column] += 1
        return max(parts, key=lambda n: min(parts[n], 1 - parts[n]) * needed[n])

    def solve(self, basis: object, target: int) -> Generator[int, None, Solution | None]:
        """Close the case, or return a solution whose values lie within the ranges."""
        relaxation = self.relaxation
        solution = yield from self._relax(basis, target)
        values = solution.values
        if self.is_at_root:
            self.root = solution.basis
        if not (values and relaxation.total_at(values) > self.target() - TOLERANCE):
            weights = relaxation.integer_weights(solution.multipliers, is_solved=bool(values))
            if (most := relaxation.safe_bound(weights)) < self.target():
                self.most = max(self.most, most)
                self.monitor.proof_log.prune_by_weights(
                    relaxation, [(self.case, weights, self.most)]
                )
                return None
            if basis and not values:  # rounding errors have piled up
                return (yield from self.solve(None, target))
        solution.values = relaxation.clipped(values or dict.fromkeys(relaxation.counts, 0))
        return solution

    def round_with_flow(self, values: Floats) -> Generator[int, None, None]:
        """Fill the chip at about these counts."""
        rounded = {column: round(values[column]) for column in self.relaxation.listed}
        self._fit(rounded, self.task.caps)
        yield FLOW_WORK_PER_LINE * len(self.task.caps)

    def enter(self, lower: list[int], upper: list[int]) -> None:
        self.relaxation.lower[: len(lower)] = lower
        self.relaxation.upper[: len(upper)] = upper

    def _split(self, basis: object) -> Generator[int, None, tuple[int, int, object] | None]:
        """Close this case, or return a column, the count above which to split it, and a basis."""
        lower, upper, listed = self.relaxation.lower, self.relaxation.upper, self.relaxation.listed
        self.monitor.statistics.add_nodes(1)
        while True:
            solution = yield from self.solve(basis, self.target())
            if not (solution and (values := solution.values)):
                return None
            basis = solution.basis
            if not (yield from self.round_and_separate(values)):
                break
        parts = {n: values[n] % 1 for n in listed if lower[n] < upper[n]}
        if not parts:
            self._prune_by_flow()
            return None
        column = self.choose_column(parts)
        return column, min(int(values[column]), upper[column] - 1), basis

    def _relax(self, basis: object, target: int) -> SolveSteps:
        """By the simplex until it is outclassed, and then by HiGHS for as long as that works."""
        if not (highs := self.task.accelerators.get("highspy")):
            return (yield from self.simplex.solve(basis, target))
        if self.engine is self.simplex:
            solving = self.simplex.solve(basis, target)
            try:
                while highs.has_failed or not (
                    highs.is_forced or self.simplex.is_worth_replacing()
                ):
                    yield next(solving)
            except StopIteration as ending:
                solution: Solution = ending.value
                return solution
            self.engine = (
                yield from highs.start(self.relaxation, self.monitor.tick)
            ) or self.simplex
        try:
            return (yield from self.engine.solve(basis, target))
        except EngineError as error:
            highs.give_up(error)
            self.engine = self.simplex
            return (yield from self.simplex.solve(None, target))

    def _prune_by_flow(self) -> None:
        """With the listed columns fixed, each bus is only a cap, and a flow finds the best."""
        caps = self.relaxation.upper[: len(self.task.caps)]
        most = self._fit({column: caps[column] for column in self.relaxation.listed}, caps)
        self.monitor.proof_log.prune_by_flow(self.relaxation, self.case, most)
        self.most = max(self.most, most)

    def _fit(self, counts: dict[int, int], caps: list[int]) -> int:
        """Returns the flow's total, or -1 if it breaks a bus."""
        flow = self.task.flow
        total = flow.complete(
            [counts.get(line, old) for line, old in enumerate(flow.rules.old)], caps
        )
        self.gap.offer(flow)
        return -1 if total is None else total
