"""The base class of the two linear relaxations, over the lines' counts and over the slots.

A relaxation holds a linear program whose constraints have integer coefficients. An engine (an LP
solver) solves it in floating point. The relaxation then rounds the engine's dual multipliers to
integers and computes a bound from them exactly, so no rounding error can change an answer.

A line is a row or column of the chip: rows are lines 0 to N - 1, and columns N to 2N - 1. Its count
is the number of components in it, and its cap is an upper limit on the count. A row's bus limits
the row's count to the sum of the counts of the columns that it lists. The total is the number of
components on the chip.
"""

from __future__ import annotations

from chipfit.solver.rules import Buses, Rules

NO_LOWER_BOUND = -1 << 40  # This stands for minus infinity.

Terms = dict[int, int]  # Integer coefficients by variable, or integer weights by constraint.
Floats = dict[int, float]  # An engine's values by variable, or its multipliers by constraint.


class Relaxation:
    """A linear program whose optimum bounds the total of a layout under given caps.

    The program maximises the sum of costs[v] * variable v, where variable v has the *range*
    lower[v] to upper[v]. A subclass sets the costs so that maximising this sum maximises the total.
    Variable n < 2N is the count of line n, and a subclass may add others.

    Variables and constraints share one numbering, with the constraints last, so `lower` and `upper`
    also bound the constraints' left sides. Every constraint holds in every layout that is under the
    caps and obeys the buses.

    Attributes:
        rows: The rows of the chip (not of the program) whose buses might break under the caps.
        listed: The columns on those rows' buses.
        total_index: The number 2N. In the relaxation over counts it is the total's variable. The
            relaxation over slots has no such variable, and uses 2N as a key in its weights.
        counts: The variables whose values an engine reports. These are indices, not values.
        constraints: The left side of each constraint, by its number.
        start_basis: A good first basis, or an empty list if none is known.
        starts_at_upper: For each variable, 1 if it is at its upper bound in that basis, or else 0.
    """

    def __init__(self, rules: Rules, caps: list[int], buses: Buses) -> None:
        self.rules = rules
        self.rows = list(buses)
        self.listed = sorted(set().union(*buses.values()))
        self.total_index = len(caps)
        self.counts = list(range(len(caps)))
        self.lower = rules.old[:]  # A line keeps the components that the chip starts with.
        self.upper = caps[:]
        self.costs = [0.0] * len(caps)
        self.constraints: dict[int, Terms] = {}
        self.start_basis: list[int] = []
        self.starts_at_upper: list[int] = []

    def add_variable(self, lower: int, upper: int, cost: float) -> int:
        """Add a variable, and return its number."""
        assert not self.constraints, "variables come first"
        self.lower.append(lower)
        self.upper.append(upper)
        self.costs.append(cost)
        return len(self.costs) - 1

    def add_constraint(self, terms: Terms, upper: int, lower: int = NO_LOWER_BOUND) -> int:
        """Add the constraint `lower <= sum of terms <= upper`, and return its number."""
        constraint = len(self.upper)
        self.constraints[constraint] = terms
        self.lower.append(lower)
        self.upper.append(upper)
        return constraint

    def clipped(self, values: Floats) -> Floats:
        """Return an engine's values of the counts, clipped to lie from `lower` to `upper`."""
        lower = self.lower
        upper = self.upper
        # An engine is not trusted to keep its values in range.
        return {n: min(upper[n], max(lower[n], values[n])) for n in self.counts}

    def total_at(self, values: Floats) -> float:
        """Return the total that belongs to these values of the counts."""
        raise NotImplementedError

    def integer_weights(self, multipliers: Floats, *, is_solved: bool) -> Terms:
        """Round an engine's multipliers, however wrong, to weights that `safe_bound` accepts.

        The multipliers are the duals of an optimum if `is_solved`. Otherwise they are meant as a
        certificate of infeasibility.
        """
        raise NotImplementedError

    def safe_bound(self, weights: Terms) -> int:
        """Return an exact bound on the total, from a weighted sum of the constraints.

        The bound is -1 if the sum shows that the program is infeasible. It holds for any
        weights: poor ones only make it weak (Neumaier and Shcherbina's safe bound).
        """
        raise NotImplementedError

    def max_in_ranges(self, coefficients: list[int]) -> int:
        """Return the maximum of a linear form, with each variable between `lower` and `upper`.

        Variables beyond the end of `coefficients` have the coefficient 0.
        """
        ranges = zip(coefficients, self.lower, self.upper, strict=False)
        return sum([a * (high if a > 0 else low) for a, low, high in ranges if a])


def perturbation(variable: int) -> float:
    """Return a factor from 1 to 2 that differs for each variable, to break ties between costs.

    Multiples of the golden ratio spread evenly modulo 1, and need no random generator. The
    variable is squared because plain multiples would leave ties: whenever a + d = b + c, the
    factors of a and d would have the same sum, modulo 1, as those of b and c.
    """
    return 1 + variable * variable * 0.618033988749895 % 1
