"""The solver's steps and their reasons, for whoever wants to write them down."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from chipfit.solver.bounds import Bound

if TYPE_CHECKING:
    from chipfit.solver.relaxation import Relaxation, Terms

    PrunedNode = tuple[int, Terms, int]  # a case, weights, and a bound that they show


class ProofLog:
    """Hooks that do nothing. The bundler leaves them out, with every call of them.

    A step of the descent lies between `begin` and `conclude`. Meanwhile each relaxation grows a
    tree of numbered cases, whose root is case 0. They are closed in any order.
    """

    def begin_step(self, caps: list[int]) -> None:
        """Every legal layout lies under `caps`."""

    def end_step(self, bound: Bound) -> None:
        """It is lower than the one before."""

    def presolve(self, rows: list[int]) -> None:
        """These rows are starved, in this order, and their slots in unlisted columns are closed."""

    def add_bottleneck(
        self, relaxation: Relaxation, constraint: int, lines: int, is_goal: bool
    ) -> None:
        """From now on, this is why the constraint holds."""

    def add_cut(
        self, relaxation: Relaxation, constraint: int, weights: Terms, divisor: int
    ) -> None:
        """The constraint is a sum of earlier ones, divided and rounded down."""

    def start_tree(self, relaxation: Relaxation) -> None:
        """Its tree starts afresh."""

    def branch(
        self, relaxation: Relaxation, case: int, column: int, count: int, child: int
    ) -> None:
        """Case `child` has more than `count` in `column`, and case `child + 1` at most that."""

    def prune_by_weights(self, relaxation: Relaxation, closures: Iterable[PrunedNode]) -> None:
        """They may be worked out only as they are read, so read them at once or not at all."""

    def prune_by_flow(self, relaxation: Relaxation, case: int, most: int) -> None:
        """The listed columns are fixed, and a flow has found the best layout or none."""
