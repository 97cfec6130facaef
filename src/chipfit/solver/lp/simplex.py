"""A bounded dual simplex, written out because a judge has only the standard library."""

from __future__ import annotations

from itertools import compress
from math import hypot
from operator import itemgetter, mul

from chipfit.solver.lp.engine import Engine
from chipfit.solver.lp.relaxation import Relaxation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

ZERO = 1e-9
TOLERANCE = 1e-6
NUDGE = 0.01  # all nudges together move the total by less than twice this
PIVOTS_PER_EQUATION = 100  # a guard against cycling; the search copes with an unfinished solve

Sparse = dict[int, float]


class Simplex(Engine):
    """Steepest-edge pricing and a bound-flipping ratio test, over an explicit basis inverse.

    Every variable has two bounds, so any basis is dual feasible and there is no first phase.
    """

    def __init__(self, relaxation: Relaxation, tick: Callable[[], None]) -> None:
        self.relaxation = relaxation
        self.tick = tick
        self.work = 0
        self.costs = _nudged_costs(relaxation)
        self.columns: list[dict[int, int]] = [{} for _ in self.costs]  # coefficients, by equation
        self.basis: list[int] = []
        self.inverse: list[list[float]] = []
        self.norms: list[float] = []
        self.multipliers: list[float] = []
        # Each solve sets these afresh from the basis and the bounds.
        self.reduced: list[float] = []
        self.values: list[float] = []
        self.moves: list[int] = []  # 1: may rise, -1: may fall, 0: fixed or basic
        self.basic: list[float] = []  # the basic variables' values, by position

    def solve(self) -> tuple[list[float] | None, list[float]]:
        lower, upper = self.relaxation.lower, self.relaxation.upper
        if not self.basis:
            self._start()
        self._place_variables()
        for _ in range(PIVOTS_PER_EQUATION * len(self.basis)):
            self.tick()
            position = self._choose_leaving()
            if position is None:
                break
            leaving, value = self.basis[position], self.basic[position]
            sign, bound = (1, upper[leaving]) if value > upper[leaving] else (-1, lower[leaving])
            row = _sparse(self.inverse[position])
            rates = self._pivot_row(row)
            entering = self._ratio_test(rates, sign, abs(value - bound))
            if entering is None:
                return None, [-sign * entry for entry in self.inverse[position]]
            rates[leaving], self.reduced[leaving] = 1.0, 0.0
            self._update_duals(row, rates, self.reduced[entering] / rates[entering])
            self._pivot(position, entering, row, bound)
            self.values[leaving] = bound
            self.moves[leaving] = -sign if lower[leaving] < upper[leaving] else 0
        for variable, value in zip(self.basis, self.basic, strict=True):
            self.values[variable] = value
        return self.values, self.multipliers

    def _start(self) -> None:
        """Invert the relaxation's triangular basis, one equation at a time."""
        relaxation = self.relaxation
        size = len(relaxation.equations)
        basic: dict[int, Sparse] = {}
        for index in range(size):
            self.tick()
            row = {index: 1.0}
            for variable, coefficient in relaxation.equations[index].items():
                self.columns[variable][index] = coefficient
                if variable in basic:
                    for other, entry in basic[variable].items():
                        row[other] = row.get(other, 0.0) - coefficient * entry
            start = relaxation.start[index]
            basic[start] = row
            self.basis.append(start)
            self.multipliers.append(self.costs[start])
            self.norms.append(hypot(*row.values()))
            self.inverse.append([0.0] * size)
            for other, entry in row.items():
                self.inverse[index][other] = entry

    def _place_variables(self) -> None:
        """Put each nonbasic variable at its better bound, and note the way that it can move."""
        relaxation = self.relaxation
        self.reduced = relaxation.reduced(self.costs, self.multipliers)
        ranges = list(zip(self.reduced, relaxation.lower, relaxation.upper, strict=True))
        self.values = [high if cost > 0 else low for cost, low, high in ranges]
        self.moves = [0 if low == high else -1 if cost > 0 else 1 for cost, low, high in ranges]
        for variable in self.basis:
            self.values[variable] = self.moves[variable] = 0
        sides = zip(relaxation.constants, relaxation.equations, strict=True)
        gaps = [right - sum([a * self.values[n] for n, a in left.items()]) for right, left in sides]
        self.basic = [sum(map(mul, filter(None, row), compress(gaps, row))) for row in self.inverse]
        self.work += 10 * len(ranges) + len(gaps) ** 2 // 4

    def _choose_leaving(self) -> int | None:
        """The position of the basic variable that is farthest out of bounds for its norm."""
        lower, upper = self.relaxation.lower, self.relaxation.upper
        steepest, chosen = 0.0, None
        for position, value in enumerate(self.basic):
            variable = self.basis[position]
            if not lower[variable] <= value <= upper[variable]:
                violation = max(value - upper[variable], lower[variable] - value)
                if violation > TOLERANCE and violation > steepest * self.norms[position]:
                    steepest, chosen = violation / self.norms[position], position
        return chosen

    def _pivot_row(self, row: Sparse) -> Sparse:
        """The rate at which each variable that can move lowers the leaving one."""
        rates: Sparse = {}
        rate, moves = rates.get, self.moves
        for index, entry in row.items():
            for variable, coefficient in self.relaxation.equations[index].items():
                if moves[variable]:
                    rates[variable] = rate(variable, 0.0) + entry * coefficient
        self.work += 8 * len(rates) + 4 * len(self.basis)
        return rates

    def _ratio_test(self, rates: Sparse, sign: int, violation: float) -> int | None:
        """The entering variable. Cheaper ones that fall short flip to their other bound."""
        moves, reduced, relaxation = self.moves, self.reduced, self.relaxation
        ratios = [
            (-sign * reduced[v] / a, v) for v, a in rates.items() if sign * a * moves[v] > TOLERANCE
        ]
        shifts: Sparse = {}
        for _, variable in sorted(ratios):
            change = moves[variable] * (relaxation.upper[variable] - relaxation.lower[variable])
            violation -= abs(rates[variable] * change)
            if violation <= TOLERANCE:
                self._shift(self.basic, shifts)
                return variable
            self.values[variable] += change
            moves[variable] *= -1
            self._add_column(shifts, variable, change)
        return None

    def _update_duals(self, row: Sparse, rates: Sparse, step: float) -> None:
        reduced = self.reduced
        for variable, rate in rates.items():
            reduced[variable] -= step * rate
        for index, entry in row.items():
            self.multipliers[index] += step * entry

    def _pivot(self, position: int, entering: int, row: Sparse, bound: int) -> None:
        column = [0.0] * len(self.basis)
        self._shift(column, self._add_column({}, entering, 1))
        pivot = -column[position]
        step = (self.basic[position] - bound) / pivot
        column[position] = 1 - pivot
        entries = list(row.items())
        for other in compress(range(len(column)), column):
            if abs(factor := column[other]) > ZERO:
                self.basic[other] += step * factor
                factor /= pivot
                updated = self.inverse[other]
                for index, entry in entries:
                    updated[index] += factor * entry
                self.norms[other] = hypot(*updated)
                self.work += len(entries) + len(updated) // 4
        self.basic[position] = self.values[entering] + step
        self.basis[position] = entering
        self.moves[entering] = 0

    def _add_column(self, shifts: Sparse, variable: int, change: int) -> Sparse:
        for index, coefficient in self.columns[variable].items():
            shifts[index] = shifts.get(index, 0) + change * coefficient
        return shifts

    def _shift(self, basic: list[float], shifts: Sparse) -> None:
        """Move the values of the basic variables as each equation's left side gains its shift."""
        for index, shift in shifts.items():
            column = list(map(itemgetter(index), self.inverse))
            for position in compress(range(len(column)), column):
                basic[position] -= shift * column[position]
        self.work += len(shifts) * len(basic) // 2


def _sparse(row: list[float]) -> Sparse:
    return {index: row[index] for index in compress(range(len(row)), row) if abs(row[index]) > ZERO}


def _nudged_costs(relaxation: Relaxation) -> list[float]:
    """Costs that lean slightly, and unevenly, towards the flow's layout. That breaks ties."""
    costs = list(map(float, relaxation.costs))
    unit = NUDGE / len(costs)
    for slot, filled in relaxation.filled.items():
        costs[slot] += (unit if filled else -unit) * (1 + slot * slot * 0.618033988749895 % 1)
    return costs
