"""Cases that floats call closed, kept until many can be checked in whole numbers at once."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from chipfit.solver.lp.batch.system import Array, System
from chipfit.solver.relaxation import Terms
from chipfit.solver.tuning import BATCH_MIN_WEIGHT, WEIGHT_SCALE


class Leaves:
    """Each is a record of the stack, whether it is stuck, and its tight faces' multipliers."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.parts: list[tuple[Array, Array, Array]] = []
        self.count = 0

    def add(self, records: Array, is_stuck: Array, multipliers: Array) -> None:
        self.parts.append((records, is_stuck, multipliers))
        self.count += len(records)

    def checked(self) -> Check:
        records, is_stuck, multipliers = zip(*self.parts, strict=True)
        self.parts, self.count = [], 0
        joined = np.frombuffer(b"".join(records), records[0].dtype)  # far faster than concatenate
        return Check(self.system, joined, np.concatenate(is_stuck), np.concatenate(multipliers))


class Check:
    """`most` has each leaf's bound on the total. That is true whatever its multipliers were."""

    def __init__(self, system: System, records: Array, is_stuck: Array, multipliers: Array) -> None:
        self.relaxation = relaxation = system.relaxation
        self.records = records
        lanes = np.arange(len(records))
        weights = np.zeros((len(records), len(system.normals)), np.int64)
        weights[lanes, records["broken"]] = whole_weights(is_stuck, system.heaviest)
        weights[lanes[:, None], records["tight"]] = whole_weights(multipliers, system.heaviest)
        weights = weights[:, 2 * system.size :]  # the ranges need none
        self.used = np.flatnonzero(weights.any(0))
        self.weights = weights[:, self.used]
        sums = np.einsum("lk,kc->lc", self.weights, system.terms[self.used])
        limits = self.weights @ system.limits[self.used]
        lower, upper = system.ranges(records["bounds"])
        divisors, limits = relaxation.implied(limits, sums.T, lower.T, upper.T)
        self.most = list(map(relaxation.max_total_by, divisors.tolist(), limits.tolist()))

    def closures(self, target: int) -> Iterator[tuple[int, Terms, int]]:
        """Of the leaves that are below `target`, as a proof_log takes them."""
        constraints = self.used + self.relaxation.total + 1
        numbers = self.records["number"].tolist()
        for number, weights, most in zip(numbers, self.weights, self.most, strict=True):
            if most < target:
                [cited] = weights.nonzero()
                terms = zip(constraints[cited].tolist(), weights[cited].tolist(), strict=True)
                yield number, dict(terms), most


def whole_weights(multipliers: Array, heaviest: int) -> Array:
    """From 0 to `heaviest`. They are clipped as integers, so that holds for any floats."""
    weights = (multipliers * WEIGHT_SCALE).astype(np.int64).clip(0, heaviest)
    weights[weights < BATCH_MIN_WEIGHT] = 0
    return weights
