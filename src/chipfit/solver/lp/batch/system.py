"""The relaxation over counts as arrays."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from chipfit.solver.lp.counts.relaxation import CountRelaxation

Array = NDArray[Any]
LARGEST_SUM = (1 << 63) - 1


class System:
    """Whole `terms` and `limits`, with a row for each constraint and a column for each count.

    The simplex sees *faces*: each count's upper bound, then each lower one, then the constraints.
    A face says that its row of `normals`, times a point, is at most some limit. Points count from
    the `origin`, which is near them all, since single precision has few digits to spare.
    """

    def __init__(self, relaxation: CountRelaxation, caps: list[int], origin: list[int]) -> None:
        self.relaxation = relaxation
        self.size = len(relaxation.counts)
        self.positions = {count: position for position, count in enumerate(relaxation.counts)}
        self.largest = [*caps, relaxation.upper[relaxation.total]]
        self.origin = np.array(origin, np.int64)
        self.terms: Array = np.zeros((0, self.size), np.int64)
        self.magnitude = 0
        self.update()

    def update(self) -> None:
        """Take in the constraints that have been learnt.

        No sum in a check exceeds its greatest weight times the `magnitude`, which adds up every
        limit and every term at its largest. So weights up to `heaviest` cannot overflow.
        """
        relaxation = self.relaxation
        learnt = list(relaxation.constraints.items())[len(self.terms) :]
        rows = np.zeros((len(learnt), self.size), np.int64)
        for row, (constraint, terms) in zip(rows, learnt, strict=True):
            row[[self.positions[count] for count in terms]] = list(terms.values())
            self.magnitude += abs(relaxation.upper[constraint])
            self.magnitude += sum([abs(a) * (1 + self.largest[n]) for n, a in terms.items()])
        self.heaviest = LARGEST_SUM // self.magnitude
        self.terms = np.concatenate([self.terms, rows])
        self.limits = np.array(relaxation.upper[relaxation.total + 1 :], np.int64)
        self.room = (self.limits - self.terms @ self.origin).astype(np.float32)  # at the origin
        unit = np.eye(self.size)
        faces = np.concatenate([unit, -unit, self.terms])
        self.normals = np.zeros((len(faces), self.size + 1), np.float32)  # none has the objective
        self.normals[:, :-1] = faces

    def bounds(self, lower: list[int], upper: list[int]) -> Array:
        """The limits of the counts' faces, given the ranges of the lines."""
        relaxation = self.relaxation
        lines, total = relaxation.counts[:-1], relaxation.total
        highest = np.array([upper[line] for line in lines] + [relaxation.upper[total]])
        lowest = np.array([lower[line] for line in lines] + [relaxation.lower[total]])
        return np.concatenate([highest - self.origin, self.origin - lowest])

    def ranges(self, bounds: Array) -> tuple[Array, Array]:
        """The least and the greatest counts that one or many cases' `bounds` allow."""
        return self.origin - bounds[..., self.size :], self.origin + bounds[..., : self.size]
