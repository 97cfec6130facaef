"""The linear relaxation over counts alone, and the integer bounds that are drawn from it."""

from __future__ import annotations

from typing import Any

from chipfit.solver.relaxation import Floats, Relaxation, Terms, perturbation
from chipfit.solver.rules import Buses, Rules
from chipfit.solver.tuning import (
    COLUMN_PERTURBATION,
    EDGE_HALVING_COST,
    MIN_SENSITIVITY,
    TOTAL_PERTURBATION,
    WEIGHT_SCALE,
)


class CountRelaxation(Relaxation):
    """Variable 2N is the `total`. Its `counts` are the rows, the listed columns and the total.

    The first constraints are the rows' buses. The grid comes in only as bottlenecks are learnt.
    """

    def __init__(self, rules: Rules, caps: list[int], buses: Buses) -> None:
        super().__init__(rules, caps, buses)
        self.add_variable(rules.old_total, sum(rules.usable[: rules.size]), 1)
        self.counts = [*self.rows, *self.listed, self.total]
        self._nudge_costs()
        for row, columns in buses.items():
            self.add_constraint({row: 1, **dict.fromkeys(columns, -1)}, 0)

    def total_at(self, values: Floats) -> float:
        return values[self.total]

    def integer_weights(self, multipliers: Floats, *, is_solved: bool) -> Terms:
        scaled = {constraint: value * WEIGHT_SCALE for constraint, value in multipliers.items()}
        return {
            constraint: round(value) for constraint, value in scaled.items() if 1 < value < 1e15
        }

    def safe_bound(self, weights: Terms) -> int:
        sums, limit = self.combined(weights)
        sides = [[side[count] for count in self.counts] for side in (sums, self.lower, self.upper)]
        return self.max_total_by(*self.implied(limit, *sides))

    def implied(self, limit: Any, sums: Any, lower: Any, upper: Any) -> tuple[Any, Any]:
        """What a sum of constraints says of the total alone: its coefficient, and the right side.

        Each other count is put where its term is least. The numbers are whole: one case's, or
        arrays of many cases', which is why nothing here branches.
        """
        for coefficient, low, high in zip(sums[:-1], lower, upper, strict=False):
            limit = limit - coefficient * (low + (coefficient < 0) * (high - low))
        return sums[-1], limit

    def max_total_by(self, divisor: int, limit: int) -> int:
        """The bound that follows if `divisor` times the total is at most `limit`."""
        if divisor > 0:
            return max(limit // divisor, -1)
        most = self.upper[self.total]
        return -1 if limit < divisor * most else most

    def combined(self, weights: Terms) -> tuple[list[int], int]:
        """The weighted sum of constraints: each count's coefficient, and the right side."""
        sums = [0] * (self.total + 1)
        limit = 0
        for constraint, weight in weights.items():
            limit += weight * self.upper[constraint]
            for count, coefficient in self.constraints[constraint].items():
                sums[count] += weight * coefficient
        return sums, limit

    def _nudge_costs(self) -> None:
        """Uneven costs break ties. They lean towards full rows and spare columns."""
        lines = self.counts[:-1]
        unit = TOTAL_PERTURBATION / 2 / (1 + sum([self.upper[n] - self.lower[n] for n in lines]))
        for line in lines:
            self.costs[line] = unit * perturbation(line)
        for column in self.listed:
            self.costs[column] *= -COLUMN_PERTURBATION


def branching_score(part: Any, sensitivity: Any) -> Any:
    """Branch on a column that is far from whole for its sensitivity, since that moves the rest most."""
    return part * (1 - part) / sensitivity


def sensitivity(falling: Any, rising: Any) -> Any:
    """Of a count, from the norm of the rates at which edges lower it, and that of the others.

    Each child of a branch has the use of only one kind.
    """
    return (MIN_SENSITIVITY + falling) * (MIN_SENSITIVITY + rising)


def edge_weight(cost: Any) -> Any:
    """What an edge's rates count for. One that costs total cannot be followed far."""
    return EDGE_HALVING_COST / (EDGE_HALVING_COST + abs(cost))


def excess(terms: Terms, limit: int, values: Floats) -> float:
    return sum([coefficient * values[count] for count, coefficient in terms.items()]) - limit
