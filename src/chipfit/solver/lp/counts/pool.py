"""The cut pool, which finds the violated constraints among those that a tableau has left out."""

from __future__ import annotations

from chipfit.solver.lp.counts.packing import ONE, UNPACKED_ONE, RowFormat, single_entry
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.relaxation import Floats


class CutPool:
    """A relaxation's constraint matrix, with each count's coefficients packed into one integer.

    One long multiplication for each count then evaluates every constraint at a point.
    """

    def __init__(self, relaxation: CountRelaxation) -> None:
        self.relaxation = relaxation
        self.coefficients = dict.fromkeys(relaxation.counts, 0)  # entry i is for constraint i
        self.size = 0  # the number of constraints packed so far
        self.row_format = RowFormat(0)

    def violated(self, values: Floats) -> list[int]:
        """Return the constraints that a tableau's `values` violate, the most violated first.

        A constraint that has a value of its own is in the tableau already, and is not returned.
        """
        constraints = self.relaxation.constraints
        upper = self.relaxation.upper
        if self.size < len(constraints):
            self._pack_new_constraints()
        point = self.relaxation.clipped(values)
        coarse = sum([round(point[n] * ONE) * packed for n, packed in self.coefficients.items()])
        left_sides = self.row_format.unpack(coarse * ONE + self.row_format.bias)
        violations = {
            n: left_side / UNPACKED_ONE - upper[n]
            for n, left_side in zip(constraints, left_sides, strict=True)
        }
        violated = [n for n in violations if violations[n] > TOLERANCE and n not in values]
        return sorted(violated, key=violations.__getitem__, reverse=True)

    def _pack_new_constraints(self) -> None:
        for terms in list(self.relaxation.constraints.values())[self.size :]:
            for count, coefficient in terms.items():
                self.coefficients[count] += single_entry(coefficient, self.size)
            self.size += 1
        self.row_format = RowFormat(self.size)
