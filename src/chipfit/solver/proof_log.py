"""The proof log: the hooks through which the solver reports each step and the reason for it.

`prove` subclasses the log to write a proof, and `explain` to write an argument. Lines are the
chip's rows, numbered 0 to N - 1, and its columns, N to 2N - 1. A line's count is the number of
components in it, and its cap is an upper limit on that count.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from chipfit.solver.bounds import Bound

if TYPE_CHECKING:
    from chipfit.solver.relaxation import Relaxation, Terms

    # A node's number, a weight for each constraint number, and the bound that their sum proves.
    PrunedNode = tuple[int, Terms, int]

# A tree in prefix order. A branch is a column and a count, and its first subtree has more than that
# count in the column. A leaf is the weights of some constraints, and the weight of the objective.
CutTree = list[tuple[int, int] | tuple[dict[int, int], int]]


class ProofLog:
    """A proof log that records nothing. The single-file submission omits these hooks and calls.

    A step is one attempt to lower the upper bound. It starts with `begin_step`, and `end_step`
    follows if it succeeds. During a step, each linear relaxation may grow a branch-and-bound tree
    of numbered nodes, whose root is node 0. The nodes may be pruned in any order.
    """

    def begin_step(self, caps: list[int]) -> None:
        """Record the start of a step of the descent. Every legal layout lies under `caps`."""

    def end_step(self, bound: Bound) -> None:
        """Record that the step has lowered the upper bound to `bound`."""

    def presolve(self, rows: list[int]) -> None:
        """Record that presolve has closed slots of these rows, in this order.

        From now on, each row's slots outside the columns that it lists must stay empty.
        """

    def add_bottleneck(
        self, relaxation: Relaxation, constraint: int, lines: int, is_goal: bool
    ) -> None:
        """Record that a constraint is a Benders cut, from the flow's cut at the bitset `lines`.

        The constraint bounds the total if `is_goal`, and otherwise the counts of some columns. This
        reason replaces any earlier one for the same constraint number.
        """

    def add_cut(
        self, relaxation: Relaxation, constraint: int, weights: Terms, divisor: int
    ) -> None:
        """Record a Chvátal-Gomory cut: a sum of earlier constraints, divided and rounded down."""

    def add_lagrangian_cut(self, relaxation: Relaxation, constraint: int, tree: CutTree) -> None:
        """Record a cut whose left side is the objective that `tree` has maximised."""

    def add_line_constraint(self, relaxation: Relaxation, constraint: int, line: int) -> None:
        """Record that a constraint on some slots of `line` follows from the line's own equation.

        This reason replaces any earlier one for the same constraint.
        """

    def start_tree(self, relaxation: Relaxation) -> None:
        """Record that the relaxation starts a new tree, in place of any earlier one."""

    def branch(
        self, relaxation: Relaxation, node: int, column: int, count: int, child: int
    ) -> None:
        """Record that a node branches on the count of a column.

        Node `child` has more than `count` components there, and node `child + 1` at most `count`.
        """

    def prune_by_weights(self, relaxation: Relaxation, nodes: Iterable[PrunedNode]) -> None:
        """Record that nodes are pruned, each by a weighted sum of constraints.

        `nodes` may be computed lazily from state that will change, so read it now or never.
        """

    def prune_by_flow(self, relaxation: Relaxation, node: int, max_total: int) -> None:
        """Record that a flow has solved a node in which every listed column's count is fixed.

        The flow has found the node's best layout, or shown that it has none. No layout of the node
        has a total above `max_total`.
        """
