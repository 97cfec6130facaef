"""Chvátal-Gomory cuts: a weighted sum of constraints, divided and rounded down."""

from __future__ import annotations

from math import hypot

from chipfit.solver.lp.counts.relaxation import CountRelaxation, excess
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.relaxation import Floats, Terms


class Cut:
    """The `terms` sum to at most `limit`, for whole counts within the relaxation's present ranges.

    So a cut must be made at the root. The `weights` may be any that are not negative, and `values`
    only choose how to round: a coefficient goes up at the cost of the count's upper bound, or down
    at that of its lower one. The left side is then a multiple of `divisor`, so the
    right side can be rounded down to one.
    """

    def __init__(
        self, relaxation: CountRelaxation, weights: Terms, divisor: int, values: Floats
    ) -> None:
        assert min(weights.values(), default=0) >= 0 < divisor
        self.weights = weights
        self.divisor = divisor
        self.terms: Terms = {}
        sums, limit = relaxation.combined(weights)
        for count in filter(sums.__getitem__, relaxation.counts):
            if values[count] > relaxation.upper[count] - TOLERANCE:
                coefficient, bound = -(-sums[count] // divisor), relaxation.upper[count]
            else:
                coefficient, bound = sums[count] // divisor, relaxation.lower[count]
            limit += (coefficient * divisor - sums[count]) * bound
            if coefficient:
                self.terms[count] = coefficient
        self.limit = limit // divisor
        self.depth = excess(self.terms, self.limit, values) / (hypot(*self.terms.values()) or 1)


def gomory_cuts(
    relaxation: CountRelaxation, rows: list[Floats], values: Floats, most_divisor: int
) -> list[Cut]:
    """Each of `rows` has the multipliers that give one fractional variable.

    Negated they give another cut, and the deeper of the two is taken.
    """
    cuts = []
    for multipliers in rows:
        if (divisor := _common_denominator(multipliers, most_divisor)) > 1:
            both = [_remainders(multipliers, sign, divisor) for sign in (1, -1)]
            options = [Cut(relaxation, weights, divisor, values) for weights in both]
            cuts.append(max(options, key=lambda option: option.depth))
    return cuts


def _remainders(multipliers: Floats, sign: int, divisor: int) -> Terms:
    weights = {n: round(sign * value * divisor) % divisor for n, value in multipliers.items()}
    return {n: weight for n, weight in weights.items() if weight}


def _common_denominator(multipliers: Floats, most: int) -> int:
    """Or 0, if it is above `most`."""
    common = 1
    for value in multipliers.values():
        multiples = range(common, most + 1, common)
        common = next((n for n in multiples if (value * n + TOLERANCE) % 1 < 2 * TOLERANCE), 0)
        if not common:
            break
    return common
