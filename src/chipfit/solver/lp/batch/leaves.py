"""Safe bounds for the leaves of a batch, computed for many leaves at once.

A leaf is a node that the floats can take no further: it looks infeasible or below the target, or
its solve has stalled. It is pruned only if its *safe bound* is below the target. That bound on the
total comes from a sum of the constraints in 64-bit integers, with the rounded multipliers as
weights.

The inequalities are numbered as in `constraints.py`: with n variables, 2n bounds come first.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from chipfit.solver.lp.batch.constraints import Array, ConstraintArrays
from chipfit.solver.relaxation import Terms
from chipfit.solver.tuning import BATCH_MIN_WEIGHT, WEIGHT_SCALE


class PendingLeaves:
    """A buffer of the leaves whose safe bounds have not been computed yet."""

    def __init__(self, constraints: ConstraintArrays) -> None:
        self.constraints = constraints
        self.chunks: list[tuple[Array, Array, Array]] = []  # the arguments of each call of `add`
        self.count = 0

    def add(self, records: Array, is_infeasible: Array, multipliers: Array) -> None:
        """Add leaves, given their `NodeStack` records and their tight inequalities' multipliers.

        Each array has an item for each leaf. `is_infeasible` marks the leaves whose multipliers are
        a dual ray.
        """
        self.chunks.append((records, is_infeasible, multipliers))
        self.count += len(records)

    def flush(self) -> LeafBounds:
        """Empty the buffer, and return the safe bounds of the leaves that it held."""
        records, is_infeasible, multipliers = zip(*self.chunks, strict=True)
        self.chunks = []
        self.count = 0
        joined = np.frombuffer(b"".join(records), records[0].dtype)  # far faster than concatenate
        return LeafBounds(
            self.constraints, joined, np.concatenate(is_infeasible), np.concatenate(multipliers)
        )


class LeafBounds:
    """A safe bound on the total for each of many leaves. It holds whatever the multipliers were.

    Attributes:
        records: The leaves, as records of the `NodeStack`.
        used: The indices of the constraints to which some leaf gives a weight.
        weights: The integer weights, with a row for each leaf and a column for each of `used`.
        max_totals: The bound of each leaf.
    """

    def __init__(
        self,
        constraints: ConstraintArrays,
        records: Array,
        is_infeasible: Array,
        multipliers: Array,
    ) -> None:
        relaxation = constraints.relaxation
        self.relaxation = relaxation
        self.records = records
        max_weight = constraints.max_weight
        leaves = np.arange(len(records))
        weights = np.zeros((len(records), len(constraints.normals)), np.int64)
        # The dual ray of an infeasible leaf has multiplier 1 on the violated inequality.
        weights[leaves, records["violated"]] = clipped_weights(is_infeasible, max_weight)
        weights[leaves[:, None], records["tight"]] = clipped_weights(multipliers, max_weight)
        weights = weights[:, 2 * constraints.size :]  # `eliminate_lines` applies the ranges itself
        self.used = np.flatnonzero(weights.any(0))
        self.weights = weights[:, self.used]
        # For each leaf l, sum the used constraints k to get the coefficient of each variable c.
        sums = np.einsum("lk,kc->lc", self.weights, constraints.coefficients[self.used])
        limits = self.weights @ constraints.limits[self.used]
        lower, upper = constraints.to_ranges(records["bounds"])
        divisors, limits = relaxation.eliminate_lines(sums.T, limits, lower.T, upper.T)
        self.max_totals = list(map(relaxation.bound_on_total, divisors.tolist(), limits.tolist()))

    def pruned_nodes(self, target: int) -> Iterator[tuple[int, Terms, int]]:
        """Yield the number, weights and bound of each leaf below `target`, for the proof log."""
        constraints = self.used + self.relaxation.total_index + 1  # the relaxation's numbers
        numbers = self.records["number"].tolist()
        for number, weights, max_total in zip(numbers, self.weights, self.max_totals, strict=True):
            if max_total < target:
                [cited] = weights.nonzero()
                terms = zip(constraints[cited].tolist(), weights[cited].tolist(), strict=True)
                yield number, dict(terms), max_total


def clipped_weights(multipliers: Array, max_weight: int) -> Array:
    """Scale the multipliers to integer weights from 0 to `max_weight`, and drop the tiny ones.

    The weights are clipped after they become integers, so even NaN gives one in that range.
    """
    weights = (multipliers * WEIGHT_SCALE).astype(np.int64).clip(0, max_weight)
    weights[weights < BATCH_MIN_WEIGHT] = 0
    return weights
