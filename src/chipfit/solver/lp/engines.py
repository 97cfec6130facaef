"""What a run may use to solve its relaxations."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from chipfit.solver.lp.branching import BranchAndBound
    from chipfit.solver.lp.engine import Engine


class Engines:
    """Only the built-in simplex, which needs nothing outside the standard library."""

    speedup = 1.0  # of branching over counts, which makes every other search a poorer bet

    def choose(self, simplex: Engine, tick: Callable[[], None]) -> Engine:
        """What is to solve that simplex's relaxation."""
        return simplex

    def batch(self, tree: BranchAndBound) -> Iterator[int] | None:
        """Steps towards closing the tree's waiting cases many at a time, if that can be done."""
        return None
