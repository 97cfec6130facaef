"""The constraints of the relaxation over counts, as NumPy arrays that all nodes of a batch share.

A *count* is a variable: the number of components in a line, or the total. The *batch* is the search
that pivots many nodes at once. It treats ranges and constraints alike, as numbered inequalities
`normal · point <= limit`. With n counts, inequality i < n is the upper bound of count i, inequality
n + i is its lower bound, and the relaxation's constraints follow from 2n on. The first 2n limits
differ from node to node, and are called the node's `bounds`.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from chipfit.solver.lp.counts.relaxation import CountRelaxation

Array = NDArray[Any]
MAX_INT64 = (1 << 63) - 1


class ConstraintArrays:
    """The constraints in two forms: integers for exact bounds, and floats for pivoting.

    Attributes:
        size: The number of counts. The last is the total.
        positions: The index of each count in the arrays, keyed by its variable in the relaxation.
        max_values: The greatest value of each line's count and of the total, by variable.
        origin: An integer point near all the nodes' solutions. Points and `bounds` are measured
            from it, since single precision has few digits to spare.
        coefficients: The integer matrix, with a row for each constraint.
        limits: The integer right side of each constraint.
        magnitude: The sum of every limit and of every term at its largest, in absolute value.
        max_weight: The greatest weight with which a sum of constraints cannot overflow 64 bits. No
            sum exceeds its greatest weight times `magnitude`.
        slacks: Each constraint's slack at the origin, which is its limit for points measured from
            there.
        normals: The float coefficients of every inequality, one to a row. A last column of zeros
            lines up with the objective's column in a node's basis.
    """

    def __init__(self, relaxation: CountRelaxation, caps: list[int], origin: list[int]) -> None:
        self.relaxation = relaxation
        self.size = len(relaxation.counts)
        self.positions = {variable: position for position, variable in enumerate(relaxation.counts)}
        self.max_values = [*caps, relaxation.upper[relaxation.total_index]]
        self.origin = np.array(origin, np.int64)
        self.coefficients: Array = np.zeros((0, self.size), np.int64)
        self.magnitude = 0
        self.update()

    def update(self) -> None:
        """Add the constraints that the relaxation has gained since the last call."""
        relaxation = self.relaxation
        added = list(relaxation.constraints.items())[len(self.coefficients) :]
        rows = np.zeros((len(added), self.size), np.int64)
        for row, (constraint, terms) in zip(rows, added, strict=True):
            row[[self.positions[variable] for variable in terms]] = list(terms.values())
            self.magnitude += abs(relaxation.upper[constraint])
            self.magnitude += sum(
                [abs(a) * (1 + self.max_values[variable]) for variable, a in terms.items()]
            )
        self.max_weight = MAX_INT64 // self.magnitude
        self.coefficients = np.concatenate([self.coefficients, rows])
        # The relaxation numbers its constraints after the total, and `upper` has their limits.
        self.limits = np.array(relaxation.upper[relaxation.total_index + 1 :], np.int64)
        self.slacks = (self.limits - self.coefficients @ self.origin).astype(np.float32)
        identity = np.eye(self.size)
        inequalities = np.concatenate([identity, -identity, self.coefficients])
        self.normals = np.zeros((len(inequalities), self.size + 1), np.float32)
        self.normals[:, :-1] = inequalities

    def to_bounds(self, lower: list[int], upper: list[int]) -> Array:
        """Return the `bounds` of a node in which the lines have these ranges."""
        relaxation = self.relaxation
        lines = relaxation.counts[:-1]
        highest = np.array(
            [upper[line] for line in lines] + [relaxation.upper[relaxation.total_index]]
        )
        lowest = np.array(
            [lower[line] for line in lines] + [relaxation.lower[relaxation.total_index]]
        )
        return np.concatenate([highest - self.origin, self.origin - lowest])

    def to_ranges(self, bounds: Array) -> tuple[Array, Array]:
        """Return the minimum and maximum counts that the `bounds` of one or many nodes allow."""
        return self.origin - bounds[..., self.size :], self.origin + bounds[..., : self.size]
