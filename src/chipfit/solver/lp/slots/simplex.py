"""A revised dual simplex, for many variables in few and sparse equations."""

from __future__ import annotations

from itertools import compress
from math import hypot
from operator import itemgetter, mul

from chipfit.solver.lp.engine import TOLERANCE, Engine, Solution, SolveSteps
from chipfit.solver.lp.slots.relaxation import SlotRelaxation
from chipfit.solver.relaxation import Floats, Terms, perturbation
from chipfit.solver.tuning import (
    MAX_PIVOTS_PER_ROW,
    MAX_REVISED_WORK,
    PASSES_PER_BROKEN_BUS,
    REVISED_WORK_PER_READ,
    REVISED_WORK_PER_UPDATE,
    TOTAL_PERTURBATION,
    WORK_PER_ENTANGLED_PAIR,
)

ZERO = 1e-9
SLIGHT = TOLERANCE / 10


class RevisedSimplex(Engine):
    """Steepest-edge pricing and a bound-flipping ratio test, over an explicit basis inverse.

    Each equation says that a constraint's terms, less its own variable, are 0. Every variable has
    two bounds, so any basis is dual feasible, and each solve goes on from that of the last.
    """

    def __init__(self, relaxation: SlotRelaxation) -> None:
        super().__init__(relaxation)
        passes = PASSES_PER_BROKEN_BUS * len(relaxation.broken)
        pairs = len(relaxation.entangled) ** 2 * len(relaxation.constraints)
        self.expected_work = passes * len(relaxation.costs) + WORK_PER_ENTANGLED_PAIR * pairs
        self.work = 0.0
        self.reported = 0
        self.costs: list[float] = []
        self.equations: list[Terms] = []
        self.columns: list[Terms] = []  # each variable's coefficients, by equation
        self.basis: list[int] = []
        self.inverse: list[list[float]] = []
        self.norms: list[float] = []
        self.multipliers = [0.0] * len(relaxation.constraints)
        # Each solve sets these afresh from the basis and the bounds.
        self.reduced: list[float] = []
        self.values: list[float] = []
        self.moves: list[int] = []  # 1: may rise, -1: may fall, 0: fixed or basic
        self.basic: list[float] = []  # the basic variables' values, by position

    def solve(self, basis: object, target: int) -> SolveSteps:
        lower, upper = self.relaxation.lower, self.relaxation.upper
        if not self.basis:
            self._start()
        self._place_variables()
        for _ in range(MAX_PIVOTS_PER_ROW * len(self.basis)):
            yield self._new_work()
            position = self._choose_leaving()
            if position is None:
                break
            leaving, value = self.basis[position], self.basic[position]
            sign, bound = (1, upper[leaving]) if value > upper[leaving] else (-1, lower[leaving])
            row = _sparse(self.inverse[position])
            rates = self._pivot_row(row)
            entering = self._ratio_test(rates, sign, abs(value - bound))
            if entering is None:
                ray = [-sign * entry for entry in self.inverse[position]]
                return Solution(None, self._by_constraint(ray), None)
            self._update_duals(row, rates, leaving, entering)
            self._pivot(position, entering, row, bound)
            self.values[leaving] = bound
            self.moves[leaving] = -sign if lower[leaving] < upper[leaving] else 0
        return Solution(self._counts(), self._by_constraint(self.multipliers), None)

    def is_worth_replacing(self) -> bool:
        return max(self.expected_work, self.work) > MAX_REVISED_WORK

    def _start(self) -> None:
        """Invert the relaxation's triangular basis, one equation at a time."""
        relaxation = self.relaxation
        self.equations = [{**terms, own: -1} for own, terms in relaxation.constraints.items()]
        self.costs = self._nudged_costs() + [0.0] * len(self.equations)
        self.columns = [{} for _ in relaxation.lower]
        rows: dict[int, Floats] = {}
        for index, start in enumerate(relaxation.start_basis):
            sign = self.equations[index][start]
            row = {index: float(sign)}
            for variable, coefficient in self.equations[index].items():
                self.columns[variable][index] = coefficient
                if variable in rows:
                    for other, entry in rows[variable].items():
                        row[other] = row.get(other, 0.0) - sign * coefficient * entry
            rows[start] = row
            self.norms.append(hypot(*row.values()))
            self.inverse.append([0.0] * len(self.equations))
            for other, entry in row.items():
                self.inverse[index][other] = entry
        self.basis = relaxation.start_basis[:]
        self.work += len(self.columns)

    def _nudged_costs(self) -> list[float]:
        """Those of the slots lean slightly, and unevenly, towards the start. That breaks ties."""
        relaxation = self.relaxation
        costs = relaxation.costs[:]
        unit = TOTAL_PERTURBATION / len(costs)
        for slot in range(len(relaxation.counts), len(costs)):
            costs[slot] += (unit if relaxation.starts_at_upper[slot] else -unit) * perturbation(
                slot
            )
        return costs

    def _place_variables(self) -> None:
        """Put each nonbasic variable at its better bound, and note the way that it can move."""
        relaxation = self.relaxation
        reduced = self.reduced = self.costs[:]
        for multiplier, terms in zip(self.multipliers, self.equations, strict=True):
            if multiplier:
                for variable, coefficient in terms.items():
                    reduced[variable] -= multiplier * coefficient
        ranges = list(zip(reduced, relaxation.lower, relaxation.upper, strict=True))
        values = self.values = [high if cost > 0 else low for cost, low, high in ranges]
        self.moves = [0 if low == high else -1 if cost > 0 else 1 for cost, low, high in ranges]
        for variable in self.basis:
            values[variable] = self.moves[variable] = 0
        gaps = [-sum([a * values[n] for n, a in terms.items()]) for terms in self.equations]
        self.basic = [sum(map(mul, filter(None, row), compress(gaps, row))) for row in self.inverse]
        self.work += len(ranges) + REVISED_WORK_PER_READ * len(gaps) ** 2

    def _choose_leaving(self) -> int | None:
        """The position of the basic variable that is farthest out of bounds for its norm."""
        lower, upper = self.relaxation.lower, self.relaxation.upper
        steepest, chosen = 0.0, None
        for position, value in enumerate(self.basic):
            variable = self.basis[position]
            if not lower[variable] <= value <= upper[variable]:
                violation = max(value - upper[variable], lower[variable] - value)
                if violation > SLIGHT and violation > steepest * self.norms[position]:
                    steepest, chosen = violation / self.norms[position], position
        return chosen

    def _pivot_row(self, row: Floats) -> Floats:
        """The rate at which each variable that can move lowers the leaving one."""
        rates: Floats = {}
        rate, moves = rates.get, self.moves
        for index, entry in row.items():
            for variable, coefficient in self.equations[index].items():
                if moves[variable]:
                    rates[variable] = rate(variable, 0.0) + entry * coefficient
        terms = sum([len(self.equations[index]) for index in row])
        self.work += len(rates) + REVISED_WORK_PER_UPDATE * (terms + len(self.basis))
        return rates

    def _ratio_test(self, rates: Floats, sign: int, violation: float) -> int | None:
        """The entering variable. Cheaper ones that fall short flip to their other bound."""
        moves, reduced, relaxation = self.moves, self.reduced, self.relaxation
        ratios = [
            (-sign * reduced[variable] / rate, variable)
            for variable, rate in rates.items()
            if sign * rate * moves[variable] > SLIGHT
        ]
        shifts: Floats = {}
        for _, variable in sorted(ratios):
            change = moves[variable] * (relaxation.upper[variable] - relaxation.lower[variable])
            violation -= abs(rates[variable] * change)
            if violation <= SLIGHT:
                self._shift(self.basic, shifts)
                return variable
            self.values[variable] += change
            moves[variable] *= -1
            self._add_column(shifts, variable, change)
        return None

    def _update_duals(self, row: Floats, rates: Floats, leaving: int, entering: int) -> None:
        reduced = self.reduced
        step = reduced[entering] / rates[entering]
        for variable, rate in rates.items():
            reduced[variable] -= step * rate
        reduced[leaving] = -step
        for index, entry in row.items():
            self.multipliers[index] += step * entry

    def _pivot(self, position: int, entering: int, row: Floats, bound: int) -> None:
        column = [0.0] * len(self.basis)
        self._shift(column, self._add_column({}, entering, 1))
        pivot = -column[position]
        step = (self.basic[position] - bound) / pivot
        column[position] = 1 - pivot
        entries = list(row.items())
        row_work = REVISED_WORK_PER_UPDATE * len(entries) + REVISED_WORK_PER_READ * len(column)
        for other in compress(range(len(column)), column):
            if abs(factor := column[other]) > ZERO:
                self.basic[other] += step * factor
                factor /= pivot
                updated = self.inverse[other]
                for index, entry in entries:
                    updated[index] += factor * entry
                self.norms[other] = hypot(*updated)
                self.work += row_work
        self.basic[position] = self.values[entering] + step
        self.basis[position] = entering
        self.moves[entering] = 0

    def _add_column(self, shifts: Floats, variable: int, change: int) -> Floats:
        for index, coefficient in self.columns[variable].items():
            shifts[index] = shifts.get(index, 0) + change * coefficient
        return shifts

    def _shift(self, basic: list[float], shifts: Floats) -> None:
        """Move the values of the basic variables as each equation's left side gains its shift."""
        for index, shift in shifts.items():
            column = list(map(itemgetter(index), self.inverse))
            for position in compress(range(len(column)), column):
                basic[position] -= shift * column[position]
        self.work += 2 * REVISED_WORK_PER_READ * len(shifts) * len(basic)

    def _counts(self) -> Floats:
        for variable, value in zip(self.basis, self.basic, strict=True):
            self.values[variable] = value
        return {count: self.values[count] for count in self.relaxation.counts}

    def _by_constraint(self, multipliers: list[float]) -> Floats:
        return dict(zip(self.relaxation.constraints, multipliers, strict=True))

    def _new_work(self) -> int:
        work = int(self.work) - self.reported
        self.reported += work
        return work


def _sparse(row: list[float]) -> Floats:
    return {index: row[index] for index in compress(range(len(row)), row) if abs(row[index]) > ZERO}
