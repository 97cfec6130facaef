"""Branch and bound over counts in rounds, each of which makes one pivot in many nodes.

A *count* is a variable: the number of components in a line, or the total. The search branches on
the *listed* columns, which are those on some row's bus.

One node's matrices are too small to repay the overhead of a NumPy call, so each call serves many
nodes. After each round, the nodes whose relaxations are solved branch, and the nodes that look
prunable are set aside as leaves until many can be checked in integers at once.

Below, a `place` is an index into the stack of nodes, and a `position` is an index among the counts.
The stack measures its points and bounds from `constraints.origin`, an integer point near the root's
solution.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator

import numpy as np

from chipfit.solver.lp.batch.constraints import Array, ConstraintArrays
from chipfit.solver.lp.batch.leaves import PendingLeaves
from chipfit.solver.lp.batch.stack import NodeStack, is_unfixed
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
    """A search that takes over the open nodes of `tree`, which visits one node at a time.

    The tree still numbers the nodes, runs the flow and writes the proof log. Each open node is in
    exactly one of `stack`, `leaves`, `tree.open_nodes` and `fallback_nodes`. The fallback nodes are
    those that the batch can neither prune nor branch on, and the tree visits them one by one.
    """

    def __init__(self, tree: BranchAndBound, root: Tableau) -> None:
        relaxation = root.relaxation
        self.tree = tree
        self.relaxation = relaxation
        self.root_lower = relaxation.rules.old
        self.root_upper = tree.task.caps
        tree.set_ranges(self.root_lower, self.root_upper)
        origin = list(map(round, relaxation.clipped(root.solution()).values()))
        self.constraints = ConstraintArrays(relaxation, self.root_upper, origin)
        self.stack = NodeStack(self.constraints, root)
        self.leaves = PendingLeaves(self.constraints)
        self.fallback_nodes: list[Node] = []
        size = self.constraints.size
        self.listed = slice(len(relaxation.rows), size - 1)  # the listed columns' positions
        self.node_count = 0
        self.pivot_work = 1 + size**2 // BATCH_ENTRIES_PER_WORK  # for one node

    def steps(self) -> Iterator[int]:
        """Search until every node is pruned or the incumbent is optimal, and yield the work.

        Floats may overflow harmlessly, so NumPy's warnings are off during a step. They are on again
        between steps, while other code runs.
        """
        steps = self._search()
        while True:
            with np.errstate(all="ignore"):
                work = next(steps, None)
            if work is None:
                return
            yield work

    def _search(self) -> Iterator[int]:
        """Run rounds, and check the leaves whenever many have gathered or nothing else is left."""
        tree = self.tree
        stack = self.stack
        while tree.gap.is_open():
            if self.fallback_nodes:
                yield from tree.visit(self.fallback_nodes.pop())
                self.constraints.update()
            elif self.leaves.count < 2 * stack.max_active and (stack.height or tree.open_nodes):
                yield from self._run_round(self._activate_nodes())
            elif self.leaves.count:
                self._check_leaves()
            else:
                return

    def _activate_nodes(self) -> slice:
        """Fill the stack from the tree's open nodes, and return the places for the next round.

        Few nodes are active at first, so that an easy dive to a layout stays short.
        """
        stack = self.stack
        open_nodes = self.tree.open_nodes
        min_width = 1 + BATCH_ROUND_WORK // self.pivot_work  # below it, overhead dominates
        width = min(min_width + min_width * self.node_count // BATCH_GROWTH, stack.max_active)
        if stack.height + width > len(stack.nodes):
            # The older half goes back to the tree without its bases, so that memory is bounded.
            oldest = np.arange(stack.height // 2)
            open_nodes += self._tree_nodes_at(oldest)
            stack.remove(oldest)
        while open_nodes and stack.height < width:
            node = open_nodes.pop()
            stack.push(node.number, self.constraints.to_bounds(node.lower, node.upper))
            self._count_nodes(1)
        return slice(max(stack.height - width, 0), stack.height)

    def _run_round(self, active: slice) -> Iterator[int]:
        """Pivot once in each active node, branch on the solved ones, and remove the leaves."""
        stack = self.stack
        is_leaf = self._pivot_and_collect_leaves(active)
        stack.price(active)
        is_solved = ~(is_leaf | (stack.nodes["violation"][active] > BATCH_TOLERANCE))
        vacant = active.start + is_leaf.nonzero()[0]
        solved = active.start + is_solved.nonzero()[0]
        if len(solved):
            vacant = yield from self._separate_or_branch(solved, vacant)
        if len(vacant):
            stack.remove(vacant)
        yield BATCH_ROUND_WORK + len(is_leaf) * self.pivot_work

    def _pivot_and_collect_leaves(self, active: slice) -> Array:
        """Pivot once in each active node, and return a mask of those that have become leaves.

        A leaf is infeasible, below the target, or out of pivots. It is copied to `leaves`.
        """
        is_infeasible, rates = self.stack.pivot(active)
        objective = self.stack.bases[active, :, -1]  # the reduced costs, and last the value
        is_stalled = self.stack.nodes["pivots"][active] > MAX_PIVOTS_PER_ROW * self.stack.size
        # The objective is measured from the origin's total, and its costs are perturbed.
        threshold = self.tree.target() - int(self.constraints.origin[-1]) - TOTAL_PERTURBATION
        reaches_target = objective[:, -1] > threshold  # false for NaN
        is_leaf: Array = is_infeasible | is_stalled | ~reaches_target
        leaves = is_leaf.nonzero()[0]
        if len(leaves):
            is_infeasible = is_infeasible[leaves]
            multipliers = np.where(is_infeasible[:, None], rates[leaves], -objective[leaves, :-1])
            self.leaves.add(self.stack.records(active.start + leaves), is_infeasible, multipliers)
        return is_leaf

    def _separate_or_branch(self, solved: Array, vacant: Array) -> Generator[int, None, Array]:
        """Branch on the nodes at the `solved` places, unless one of them yields a new constraint.

        New nodes fill the `vacant` places first. Return the places that are still vacant.
        """
        stack = self.stack
        bases = stack.bases[solved, :, self.listed]
        values = bases[:, -1]
        is_integral = (abs(values - values.round()) < BATCH_TOLERANCE).all(1)
        for place in solved[is_integral]:
            has_changed = yield from self._round_and_separate(place)
            if has_changed:
                return vacant  # the next round checks these nodes against the new constraints
        sensitivities = _batch_sensitivities(bases[:, :-1], stack.bases[solved, :-1, -1])
        scores = branching_score(values - np.floor(values), sensitivities)
        scores = np.fmax(scores, 0)  # replaces NaN
        can_branch = is_unfixed(stack.nodes["bounds"][solved])[:, self.listed]
        chosen = np.where(can_branch, scores, -1).argmax(1)
        has_column = can_branch.any(1)
        if not has_column.all():  # only a flow can prune a node whose columns are all fixed
            self.fallback_nodes += self._tree_nodes_at(solved[~has_column])
            vacant = np.concatenate([vacant, solved[~has_column]])
            solved = solved[has_column]
            chosen = chosen[has_column]
        copies = stack.copy(solved, vacant)
        self._branch(solved, self.listed.start + chosen, copies)
        return vacant[len(solved) :]

    def _round_and_separate(self, place: int) -> Generator[int, None, bool]:
        """Give the tree's flow the solution of a node whose listed columns are integers.

        Return whether that added a constraint or made the incumbent optimal.
        """
        tree = self.tree
        point = self.stack.bases[place, -1, :-1]
        point = np.where(abs(point - point.round()) < BATCH_TOLERANCE, point.round(), point)
        point = self.constraints.origin + point
        values = dict(zip(self.relaxation.counts, point.tolist(), strict=True))
        tree.set_ranges(self.root_lower, self.root_upper)
        has_learnt = yield from tree.round_and_separate(self.relaxation.clipped(values))
        if has_learnt:
            self.constraints.update()
        return has_learnt or not tree.gap.is_open()

    def _branch(self, places: Array, positions: Array, copies: Array) -> None:
        """Branch on the count at `positions[i]` in the node at `places[i]`, for each i.

        The node becomes the down child, and its copy at `copies[i]` becomes the up child.
        """
        stack = self.stack
        bounds = stack.nodes["bounds"]
        values = stack.bases[places, -1, positions]
        lowest = -bounds[places, stack.size + positions]
        highest = bounds[places, positions]
        # The floors are clipped as integers, so both children are narrower whatever the floats are.
        floors = np.minimum(np.maximum(np.floor(values).astype(np.int32), lowest), highest - 1)
        parents = stack.nodes["number"][places].tolist()
        columns = map(self.relaxation.counts.__getitem__, positions.tolist())
        counts = (self.constraints.origin[positions] + floors).tolist()
        up_children = np.array(list(map(self.tree.record_branch, parents, columns, counts)))
        down_children = up_children + 1  # `record_branch` returns the up child's number
        # The up child gets -count <= -floor - 1, and the down child gets count <= floor.
        stack.narrow(copies, up_children, stack.size + positions, -floors - 1, floors + 1 - values)
        stack.narrow(places, down_children, positions, floors, values - floors)
        self._count_nodes(2 * len(places))

    def _check_leaves(self) -> None:
        """Prune the leaves whose exact bounds are below the target. The rest are fallback nodes."""
        tree = self.tree
        target = tree.target()
        leaf_bounds = self.leaves.flush()
        tree.monitor.proof_log.prune_by_weights(self.relaxation, leaf_bounds.pruned_nodes(target))
        for leaf, max_total in enumerate(leaf_bounds.max_totals):
            if max_total < target:
                tree.pruned_bound = max(tree.pruned_bound, max_total)
            else:
                self.fallback_nodes.append(self._to_tree_node(leaf_bounds.records[leaf]))

    def _tree_nodes_at(self, places: Array) -> Iterator[Node]:
        """Return the stack's nodes at `places` as nodes of the tree."""
        return map(self._to_tree_node, self.stack.records(places))

    def _to_tree_node(self, record: Array) -> Node:
        """Convert a record of the stack to a node of the tree, which starts from the root's basis.

        Only the listed columns' ranges differ from the root's.
        """
        lower = self.root_lower[:]
        upper = self.root_upper[:]
        lowest, highest = self.constraints.to_ranges(record["bounds"])
        for column, low, high in zip(
            self.relaxation.listed,
            lowest[self.listed].tolist(),
            highest[self.listed].tolist(),
            strict=True,
        ):
            lower[column] = low
            upper[column] = high
        return Node(int(record["number"]), lower, upper, self.tree.root_basis)

    def _count_nodes(self, count: int) -> None:
        self.node_count += count
        self.tree.monitor.statistics.add_nodes(count)


def _batch_sensitivities(edges: Array, reduced_costs: Array) -> Array:
    """Return the sensitivity of each count in each node, from rates by node, edge and count.

    A sensitivity says how fast a count moves along the edges that leave the node's solution. The
    falling and the rising rates need separate sums of squares. Both follow from two matrix
    products: one of the squares, and one of the squares with the rates' signs.
    """
    weights = edge_weight(reduced_costs)[:, None] ** 2
    squares = abs(edges)
    squares *= edges
    signed_sum = (weights @ squares)[:, 0]
    unsigned_sum = (weights @ np.abs(squares, out=squares))[:, 0]
    falling = np.sqrt(abs(unsigned_sum - signed_sum) / 2)
    rising = np.sqrt(abs(unsigned_sum + signed_sum) / 2)
    sensitivities: Array = sensitivity(falling, rising)
    return sensitivities
