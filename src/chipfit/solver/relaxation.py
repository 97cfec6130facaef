"""What the two linear relaxations have in common."""

from __future__ import annotations

from chipfit.solver.rules import Buses, Rules

NO_LOWER_BOUND = -1 << 40

Terms = dict[int, int]  # a whole coefficient for each variable, or a whole weight for each rule
Floats = dict[int, float]  # the same, as an engine has them


class Relaxation:
    """Maximise `costs`, which stand for the total, over variables between `lower` and `upper`.

    Variable n < 2N is line n's count. After the last variable that has a cost, each one is the left
    side of one of the `constraints`. All of them hold in every layout that lies under the caps and
    obeys the buses. The `rows` are those whose buses can break, and they list the `listed` columns.
    """

    def __init__(self, rules: Rules, caps: list[int], buses: Buses) -> None:
        self.rules = rules
        self.rows = list(buses)
        self.listed = sorted(set().union(*buses.values()))
        self.total = len(caps)  # the number that stands for it, after those of the lines
        self.counts = list(range(len(caps)))  # the variables whose values an engine reports
        self.lower = rules.old[:]
        self.upper = caps[:]
        self.costs = [0.0] * len(caps)
        self.constraints: dict[int, Terms] = {}
        self.start_basis: list[int] = []  # a good first basis, if one is known
        self.starts_at_upper: list[
            int
        ] = []  # for each variable: whether it is then at its upper bound

    def add_variable(self, lower: int, upper: int, cost: float) -> int:
        assert not self.constraints, "variables come first"
        self.lower.append(lower)
        self.upper.append(upper)
        self.costs.append(cost)
        return len(self.costs) - 1

    def add_constraint(self, terms: Terms, limit: int, floor: int = NO_LOWER_BOUND) -> int:
        constraint = len(self.upper)
        self.constraints[constraint] = terms
        self.lower.append(floor)
        self.upper.append(limit)
        return constraint

    def clipped(self, values: Floats) -> Floats:
        """Those of the counts, whatever an engine said."""
        lower, upper = self.lower, self.upper
        return {n: min(upper[n], max(lower[n], values[n])) for n in self.counts}

    def total_at(self, values: Floats) -> float:
        raise NotImplementedError

    def integer_weights(self, multipliers: Floats, *, is_solved: bool) -> Terms:
        """An engine's multipliers as whole weights that `bound` may take, whatever they were."""
        raise NotImplementedError

    def safe_bound(self, weights: Terms) -> int:
        """A bound on the total, in integers, or -1 if no counts lie in the ranges.

        It holds for any weights at all: poor ones only make it weak.
        """
        raise NotImplementedError

    def max_in_ranges(self, coefficients: list[int]) -> int:
        """The greatest weighted sum of the first variables."""
        ranges = zip(coefficients, self.lower, self.upper, strict=False)
        return sum([a * (high if a > 0 else low) for a, low, high in ranges if a])


def perturbation(variable: int) -> float:
    """From 1 to 2, and unlike that of any other variable."""
    return 1 + variable * variable * 0.618033988749895 % 1
