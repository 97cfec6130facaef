"""The linear relaxation over counts, its safe integer bounds, and the formulas for branching on it.

A *count* is the number of components in a line. Variables and constraints share one numbering: rows
0 to N - 1, columns N to 2N - 1, the total at 2N, and then the constraints. `Terms` (integers) and
`Floats` are dicts keyed by those numbers. A *safe* bound is computed in integers, so it holds
whatever the floats were.

A parameter of type `Any` is either a number for one node or a NumPy array for many. The search that
visits one node at a time and the NumPy batch thus share one rule for bounds and one for branching.
"""

from __future__ import annotations

from collections.abc import Iterable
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
    """A relaxation in the counts of lines, which maximises the total.

    A row's bus says that its count <= the sum of its listed columns' counts. `counts` holds the
    numbers of the variables in use: the rows whose buses some layout could break, the columns that
    they list, and last the total. The first constraints are those rows' buses. The grid comes in
    only as bottlenecks (Benders cuts from a flow) are added.

    A subclass may ask for a few `slots` as further variables, each from 0 to 1. They come before
    the total in `counts`, and the attribute `slots` gives the row and the column of each.
    """

    def __init__(
        self, rules: Rules, caps: list[int], buses: Buses, slots: Iterable[tuple[int, int]] = ()
    ) -> None:
        super().__init__(rules, caps, buses)
        self.add_variable(rules.old_total, sum(rules.usable[: rules.size]), 1)
        self.slots = {self.add_variable(0, 1, 0): slot for slot in slots}
        self.counts = [*self.rows, *self.listed, *self.slots, self.total_index]
        self._perturb_costs()
        for row, columns in buses.items():
            self.add_constraint({row: 1, **dict.fromkeys(columns, -1)}, 0)

    def total_at(self, values: Floats) -> float:
        """Return the value of the total's own variable."""
        return values[self.total_index]

    def integer_weights(self, multipliers: Floats, *, is_solved: bool) -> Terms:
        """Scale and round the multipliers, and drop any that is negative, tiny, huge or NaN."""
        scaled = {constraint: value * WEIGHT_SCALE for constraint, value in multipliers.items()}
        return {
            constraint: round(value) for constraint, value in scaled.items() if 1 < value < 1e15
        }

    def safe_bound(self, weights: Terms) -> int:
        """Return the bound on the total from the constraints summed with `weights`, or -1.

        The result is -1 if the sum shows that no counts lie in the ranges.
        """
        sums, limit = self.weighted_sum(weights)
        coefficients = [sums[count] for count in self.counts]
        lower = [self.lower[count] for count in self.counts]
        upper = [self.upper[count] for count in self.counts]
        divisor, limit = self.eliminate_lines(coefficients, limit, lower, upper)
        return self.bound_on_total(divisor, limit)

    def weighted_sum(self, weights: Terms) -> tuple[list[int], int]:
        """Return a weighted sum of constraints: the coefficients by variable, and the limit."""
        sums = [0] * len(self.costs)
        limit = 0
        for constraint, weight in weights.items():
            limit += weight * self.upper[constraint]
            for count, coefficient in self.constraints[constraint].items():
                sums[count] += weight * coefficient
        return sums, limit

    def eliminate_lines(
        self, coefficients: Any, limit: Any, lower: Any, upper: Any
    ) -> tuple[Any, Any]:
        """Reduce an inequality over the counts to `divisor * total <= limit`, and return those two.

        The sequences hold integers in the order of `counts`. Each line's term moves to the right
        side at its minimum: at `lower` if its coefficient is positive, and at `upper` if it is
        negative. Arithmetic chooses the end, since an `if` fails on arrays.
        """
        for coefficient, low, high in zip(coefficients[:-1], lower, upper, strict=False):
            limit = limit - coefficient * (low + (coefficient < 0) * (high - low))
        return coefficients[-1], limit

    def bound_on_total(self, divisor: int, limit: int) -> int:
        """Return the greatest total with `divisor * total <= limit`, or -1 if there is none."""
        if divisor > 0:
            return max(limit // divisor, -1)
        max_total = self.upper[self.total_index]
        return -1 if limit < divisor * max_total else max_total

    def _perturb_costs(self) -> None:
        """Give the lines small, uneven costs to break ties, towards full rows and empty columns."""
        lines = self.counts[:-1]
        unit = TOTAL_PERTURBATION / 2 / (1 + sum([self.upper[n] - self.lower[n] for n in lines]))
        for line in lines:
            self.costs[line] = unit * perturbation(line)
        for column in self.listed:
            self.costs[column] *= -COLUMN_PERTURBATION


def branching_score(fractional_part: Any, sensitivity: Any) -> Any:
    """Return how good a column is to branch on. Higher is better.

    Each child must move the count to an integer. The farther that is, and the slower the count
    moves along the edges (its `sensitivity`), the more the other counts must move with it.
    """
    return fractional_part * (1 - fractional_part) / sensitivity


def sensitivity(falling: Any, rising: Any) -> Any:
    """Return how fast a count moves along the edges that leave the relaxation's solution.

    `falling` is the norm of the rates at which edges lower the count, and `rising` is that of the
    rates at which they raise it. They are kept apart because the down child can use only falling
    edges, and the up child only rising ones.
    """
    return (MIN_SENSITIVITY + falling) * (MIN_SENSITIVITY + rising)


def edge_weight(reduced_cost: Any) -> Any:
    """Return an edge's weight in a sensitivity. The weight falls as the reduced cost grows.

    A costly edge soon takes the objective below the target, so it cannot be followed far.
    """
    return EDGE_HALVING_COST / (EDGE_HALVING_COST + abs(reduced_cost))


def violation_of(terms: Terms, limit: int, values: Floats) -> float:
    """Return how far the sum of `terms` at `values` exceeds `limit`. Slack is negative."""
    return sum([coefficient * values[count] for count, coefficient in terms.items()]) - limit
