"""A stack of open nodes in NumPy arrays, with a dual simplex pivot that runs in many at once.

The simplex is in active-set form. With n *counts* (the variables: the numbers of components in some
lines, and the total), a node's basis is a set of n tight inequalities, which meet in the node's
current point. A pivot makes the most violated inequality tight, and releases another. An inequality
that is not tight takes no space in a node, so hundreds of learnt constraints cost little. The
inequalities are the n upper bounds, the n lower bounds (as -count <= -lower), and then the
constraints. Points and bounds are measured from `constraints.origin`.
"""

from __future__ import annotations

import numpy as np

from chipfit.solver.lp.batch.constraints import Array, ConstraintArrays
from chipfit.solver.lp.counts.packing import UNPACKED_ONE
from chipfit.solver.lp.counts.tableau import Tableau
from chipfit.solver.tuning import (
    BATCH_MIN_COST,
    BATCH_TOLERANCE,
    MAX_ACTIVE_BYTES,
    MAX_STACK_BYTES,
)


class NodeStack:
    """Open nodes and their bases. A node's index in the arrays is called its place.

    Attributes:
        size: The number of counts, n.
        height: The number of places in use. A slice at the top is active in each round.
        max_active: The greatest length of that slice.
        nodes: A record for each node. Only `number` and `bounds` must be exact; errors in the rest
            can cost time, but cannot prune a node.
        bases: A matrix of n + 1 by n + 1 floats for each node. Row j < n is the edge along which
            the point moves as the j-th tight inequality is released, and the last row is the point.
            The columns are the counts, and last the objective.
    """

    def __init__(self, constraints: ConstraintArrays, root: Tableau) -> None:
        size = constraints.size
        self.constraints = constraints
        self.size = size
        record = [
            ("number", np.int64),  # of the node, in the proof log
            ("bounds", np.int32, (2 * size,)),  # the limits of the first 2n inequalities
            ("tight", np.int32, (size,)),  # the inequalities of the basis
            ("violated", np.intp),  # the inequality that is most violated at the point
            ("violation", np.float32),  # by how much
            ("pivots", np.int32),  # since the node was made
        ]
        basis_bytes = 4 * (size + 1) ** 2  # a float32 has 4 bytes
        self.max_active = max(MAX_ACTIVE_BYTES // basis_bytes, 1)
        capacity = min(MAX_STACK_BYTES // basis_bytes, self.max_active * size)
        capacity = max(capacity, 4 * self.max_active)  # half full, it has room for a round
        self.nodes: Array = np.empty(capacity, np.dtype(record, align=True))
        self.node_bytes = self.nodes.view(np.uint8).reshape(capacity, -1)  # much faster to copy
        self.bases = np.empty((capacity, size + 1, size + 1), np.float32)
        self.height = 0
        # These buffers hold a pivot's outer product. BLAS is several times faster at that if each
        # factor is padded with a second vector of zeros.
        self.left = np.zeros((self.max_active, size + 1, 2), np.float32)
        self.right = np.zeros((self.max_active, 2, size + 1), np.float32)
        self.product = np.empty_like(self.bases[: self.max_active])
        self._read_root_basis(root)

    def push(self, number: int, bounds: Array) -> None:
        """Add a node that starts from the root's basis, which has hardly any rounding error."""
        tight = self.root_tight
        basis = self.bases[self.height]
        is_fixed = (tight < 2 * self.size) & ~is_unfixed(bounds)[tight % self.size]
        basis[:-1] = self.root_edges * ~is_fixed[:, None]  # a fixed count's bound has no edge
        limits = np.concatenate([bounds, self.constraints.slacks])
        basis[-1] = -limits[tight] @ self.root_edges
        self.nodes[self.height] = number, bounds, tight, 0, 0, 0  # no violation or pivot yet
        self.height += 1

    def pivot(self, active: slice) -> tuple[Array, Array]:
        """Make each active node's violated inequality tight, along the edge that costs least.

        Return a mask of the nodes that are infeasible, because no edge reduces the violation. Also
        return, for each node, the rate at which each edge increases the violation.
        """
        size = self.size
        nodes = self.nodes[active]
        bases = self.bases[active]
        width = len(nodes)
        violated = nodes["violated"]
        violation = nodes["violation"]

        # The ratio test chooses an edge, which is scaled to reduce the violation by 1. A node that
        # does not move gets an edge of zeros.
        rates = (bases @ self.constraints.normals[violated][:, :, None])[:, :, 0]
        costs = np.minimum(bases[:, :size, size], 0) - BATCH_MIN_COST
        # The costs are negative, so the greatest rate / cost is the least cost / |rate| among the
        # edges that reduce the violation.
        entering = ((rates[:, :size] + BATCH_TOLERANCE) / costs).argmax(1)
        indices = np.arange(width)
        pivots = rates[indices, entering]
        is_violated = violation > BATCH_TOLERANCE
        is_moving = is_violated & (pivots < -BATCH_TOLERANCE)
        edges = bases[indices, entering] * np.where(is_moving, -1 / pivots, 0)[:, None]

        # A rank-one update adds to each row the multiple of that edge which cancels its violation.
        rates[:, size] = violation
        self.left[:width, :, 0] = rates
        self.right[:width, 0] = edges
        bases += np.matmul(self.left[:width], self.right[:width], out=self.product[:width])

        # The bound of a fixed count can never be released, so it gets no edge.
        bounds = nodes["bounds"]
        position = violated % size
        is_bound = violated < 2 * size
        edges[is_bound & (bounds[indices, position] == -bounds[indices, size + position])] = 0

        if not is_moving.all():
            indices = indices[is_moving]
            entering = entering[is_moving]
            edges = edges[is_moving]
        bases[indices, entering] = edges
        nodes["tight"][indices, entering] = violated[indices]
        nodes["pivots"] += 1
        return is_violated & ~is_moving, rates[:, :size]

    def price(self, active: slice) -> None:
        """Find and record the most violated inequality of each active node.

        Each node has a matrix product of its own. For one large product BLAS would use its threads,
        which gain nothing here and are very slow on a busy machine.
        """
        size = self.size
        nodes = self.nodes[active]
        points = self.bases[active, size, :size]
        left_sides = (points[:, None] @ self.constraints.normals[2 * size :, :size].T)[:, 0]
        violations = np.concatenate([points, -points, left_sides - self.constraints.slacks], 1)
        violations[:, : 2 * size] -= nodes["bounds"].astype(np.float32)
        violated = violations.argmax(1)
        nodes["violated"] = violated
        nodes["violation"] = violations[np.arange(len(nodes)), violated]

    def records(self, places: Array) -> Array:
        """Return copies of the records at `places`, without the bases."""
        return self.node_bytes[places].view(self.nodes.dtype)[:, 0]

    def copy(self, places: Array, vacant: Array) -> Array:
        """Copy the nodes at `places` to `vacant` places or else the top. Return their places."""
        added = max(len(places) - len(vacant), 0)
        copies = np.concatenate([vacant[: len(places)], np.arange(added) + self.height])
        self.height += added
        self._copy_nodes(places, copies)
        return copies

    def narrow(
        self, places: Array, numbers: Array, inequalities: Array, limits: Array, violations: Array
    ) -> None:
        """Turn each node at `places` into a child of itself, by tightening one bound.

        The other arrays give each child's number, the bound's inequality, its new limit, and how
        far the node's point violates that limit.
        """
        self.nodes["number"][places] = numbers
        self.nodes["bounds"][places, inequalities] = limits
        self.nodes["violated"][places] = inequalities
        self.nodes["violation"][places] = violations
        self.nodes["pivots"][places] = 0

    def remove(self, places: Array) -> None:
        """Remove the nodes at `places`, and fill the holes with nodes from the top."""
        self.height -= len(places)
        survives = np.ones(len(places), bool)  # for each node above the new height
        survives[places[places >= self.height] - self.height] = False
        self._copy_nodes(self.height + survives.nonzero()[0], places[places < self.height])

    def _copy_nodes(self, sources: Array, targets: Array) -> None:
        self.node_bytes[targets] = self.node_bytes[sources]
        for source, target in zip(sources.tolist(), targets.tolist(), strict=True):
            self.bases[target] = self.bases[source]  # an index array would copy each basis twice

    def _read_root_basis(self, root: Tableau) -> None:
        """Set `root_edges` and `root_tight` from the root's tableau.

        Each nonbasic variable is a tight inequality, and its column of the tableau is the edge.
        """
        size = self.size
        positions = self.constraints.positions
        first_constraint = root.relaxation.total_index + 1
        edges = np.zeros((size, size + 1))
        edges[:, size] = np.array(root.row(0)) / UNPACKED_ONE
        for row, variable in enumerate(root.basic):
            if variable in positions:
                edges[:, positions[variable]] = np.array(root.row(row)) / UNPACKED_ONE
        tight = []
        for edge, variable, direction in zip(edges, root.nonbasic, root.directions, strict=True):
            if variable in positions:
                position = positions[variable]
                edge[position] = 1
                is_at_lower_bound = direction > 0
                tight.append(size + position if is_at_lower_bound else position)
            else:
                tight.append(2 * size + variable - first_constraint)
            edge *= direction
        self.root_edges = edges
        self.root_tight = np.array(tight)


def is_unfixed(bounds: Array) -> Array:
    """Return whether each count's range has several values, given one or many nodes' `bounds`."""
    size = bounds.shape[-1] // 2
    unfixed: Array = bounds[..., :size] > -bounds[..., size:]
    return unfixed
