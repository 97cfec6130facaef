"""What the search asks of a linear programming solver."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from chipfit.solver.lp.relaxation import Relaxation

    EngineMaker = Callable[[Relaxation, Callable[[], None]], "Engine"]


class EngineError(Exception):
    """The engine cannot go on."""


class Engine:
    """A linear programming solver. The search takes its output as advice and trusts none of it."""

    work = 0  # entries touched, if it counts them: a measure of time that is the same on every run

    def solve(self) -> tuple[list[float] | None, list[float]]:
        """The variables' values and the multipliers under the relaxation's present bounds.

        With no solution: None and a ray.
        """
        raise NotImplementedError
