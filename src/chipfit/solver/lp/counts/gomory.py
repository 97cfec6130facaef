"""Chvátal-Gomory cuts: weighted sums of constraints, divided and rounded down.

Floats only suggest the weights. A cut is computed in integers, so it is valid whatever they were.

Variables and constraints share one numbering. `Terms` (integers) and `Floats` are dicts keyed by
it: `terms` and `values` by variable, and `weights` and `multipliers` by constraint.
"""

from __future__ import annotations

from math import hypot

from chipfit.solver.lp.counts.relaxation import CountRelaxation, violation_of
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.relaxation import Floats, Terms

ROUNDING_NOISE = 1e-4  # As a part of the divisor. It has no effect with a divisor below 10,000.


class Cut:
    """A Chvátal-Gomory cut, which says that its `terms` sum to at most its `limit`.

    The constraints are summed with `weights`, which may be any nonnegative integers. Each variable
    x then has its coefficient rounded to a multiple of `divisor`: up, by adding a multiple of the
    inequality x <= upper, or down, by adding a multiple of -x <= -lower. Either is valid; the
    rounding is up if x is at its upper bound in `values`. The left side is now a multiple of
    `divisor`, so the right side can be rounded down to one.

    The cut holds for integer points within the relaxation's current ranges, so it must be made at
    the root. Its `efficacy` is the Euclidean distance by which it cuts off `values`.
    """

    def __init__(
        self, relaxation: CountRelaxation, weights: Terms, divisor: int, values: Floats
    ) -> None:
        assert divisor > 0
        assert min(weights.values(), default=0) >= 0
        self.weights = weights
        self.divisor = divisor
        self.terms: Terms = {}
        sums, limit = relaxation.weighted_sum(weights)
        nonzero_variables = filter(sums.__getitem__, relaxation.counts)
        for variable in nonzero_variables:
            # Rounded weights can leave a sum just off a multiple of the divisor, on either side.
            is_just_below = -sums[variable] % divisor < divisor * ROUNDING_NOISE
            is_just_above = sums[variable] % divisor < divisor * ROUNDING_NOISE
            is_at_upper = values[variable] > relaxation.upper[variable] - TOLERANCE
            if is_just_below or (is_at_upper and not is_just_above):
                coefficient = -(-sums[variable] // divisor)  # rounded up
                bound = relaxation.upper[variable]
            else:
                coefficient = sums[variable] // divisor
                bound = relaxation.lower[variable]
            limit += (coefficient * divisor - sums[variable]) * bound
            if coefficient:
                self.terms[variable] = coefficient
        self.limit = limit // divisor
        norm = hypot(*self.terms.values()) or 1
        self.efficacy = violation_of(self.terms, self.limit, values) / norm


def gomory_cuts(
    relaxation: CountRelaxation, fractional_rows: list[Floats], values: Floats, max_divisor: int
) -> list[Cut]:
    """Return a Gomory cut for each row whose multipliers have a small common denominator.

    Each of `fractional_rows` is the row of the basis inverse for a basic variable with a fractional
    value: the multipliers with which the constraints sum to that variable's row of the tableau. The
    negated multipliers give a second cut, and the cut with the higher efficacy at `values` is
    taken.
    """
    cuts = []
    for multipliers in fractional_rows:
        divisor = _common_denominator(multipliers, max_divisor)
        if divisor > 1:
            choices = [_weights_modulo(multipliers, sign, divisor) for sign in (1, -1)]
            candidates = [Cut(relaxation, weights, divisor, values) for weights in choices]
            cuts.append(max(candidates, key=lambda cut: cut.efficacy))
    return cuts


def _weights_modulo(multipliers: Floats, sign: int, divisor: int) -> Terms:
    """Return the nonzero fractional parts of `sign` times the multipliers, scaled by `divisor`."""
    weights = {
        constraint: round(sign * value * divisor) % divisor
        for constraint, value in multipliers.items()
    }
    return {constraint: weight for constraint, weight in weights.items() if weight}


def _common_denominator(multipliers: Floats, max_denominator: int) -> int:
    """Return the least common denominator of the multipliers, or 0 if it is too large."""
    common = 1
    for value in multipliers.values():
        for multiple in range(common, max_denominator + 1, common):
            if (value * multiple + TOLERANCE) % 1 < 2 * TOLERANCE:  # the product is an integer
                common = multiple
                break
        else:
            return 0
    return common
