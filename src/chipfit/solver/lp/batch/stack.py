"""Open cases, each with a basis of its own, and a dual simplex pivot in many of them at once."""

from __future__ import annotations

import numpy as np

from chipfit.solver.lp.batch.system import Array, System
from chipfit.solver.lp.counts.packing import UNPACKED_ONE
from chipfit.solver.lp.counts.tableau import Tableau
from chipfit.solver.tuning import (
    BATCH_MIN_COST,
    BATCH_TOLERANCE,
    MAX_ACTIVE_BYTES,
    MAX_STACK_BYTES,
)


class Stack:
    """The first `height` of its `cases` are open, and a slice at the top is active. A case has

    - a `number`, and the whole `bounds` of its counts. Nothing else in it is trusted;
    - as many `tight` faces as there are counts. They meet in its point;
    - a matrix in `bases`. Row j is the edge along which the point moves as the j-th of those faces
      is loosened, and the last row is the point. The last column is the objective;
    - the face that is most `broken` at the point, and its `excess`;
    - its `pivots` since it was made.

    A constraint that is not tight is in no case, so hundreds of learnt ones cost little.
    """

    def __init__(self, system: System, root: Tableau) -> None:
        self.system = system
        size = self.size = system.size
        record = [
            ("number", np.int64),
            ("bounds", np.int32, (2 * size,)),
            ("tight", np.int32, (size,)),
            ("broken", np.intp),
            ("excess", np.float32),
            ("pivots", np.int32),
        ]
        basis_bytes = 4 * (size + 1) ** 2
        self.widest = max(MAX_ACTIVE_BYTES // basis_bytes, 1)
        capacity = max(min(MAX_STACK_BYTES // basis_bytes, self.widest * size), 4 * self.widest)
        self.cases: Array = np.empty(capacity, np.dtype(record, align=True))
        self.raw = self.cases.view(np.uint8).reshape(capacity, -1)  # much faster to copy
        self.bases = np.empty((capacity, size + 1, size + 1), np.float32)
        self.height = 0
        # BLAS is several times faster at an outer product if that is padded to two terms.
        self.left = np.zeros((self.widest, size + 1, 2), np.float32)
        self.right = np.zeros((self.widest, 2, size + 1), np.float32)
        self.product = np.empty_like(self.bases[: self.widest])
        self._read(root)

    def push(self, number: int, bounds: Array) -> None:
        """Start a case from the root's basis, which has no rounding errors to speak of."""
        tight, basis = self.root_tight, self.bases[self.height]
        is_fixed = (tight < 2 * self.size) & ~is_free(bounds)[tight % self.size]
        basis[:-1] = self.root_edges * ~is_fixed[:, None]
        basis[-1] = -np.concatenate([bounds, self.system.room])[tight] @ self.root_edges
        self.cases[self.height] = number, bounds, tight, 0, 0, 0
        self.height += 1

    def pivot(self, active: slice) -> tuple[Array, Array]:
        """Make each case's broken face tight, along the edge that costs least.

        Returns which cases are stuck, since no edge mends that face, and the rate at which each
        edge breaks it further.
        """
        size, cases, bases = self.size, self.cases[active], self.bases[active]
        width, broken, excess = len(cases), cases["broken"], cases["excess"]
        rates = (bases @ self.system.normals[broken][:, :, None])[:, :, 0]
        costs = np.minimum(bases[:, :size, size], 0) - BATCH_MIN_COST
        entering = ((rates[:, :size] + BATCH_TOLERANCE) / costs).argmax(1)
        lanes = np.arange(width)
        pivots = rates[lanes, entering]
        is_broken = excess > BATCH_TOLERANCE
        is_moving = is_broken & (pivots < -BATCH_TOLERANCE)
        edges = bases[lanes, entering] * np.where(is_moving, -1 / pivots, 0)[:, None]
        # Each row gains so much of the new edge that it neither mends nor breaks the face.
        rates[:, size] = excess
        self.left[:width, :, 0] = rates
        self.right[:width, 0] = edges
        bases += np.matmul(self.left[:width], self.right[:width], out=self.product[:width])
        # The face of a count that is fixed can never be loosened.
        bounds, count = cases["bounds"], broken % size
        edges[(broken < 2 * size) & (bounds[lanes, count] == -bounds[lanes, size + count])] = 0
        if not is_moving.all():
            lanes, entering, edges = lanes[is_moving], entering[is_moving], edges[is_moving]
        bases[lanes, entering] = edges
        cases["tight"][lanes, entering] = broken[lanes]
        cases["pivots"] += 1
        return is_broken ^ is_moving, rates[:, :size]

    def price(self, active: slice) -> None:
        """Find each case's most broken face.

        Each case has a product of its own. For one large product BLAS would use its threads, which
        gain nothing here and are very slow on a busy machine.
        """
        cases, size = self.cases[active], self.size
        points = self.bases[active, size, :size]
        sums = (points[:, None] @ self.system.normals[2 * size :, :size].T)[:, 0]
        excess = np.concatenate([points, -points, sums - self.system.room], 1)
        excess[:, : 2 * size] -= cases["bounds"].astype(np.float32)
        cases["broken"] = broken = excess.argmax(1)
        cases["excess"] = excess[np.arange(len(cases)), broken]

    def records(self, places: Array) -> Array:
        """Copies of these cases, without their bases."""
        return self.raw[places].view(self.cases.dtype)[:, 0]

    def copy(self, places: Array, vacant: Array) -> Array:
        """Returns where the copies are: in the `vacant` places first, and then on top."""
        added = max(len(places) - len(vacant), 0)
        copies = np.concatenate([vacant[: len(places)], np.arange(added) + self.height])
        self.height += added
        self._move(places, copies)
        return copies

    def narrow(
        self, places: Array, numbers: Array, faces: Array, limits: Array, excess: Array
    ) -> None:
        """Turn each of these cases into a child of it, with a lower limit on one count's face."""
        self.cases["number"][places] = numbers
        self.cases["bounds"][places, faces] = limits
        self.cases["broken"][places] = faces
        self.cases["excess"][places] = excess
        self.cases["pivots"][places] = 0

    def remove(self, vacant: Array) -> None:
        """Cases from the top take those places."""
        self.height -= len(vacant)
        stays = np.ones(len(vacant), bool)
        stays[vacant[vacant >= self.height] - self.height] = False
        self._move(self.height + stays.nonzero()[0], vacant[vacant < self.height])

    def _move(self, sources: Array, targets: Array) -> None:
        self.raw[targets] = self.raw[sources]
        for source, target in zip(sources.tolist(), targets.tolist(), strict=True):
            self.bases[target] = self.bases[source]  # an index array would copy each one twice

    def _read(self, root: Tableau) -> None:
        size, positions = self.size, self.system.positions
        first_constraint = root.relaxation.total + 1
        edges, tight = np.zeros((size, size + 1)), []
        edges[:, size] = np.array(root.row(0)) / UNPACKED_ONE
        for row, variable in enumerate(root.basic):
            if variable in positions:
                edges[:, positions[variable]] = np.array(root.row(row)) / UNPACKED_ONE
        for edge, variable, move in zip(edges, root.nonbasic, root.moves, strict=True):
            if variable in positions:
                edge[positions[variable]] = 1
                tight.append(positions[variable] + size * (move > 0))
            else:
                tight.append(2 * size + variable - first_constraint)
            edge *= move
        self.root_edges, self.root_tight = edges, np.array(tight)


def is_free(bounds: Array) -> Array:
    """For each count of one or many cases, whether its range has more than one value."""
    size = bounds.shape[-1] // 2
    free: Array = bounds[..., :size] > -bounds[..., size:]
    return free
