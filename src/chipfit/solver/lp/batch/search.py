"""Branch and bound over counts in rounds, each of which makes one pivot in every active case."""

from __future__ import annotations

from collections.abc import Generator, Iterator

import numpy as np

from chipfit.solver.lp.batch.leaves import Leaves
from chipfit.solver.lp.batch.stack import Stack, is_free
from chipfit.solver.lp.batch.system import Array, System
from chipfit.solver.lp.branch_and_bound import BranchAndBound, Node
from chipfit.solver.lp.counts.relaxation import branching_score, edge_weight, sensitivity
from chipfit.solver.lp.counts.tableau import Tableau
from chipfit.solver.tuning import (
    BATCH_ENTRIES_PER_WORK,
    BATCH_GROWTH,
    BATCH_ROUND_WORK,
    BATCH_TOLERANCE,
    MAX_PIVOTS_PER_ROW,
    TOTAL_PERTURBATION,
)


class Batch:
    """It takes over a `tree`'s waiting cases, and leaves the tree to number, repair and record.

    Each open case is in one place: on the stack, among the leaves, waiting in the tree, or `hard`.
    It is hard if the floats fail on it, and the tree then visits it in the plain way.
    """

    def __init__(self, tree: BranchAndBound, root: Tableau) -> None:
        self.tree = tree
        self.relaxation = relaxation = root.relaxation
        self.old, self.caps = relaxation.rules.old, tree.task.caps
        tree.enter(self.old, self.caps)
        origin = list(map(round, relaxation.clipped(root.solution()).values()))
        self.system = System(relaxation, self.caps, origin)
        self.stack = Stack(self.system, root)
        self.leaves = Leaves(self.system)
        self.listed = slice(len(relaxation.rows), self.system.size - 1)  # among the counts
        self.hard: list[Node] = []
        self.visited = 0
        self.pivot_work = 1 + self.system.size**2 // BATCH_ENTRIES_PER_WORK

    def steps(self) -> Iterator[int]:
        """Until every case is closed, or the gap is. Floats may overflow, and that is no error."""
        rounds = self._rounds()
        while True:
            with np.errstate(all="ignore"):  # but not while others take their turns
                work = next(rounds, None)
            if work is None:
                return
            yield work

    def _rounds(self) -> Iterator[int]:
        tree, stack = self.tree, self.stack
        while tree.gap.is_open():
            if self.hard:
                yield from tree.visit(self.hard.pop())
                self.system.update()
            elif self.leaves.count < 2 * stack.widest and (stack.height or tree.open_nodes):
                yield from self._round(self._activate())
            elif self.leaves.count:
                self._check_leaves()
            else:
                return

    def _activate(self) -> slice:
        """Few cases are active at first, so that an easy dive to a layout stays short."""
        stack, waiting = self.stack, self.tree.open_nodes
        narrowest = 1 + BATCH_ROUND_WORK // self.pivot_work  # fewer would hardly shorten a round
        width = min(narrowest + narrowest * self.visited // BATCH_GROWTH, stack.widest)
        if stack.height + width > len(stack.cases):
            oldest = np.arange(stack.height // 2)  # these lose their bases, so memory is bounded
            waiting += self._cases_at(oldest)
            stack.remove(oldest)
        while waiting and stack.height < width:
            case = waiting.pop()
            stack.push(case.number, self.system.bounds(case.lower, case.upper))
            self._count(1)
        return slice(max(stack.height - width, 0), stack.height)

    def _round(self, active: slice) -> Iterator[int]:
        stack = self.stack
        is_leaf = self._pivot(active)
        stack.price(active)
        is_solved = ~(is_leaf | (stack.cases["excess"][active] > BATCH_TOLERANCE))
        vacant = active.start + is_leaf.nonzero()[0]
        if len(solved := active.start + is_solved.nonzero()[0]):
            vacant = yield from self._settle(solved, vacant)
        if len(vacant):
            stack.remove(vacant)
        yield BATCH_ROUND_WORK + len(is_leaf) * self.pivot_work

    def _pivot(self, active: slice) -> Array:
        """Returns which cases have become leaves: stuck, below the target, or going nowhere."""
        is_stuck, rates = self.stack.pivot(active)
        cases, objective = self.stack.cases[active], self.stack.bases[active, :, -1]
        is_stalled = cases["pivots"] > MAX_PIVOTS_PER_ROW * self.stack.size
        floor = self.tree.target() - int(self.system.origin[-1]) - TOTAL_PERTURBATION
        is_leaf: Array = is_stuck | is_stalled | ~(objective[:, -1] > floor)
        if len(lanes := is_leaf.nonzero()[0]):
            is_stuck = is_stuck[lanes]
            multipliers = np.where(is_stuck[:, None], rates[lanes], -objective[lanes, :-1])
            self.leaves.add(self.stack.records(active.start + lanes), is_stuck, multipliers)
        return is_leaf

    def _settle(self, solved: Array, vacant: Array) -> Generator[int, None, Array]:
        """Repair or split the solved cases. Returns the places that are still vacant."""
        stack = self.stack
        bases = stack.bases[solved, :, self.listed]
        values = bases[:, -1]
        is_whole = (abs(values - values.round()) < BATCH_TOLERANCE).all(1)
        for place in solved[is_whole]:
            if (yield from self._repair(place)):
                return vacant  # the next round prices them by what has been learnt
        sensitivities = _sensitivities(bases[:, :-1], stack.bases[solved, :-1, -1])
        branching_scores = branching_score(values - np.floor(values), sensitivities)
        can_split = is_free(stack.cases["bounds"][solved])[:, self.listed]
        chosen = np.where(can_split, np.fmax(branching_scores, 0), -1).argmax(
            1
        )  # fmax leaves no NaN
        if not (has_column := can_split.any(1)).all():  # only a flow can close the others
            self.hard += self._cases_at(solved[~has_column])
            vacant = np.concatenate([vacant, solved[~has_column]])
            solved, chosen = solved[has_column], chosen[has_column]
        self._branch(solved, self.listed.start + chosen, stack.copy(solved, vacant))
        return vacant[len(solved) :]

    def _repair(self, place: int) -> Generator[int, None, bool]:
        """Give the tree a point whose listed columns are whole. Returns whether that mattered."""
        tree, point = self.tree, self.stack.bases[place, -1, :-1]
        point = np.where(abs(point - point.round()) < BATCH_TOLERANCE, point.round(), point)
        values = zip(self.relaxation.counts, (self.system.origin + point).tolist(), strict=True)
        tree.enter(self.old, self.caps)
        if has_learnt := (
            yield from tree.round_and_separate(self.relaxation.clipped(dict(values)))
        ):
            self.system.update()
        return has_learnt or not tree.gap.is_open()

    def _branch(self, places: Array, positions: Array, copies: Array) -> None:
        """Split each case at the count in that position. Its copy takes the greater values."""
        stack, bounds = self.stack, self.stack.cases["bounds"]
        values = stack.bases[places, -1, positions]
        lowest, highest = -bounds[places, stack.size + positions], bounds[places, positions]
        # Clipped as integers, so that both children are narrower whatever the floats are.
        counts = np.minimum(np.maximum(np.floor(values).astype(np.int32), lowest), highest - 1)
        numbers = stack.cases["number"][places].tolist()
        columns = map(self.relaxation.counts.__getitem__, positions.tolist())
        splits = (self.system.origin[positions] + counts).tolist()
        children = np.array(list(map(self.tree.branch, numbers, columns, splits)))
        stack.narrow(copies, children, stack.size + positions, -counts - 1, counts + 1 - values)
        stack.narrow(places, children + 1, positions, counts, values - counts)
        self._count(2 * len(places))

    def _check_leaves(self) -> None:
        tree, target, check = self.tree, self.tree.target(), self.leaves.checked()
        tree.monitor.proof_log.prune_by_weights(self.relaxation, check.closures(target))
        for leaf, most in enumerate(check.most):
            if most < target:
                tree.most = max(tree.most, most)
            else:
                self.hard.append(self._as_case(check.records[leaf]))

    def _cases_at(self, places: Array) -> Iterator[Node]:
        return map(self._as_case, self.stack.records(places))

    def _as_case(self, record: Array) -> Node:
        """As the tree has it. Only the listed columns' ranges differ from the root's."""
        lower, upper = self.old[:], self.caps[:]
        ranges = [side[self.listed].tolist() for side in self.system.ranges(record["bounds"])]
        for column, low, high in zip(self.relaxation.listed, *ranges, strict=True):
            lower[column], upper[column] = low, high
        return Node(int(record["number"]), lower, upper, self.tree.root)

    def _count(self, nodes: int) -> None:
        self.visited += nodes
        self.tree.monitor.statistics.add_nodes(nodes)


def _sensitivities(edges: Array, costs: Array) -> Array:
    """Of each count in each case. Squares that keep their signs sum both kinds of edge at once."""
    weights, squares = edge_weight(costs)[:, None] ** 2, abs(edges)
    squares *= edges
    net = (weights @ squares)[:, 0]
    gross = (weights @ np.abs(squares, out=squares))[:, 0]
    sensitivities: Array = sensitivity(np.sqrt(abs(gross - net) / 2), np.sqrt(abs(gross + net) / 2))
    return sensitivities
