"""Branch and bound on the counts of the listed columns, by either linear relaxation."""

from __future__ import annotations

from chipfit.solver.bounds import BySearch
from chipfit.solver.lp.automatic import Automatic
from chipfit.solver.lp.case import EVERY_BRANCH, Case
from chipfit.solver.lp.engine import TOLERANCE, Engine, Solution
from chipfit.solver.relaxation import Numbers, Relaxation
from chipfit.solver.task import Task
from chipfit.solver.tuning import FLOW_WORK_PER_LINE, UNNEEDED_WEIGHT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator

    from chipfit.solver.bounds import Searching


class ByTree(BySearch):
    """Every case of this relaxation is closed, and the journal has heard how."""

    def __init__(self, most: int, relaxation: Relaxation) -> None:
        super().__init__(most, relaxation.rows)
        self.relaxation = relaxation


class BranchAndBound:
    """Looks, depth first, for a layout under the caps that obeys the buses and reaches its target.

    Floats only choose where to look. A case is closed by multipliers summed in integers, or by a
    flow once its listed columns are all fixed. `most` bounds the total in all that is closed.
    """

    def __init__(self, task: Task, simplex: Engine) -> None:
        self.task = task
        self.gap = task.gap
        self.watch = task.watch
        self.relaxation = simplex.relaxation
        highs = task.libraries.get("highspy")
        self.engine = Automatic(simplex, highs, task.watch.tick) if highs else simplex
        self.root: object = None  # its basis
        self.is_at_root = True
        self.branches = 0  # under all bounds so far
        self.waiting: list[Case] = []
        self.case = Case(0, [], [], None)  # the one that is being visited
        self.needs = EVERY_BRANCH  # once that is closed
        self.most = -1
        self.aim = 0  # the gap's bound, or a lower total that has the same caps

    def steps(self) -> Searching:
        """Close every case, unless one of them closes the gap."""
        yield from self.plant()
        while self.waiting and self.gap.is_open():
            yield from self.advance()
        return ByTree(self.most, self.relaxation) if self.gap.is_open() else None

    def plant(self) -> Iterator[int]:
        """Start the tree afresh, and leave its root waiting unless that is closed."""
        old, caps = self.relaxation.rules.old, self.task.caps
        self.watch.journal.plant(self.relaxation)
        self.is_at_root, self.waiting = True, []
        self.case = Case(0, old, caps, None)
        self.most, self.aim = -1, self.gap.bound
        self.enter(old, caps)
        if (yield from self.strengthen_root()):
            self.waiting.append(Case(0, old, caps, self.root))

    def target(self) -> int:
        """A case is closed once it cannot reach this total."""
        return max(self.aim, self.gap.least)

    def advance(self) -> Iterator[int]:
        """Make some progress on the waiting cases."""
        return self.visit(self.waiting.pop())

    def visit(self, case: Case) -> Iterator[int]:
        """Close it, or leave its two children waiting."""
        self.case, self.needs = case, EVERY_BRANCH
        self.enter(case.lower, case.upper)
        if split := (yield from self._split(case.basis)):
            column, count, basis = split
            self.waiting += case.split(
                column, count, basis, self.branch(case.number, column, count)
            )
        else:
            self._backjump(case, self.needs)

    def branch(self, case: int, column: int, count: int) -> int:
        """The number of the child with more than `count` in `column`. The other has the next."""
        self.is_at_root = False
        self.branches += 1
        child = 2 * self.branches
        self.watch.journal.branch(self.relaxation, case, column, count, child)
        return child

    def strengthen_root(self) -> Generator[int, None, bool]:
        """Returns whether the root is still open."""
        yield 0
        return True

    def repair(self, values: Numbers) -> Generator[int, None, bool]:
        """Look for a layout near `values`. Returns whether that taught the relaxation something."""
        raise NotImplementedError

    def needed_branches(self) -> int:
        """Those without which the weights that have just closed a case would not show `most`."""
        return EVERY_BRANCH

    def choose_column(self, parts: Numbers) -> int:
        """Of those with these fractional parts: the farthest from whole, for the buses on it."""
        relaxation = self.relaxation
        needed = dict.fromkeys(relaxation.listed, UNNEEDED_WEIGHT)
        for bus in relaxation.rules.at_risk(relaxation.lower, relaxation.upper).values():
            for column in bus:
                needed[column] += 1
        return max(parts, key=lambda n: min(parts[n], 1 - parts[n]) * needed[n])

    def solve(self, basis: object, target: int) -> Generator[int, None, Solution | None]:
        """Close the case, or return a solution whose values lie within the ranges."""
        relaxation = self.relaxation
        solution = yield from self.engine.solve(basis, target)
        values = solution.values
        if self.is_at_root:
            self.root = solution.basis
        if not (values and self.reaches_the_target(values)):
            weights = relaxation.weights(solution.multipliers, is_solved=bool(values))
            if (most := relaxation.bound(weights)) < self.target():
                self.most = max(self.most, most)
                self.needs = self.needed_branches()
                closure = self.case.number, weights, self.most
                self.watch.journal.cases_by_weights(relaxation, [closure])
                return None
            if basis and not values:  # rounding errors have piled up
                return (yield from self.solve(None, target))
        solution.values = relaxation.within_ranges(values or dict.fromkeys(relaxation.counts, 0))
        return solution

    def reaches_the_target(self, values: Numbers) -> bool:
        return self.relaxation.total_at(values) > self.target() - TOLERANCE

    def try_the_flow(self, values: Numbers) -> Generator[int, None, None]:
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
        self.watch.ledger.visit(1)
        while True:
            solution = yield from self.solve(basis, self.target())
            if not (solution and (values := solution.values)):
                return None
            basis = solution.basis
            if not (yield from self.repair(values)):
                break
        parts = {n: values[n] % 1 for n in listed if lower[n] < upper[n]}
        if not parts:
            self._close_by_flow()
            return None
        column = self.choose_column(parts)
        return column, min(int(values[column]), upper[column] - 1), basis

    def _backjump(self, case: Case, needs: int) -> None:
        """A case that is closed without its own branch closes its parent, sibling and all."""
        while parent := case.parent:
            own = 1 << parent.depth
            if not needs & own:
                self.watch.journal.lift(self.relaxation, parent.number, case.number)
                if parent.first_needs is None:
                    sibling = self.waiting.pop()
                    assert sibling.parent is parent, "the search is depth first"
            elif parent.first_needs is None:
                parent.first_needs = needs
                return
            else:
                needs = (needs | parent.first_needs) ^ own
            case = parent

    def _close_by_flow(self) -> None:
        """With the listed columns fixed, each bus is only a cap, and a flow finds the best."""
        caps = self.relaxation.upper[: len(self.task.caps)]
        most = self._fit({column: caps[column] for column in self.relaxation.listed}, caps)
        self.watch.journal.case_by_flow(self.relaxation, self.case.number, most)
        self.most = max(self.most, most)

    def _fit(self, counts: dict[int, int], caps: list[int]) -> int:
        """Returns the flow's total, or -1 if it breaks a bus."""
        flow = self.task.flow
        total = flow.fit([counts.get(line, old) for line, old in enumerate(flow.rules.old)], caps)
        self.gap.offer(flow)
        return -1 if total is None else total
