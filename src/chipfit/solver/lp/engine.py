"""What branch and bound asks of a linear programming solver."""

from __future__ import annotations

from collections.abc import Generator

from chipfit.solver.relaxation import Floats, Relaxation

SolveSteps = Generator[int, None, "Solution"]

TOLERANCE = 1e-5


class EngineError(Exception):
    """The engine cannot go on."""


class Solution:
    """The counts' `values`, or None if the engine sees none that reach the target.

    The `multipliers` of the constraints should show that, or else the greatest total. A later solve
    in narrower ranges can start from `basis`.
    """

    def __init__(self, values: Floats | None, multipliers: Floats, basis: object) -> None:
        self.values = values
        self.multipliers = multipliers
        self.basis = basis


class Engine:
    """A linear programming solver. The search takes its output as advice and trusts none of it."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation

    def solve(self, basis: object, target: int) -> SolveSteps:
        """Under the relaxation's present ranges and constraints. With no `basis`, start afresh.

        It yields its work as it goes, and may be dropped after any step.
        """
        raise NotImplementedError

    def fractional_rows(self) -> list[Floats]:
        """For each fractional variable of the last solve, the multipliers that give its value."""
        return []

    def sensitivities(self, counts: Floats) -> Floats:
        """How fast each of `counts` moves, near the last solution. An engine may leave any out."""
        return {}

    def is_worth_replacing(self) -> bool:
        """Whether HiGHS would now save more time than it takes to load."""
        return False


def is_fraction(value: float) -> bool:
    return TOLERANCE < value % 1 < 1 - TOLERANCE
