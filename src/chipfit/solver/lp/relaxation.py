"""The linear relaxation over counts alone, and the integer bounds that are drawn from it."""

from __future__ import annotations

from chipfit.solver.rules import Buses, Rules

SCALE = 1 << 20  # multipliers are rounded to whole multiples of 1 / SCALE
NO_FLOOR = -1 << 40
NUDGE = 0.01  # all nudges together move the objective by less than this

Terms = dict[int, int]  # a whole coefficient for each count, or a whole weight for each constraint
Numbers = dict[int, float]  # the same, as an engine has them


class Relaxation:
    """Maximise the total, over variables that lie between `lower` and `upper`.

    Variable n < 2N is line n's count, and 2N is the `total`. Only the `counts` are in use: the
    `rows` whose buses can break, the columns `listed` by them, and the total. Each later variable
    is the left side of one of the `constraints`, and its upper bound is the right side. The first
    are the rows' buses. All hold in every layout that lies under the caps and obeys the buses.
    """

    def __init__(self, rules: Rules, caps: list[int], buses: Buses) -> None:
        self.total = len(caps)
        self.rows = list(buses)
        self.listed = sorted(set().union(*buses.values()))
        self.counts = [*self.rows, *self.listed, self.total]
        self.lower = [*rules.old, rules.old_total]
        self.upper = [*caps, sum(rules.usable[: rules.size])]
        self.costs = self._nudged_costs()
        self.constraints: dict[int, Terms] = {}
        for row, columns in buses.items():
            self.add({row: 1, **dict.fromkeys(columns, -1)}, 0)

    def add(self, terms: Terms, limit: int) -> int:
        constraint = len(self.upper)
        self.constraints[constraint] = terms
        self.lower.append(NO_FLOOR)
        self.upper.append(limit)
        return constraint

    def combined(self, weights: Terms) -> tuple[list[int], int]:
        """The weighted sum of constraints: each count's coefficient, and the right side."""
        sums = [0] * (self.total + 1)
        limit = 0
        for constraint, weight in weights.items():
            limit += weight * self.upper[constraint]
            for count, coefficient in self.constraints[constraint].items():
                sums[count] += weight * coefficient
        return sums, limit

    def bound(self, weights: Terms) -> int:
        """A bound on the total, in integers, or -1 if no counts lie in the ranges.

        It holds for any positive weights at all: poor ones only make it weak.
        """
        (*sums, divisor), limit = self.combined(weights)
        ranges = zip(sums, self.lower, self.upper, strict=False)
        limit -= sum([a * (low if a > 0 else high) for a, low, high in ranges if a])
        if divisor > 0:
            return max(limit // divisor, -1)
        most = self.upper[self.total]
        return -1 if limit < divisor * most else most

    def _nudged_costs(self) -> Numbers:
        """Uneven costs break ties. They lean towards full rows and spare columns."""
        lines = self.counts[:-1]
        unit = NUDGE / 2 / (1 + sum([self.upper[n] - self.lower[n] for n in lines]))
        costs = {n: unit * (1 + n * n * 0.618033988749895 % 1) for n in lines}
        for column in self.listed:
            costs[column] *= -0.3
        return costs | {self.total: 1}


def scaled(multipliers: Numbers) -> Terms:
    return {n: round(value * SCALE) for n, value in multipliers.items() if 1 < value * SCALE < 1e15}


def excess(terms: Terms, limit: int, values: Numbers) -> float:
    return sum([coefficient * values[count] for count, coefficient in terms.items()]) - limit
