"""The cut pool, which finds the violated constraints among those that a tableau has left out."""

from __future__ import annotations

from chipfit.solver.lp.counts.packing import ONE, UNPACKED_ONE, RowFormat, single_entry
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.relaxation import Floats


class CutPool:
    """A relaxation's constraint matrix, with each variable's coefficients packed into one integer.

    One big-integer multiplication for each variable then evaluates every constraint at a point.
    `packing.py` has the format. Variables and constraints share one numbering, with the constraints
    last.

    Attributes:
        coefficients: For each variable, its column of the matrix. Field i of that integer is the
            variable's coefficient in the i-th constraint, with no scale and no bias.
        size: The number of constraints packed so far.
        column_format: The format of a packed vector with a field for each of those constraints.
    """

    def __init__(self, relaxation: CountRelaxation) -> None:
        self.relaxation = relaxation
        self.coefficients = dict.fromkeys(relaxation.counts, 0)
        self.size = 0
        self.column_format = RowFormat(0)

    def violated(self, values: Floats) -> list[int]:
        """Return the constraints that a tableau's `values` violate, the most violated first.

        `values` has a key for each variable and for each constraint that is in the tableau already.
        Those constraints are not returned.
        """
        constraints = self.relaxation.constraints
        upper = self.relaxation.upper
        if self.size < len(constraints):
            self._pack_new_constraints()
        point = self.relaxation.clipped(values)  # each variable within its range
        # The sums have the scale ONE = 2**36. `unpack` takes fields of scale ONE * ONE, with the
        # bias that makes them nonnegative, and returns numbers of scale UNPACKED_ONE = 2**40.
        columns = self.coefficients.items()
        sums = sum([round(point[variable] * ONE) * column for variable, column in columns])
        left_sides = self.column_format.unpack(sums * ONE + self.column_format.bias)
        violations = {
            constraint: left_side / UNPACKED_ONE - upper[constraint]
            for constraint, left_side in zip(constraints, left_sides, strict=True)
        }
        violated = [
            constraint
            for constraint in violations
            if violations[constraint] > TOLERANCE and constraint not in values
        ]
        return sorted(violated, key=violations.__getitem__, reverse=True)

    def _pack_new_constraints(self) -> None:
        """Add a field to the packed columns for each constraint that is new since the last call."""
        for terms in list(self.relaxation.constraints.values())[self.size :]:
            for variable, coefficient in terms.items():
                self.coefficients[variable] += single_entry(coefficient, self.size)
            self.size += 1
        self.column_format = RowFormat(self.size)
