"""The interface between branch and bound and an engine, which is a solver of linear programs.

The program maximises a chip's total, its number of components. Variables and constraints share one
numbering, with the constraints last, and `Floats` is a dict keyed by those numbers.
"""

from __future__ import annotations

from collections.abc import Generator

from chipfit.solver.relaxation import Floats, Relaxation

SolveSteps = Generator[int, None, "Solution"]  # yields the work of each step

TOLERANCE = 1e-5  # floats that differ by less are taken to be equal


class EngineError(Exception):
    """A failure of an engine, after which the search must use another."""


class Solution:
    """An engine's result for one linear program.

    Attributes:
        values: The value of each count (a line's number of components), or None if the engine finds
            no point that reaches the target.
        multipliers: The dual value of each constraint. With values, they should prove that no point
            has a greater total. Without, they should prove that the target cannot be reached.
        basis: A warm start for a later solve in narrower ranges. Only its engine can read it.
    """

    def __init__(self, values: Floats | None, multipliers: Floats, basis: object) -> None:
        self.values = values
        self.multipliers = multipliers
        self.basis = basis


class Engine:
    """A solver of linear programs. The search takes its output as advice and trusts none of it."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation

    def solve(self, basis: object, target: int) -> SolveSteps:
        """Maximise the total under the relaxation's current ranges and constraints.

        `basis` is a warm start from an earlier solution, or None. The engine may stop as soon as
        the total cannot reach `target`. The generator yields its work (counted effort), and may be
        abandoned after any step.
        """
        raise NotImplementedError

    def fractional_rows(self) -> list[Floats]:
        """Return the basis inverse's row for each fractional basic variable of the last solve.

        Such a row holds the multipliers, by constraint, with which the constraints sum to the
        variable's row of the tableau. Gomory cuts are made from these rows.
        """
        return []

    def sensitivities(self, counts: Floats) -> Floats:
        """Return how fast each of `counts` moves along the edges that leave the last solution.

        `counts` and the result are keyed by variable. An edge is the move that releases one
        nonbasic variable. An engine may leave out any count.
        """
        return {}

    def is_worth_replacing(self) -> bool:
        """Return whether HiGHS would now save more time than it takes to load."""
        return False


def is_fraction(value: float) -> bool:
    """Return whether `value` is farther than the tolerance from every integer."""
    return TOLERANCE < value % 1 < 1 - TOLERANCE
