"""What the search asks of a linear programming solver."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from chipfit.solver.lp.relaxation import Numbers, Relaxation

    EngineMaker = Callable[[Relaxation, Callable[[], None]], "Engine"]

TOLERANCE = 1e-5


class EngineError(Exception):
    """The engine cannot go on."""


class Solution:
    """The counts' `values`, or None if the engine sees none that reach the target.

    The `multipliers` of the constraints should show that, or else the greatest total. A later solve
    in narrower ranges can start from `basis`. `work` is counted as the turns count it.
    """

    def __init__(
        self, values: Numbers | None, multipliers: Numbers, basis: object, work: int
    ) -> None:
        self.values = values
        self.multipliers = multipliers
        self.basis = basis
        self.work = work


class Engine:
    """A linear programming solver. The search takes its output as advice and trusts none of it."""

    def solve(self, basis: object, target: int) -> Solution:
        """Under the relaxation's present ranges and constraints. With no `basis`, start afresh."""
        raise NotImplementedError

    def fractional_rows(self) -> list[Numbers]:
        """For each fractional variable of the last solve, the multipliers that give its value."""
        raise NotImplementedError

    def sways(self, counts: Numbers) -> Numbers:
        """How fast each of `counts` moves, near the last solution. An engine may leave any out."""
        return {}
