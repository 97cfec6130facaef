"""The built-in engine for the relaxation over slots: a revised dual simplex.

That relaxation has a variable for each line's count of components and for each open slot of the N
by N grid, in only about 3N sparse equations. A tableau would be too wide, so this engine keeps only
the inverse of the basis.
"""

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
    WORK_PER_COUPLED_PAIR,
)

DROP_TOLERANCE = 1e-9  # a smaller entry is only the rounding error of a 0
PIVOT_TOLERANCE = TOLERANCE / 10  # a smaller violation or pivot element is ignored


class RevisedSimplex(Engine):
    """A dual simplex with steepest-edge pricing, a bound-flipping ratio test and a dense inverse.

    Each constraint has a variable for its left side, under the constraint's own number, and an
    equation: terms - that variable = 0. Every variable has two bounds, so any basis can be made
    dual feasible. Each solve therefore continues from the basis of the last, and needs no warm
    start from the caller.

    Below, `index` numbers an equation, and `position` is a place in the basis. Rows and columns are
    those of matrices, not of the chip.
    """

    def __init__(self, relaxation: SlotRelaxation) -> None:
        super().__init__(relaxation)
        # Predict the work from the buses that the first basis breaks. Each takes some passes over
        # the variables, and those whose repair can break others cost more for each pair.
        passes = PASSES_PER_BROKEN_BUS * len(relaxation.broken_rows)
        pairs = len(relaxation.coupled_rows) ** 2 * len(relaxation.constraints)
        self.expected_work = passes * len(relaxation.costs) + WORK_PER_COUPLED_PAIR * pairs
        self.work = 0.0  # in all solves so far
        self.reported_work = 0
        self.costs: list[float] = []
        self.equations: list[Terms] = []
        self.columns: list[Terms] = []  # each variable's coefficients, by index
        self.basis: list[int] = []  # the basic variable at each position
        self.inverse: list[list[float]] = []  # by position, and then by index
        self.norms: list[float] = []  # of the inverse's rows: the steepest-edge weights
        self.multipliers = [0.0] * len(relaxation.constraints)
        # Each solve computes the rest afresh from the basis and the bounds.
        self.reduced_costs: list[float] = []
        self.values: list[float] = []  # by variable; current only for the nonbasic ones
        self.directions: list[int] = []  # 1: may rise, -1: may fall, 0: fixed or basic
        self.basic_values: list[float] = []  # by position

    def solve(self, basis: object, target: int) -> SolveSteps:
        """Pivot from the last solve's basis, and yield the work. The arguments are not used.

        The solution has no values if the node is infeasible. If the pivots run out, it is the point
        reached so far.
        """
        lower = self.relaxation.lower
        upper = self.relaxation.upper
        if not self.basis:
            self._load_start_basis()
        self._move_nonbasic_to_bounds()
        for _ in range(MAX_PIVOTS_PER_ROW * len(self.basis)):
            yield self._take_unreported_work()
            position = self._choose_leaving()
            if position is None:
                break
            leaving = self.basis[position]
            value = self.basic_values[position]
            sign = 1 if value > upper[leaving] else -1
            bound = upper[leaving] if sign > 0 else lower[leaving]
            inverse_row = _nonzero_entries(self.inverse[position])
            rates = self._pivot_row(inverse_row)
            entering = self._ratio_test(rates, sign, abs(value - bound))
            if entering is None:  # the leaving row shows that the node is infeasible
                ray = [-sign * entry for entry in self.inverse[position]]
                return Solution(None, self._by_constraint(ray), None)
            self._update_duals(inverse_row, rates, leaving, entering)
            self._pivot(position, entering, inverse_row, bound)
            self.values[leaving] = bound
            self.directions[leaving] = -sign if lower[leaving] < upper[leaving] else 0
        return Solution(self._count_values(), self._by_constraint(self.multipliers), None)

    def is_worth_replacing(self) -> bool:
        """Return whether the work, predicted or done, is enough to repay loading HiGHS."""
        return max(self.expected_work, self.work) > MAX_REVISED_WORK

    def _load_start_basis(self) -> None:
        """Build the equations, and invert the relaxation's first basis by forward substitution.

        That basis is triangular, and its diagonal entries are 1 or -1.
        """
        relaxation = self.relaxation
        self.equations = [
            {**terms, constraint: -1} for constraint, terms in relaxation.constraints.items()
        ]
        self.costs = self._perturbed_costs() + [0.0] * len(self.equations)
        self.columns = [{} for _ in relaxation.lower]
        inverse_rows: dict[int, Floats] = {}  # by basic variable
        for index, basic in enumerate(relaxation.start_basis):
            sign = self.equations[index][basic]
            row = {index: float(sign)}
            for variable, coefficient in self.equations[index].items():
                self.columns[variable][index] = coefficient
                if variable in inverse_rows:
                    for other, entry in inverse_rows[variable].items():
                        row[other] = row.get(other, 0.0) - sign * coefficient * entry
            inverse_rows[basic] = row
            self.norms.append(hypot(*row.values()))
            self.inverse.append([0.0] * len(self.equations))
            for other, entry in row.items():
                self.inverse[index][other] = entry
        self.basis = relaxation.start_basis[:]
        self.work += len(self.columns)

    def _perturbed_costs(self) -> list[float]:
        """Return the costs, with each slot's moved slightly towards its value in the first basis.

        The changes are uneven, so that they break ties.
        """
        relaxation = self.relaxation
        costs = relaxation.costs[:]
        unit = TOTAL_PERTURBATION / len(costs)
        for slot in range(len(relaxation.counts), len(costs)):
            signed_unit = unit if relaxation.starts_at_upper[slot] else -unit
            costs[slot] += signed_unit * perturbation(slot)
        return costs

    def _move_nonbasic_to_bounds(self) -> None:
        """Put each nonbasic variable at a bound, and solve for the basic variables.

        The bound is the upper one if the reduced cost is positive, which makes the basis dual
        feasible.
        """
        relaxation = self.relaxation
        reduced_costs = self.costs[:]
        for multiplier, terms in zip(self.multipliers, self.equations, strict=True):
            if multiplier:
                for variable, coefficient in terms.items():
                    reduced_costs[variable] -= multiplier * coefficient
        ranges = list(zip(reduced_costs, relaxation.lower, relaxation.upper, strict=True))
        values: list[float] = [high if cost > 0 else low for cost, low, high in ranges]
        directions = [0 if low == high else -1 if cost > 0 else 1 for cost, low, high in ranges]
        for variable in self.basis:
            values[variable] = 0
            directions[variable] = 0
        right_sides = [
            -sum([a * values[variable] for variable, a in terms.items()])
            for terms in self.equations
        ]
        # Multiply the inverse by the right sides, and skip its zeros.
        self.basic_values = [
            sum(map(mul, filter(None, row), compress(right_sides, row))) for row in self.inverse
        ]
        self.reduced_costs = reduced_costs
        self.values = values
        self.directions = directions
        self.work += len(ranges) + REVISED_WORK_PER_READ * len(right_sides) ** 2

    def _choose_leaving(self) -> int | None:
        """Return the position with the greatest violation / norm, or None at the optimum."""
        lower = self.relaxation.lower
        upper = self.relaxation.upper
        steepest = 0.0
        chosen = None
        for position, value in enumerate(self.basic_values):
            variable = self.basis[position]
            if not lower[variable] <= value <= upper[variable]:
                violation = max(value - upper[variable], lower[variable] - value)
                if violation > PIVOT_TOLERANCE and violation > steepest * self.norms[position]:
                    steepest = violation / self.norms[position]
                    chosen = position
        return chosen

    def _pivot_row(self, inverse_row: Floats) -> Floats:
        """Return the rate at which each variable that can move lowers the leaving variable."""
        rates: Floats = {}
        get_rate = rates.get
        directions = self.directions
        for index, entry in inverse_row.items():
            for variable, coefficient in self.equations[index].items():
                if directions[variable]:
                    rates[variable] = get_rate(variable, 0.0) + entry * coefficient
        term_count = sum([len(self.equations[index]) for index in inverse_row])
        self.work += len(rates) + REVISED_WORK_PER_UPDATE * (term_count + len(self.basis))
        return rates

    def _ratio_test(self, rates: Floats, sign: int, violation: float) -> int | None:
        """Return the entering variable, or None if nothing can remove the leaving one's violation.

        `sign` is 1 if the leaving variable is above its range, and -1 if it is below. A variable
        with a lower ratio whose whole range cannot remove the violation is flipped to its other
        bound.
        """
        relaxation = self.relaxation
        directions = self.directions
        reduced_costs = self.reduced_costs
        ratios = [
            (-sign * reduced_costs[variable] / rate, variable)
            for variable, rate in rates.items()
            if sign * rate * directions[variable] > PIVOT_TOLERANCE
        ]
        shifts: Floats = {}  # what the flips add to each equation's left side
        for _, variable in sorted(ratios):
            width = relaxation.upper[variable] - relaxation.lower[variable]
            change = directions[variable] * width
            violation -= abs(rates[variable] * change)
            if violation <= PIVOT_TOLERANCE:
                self._compensate(self.basic_values, shifts)
                return variable
            self.values[variable] += change
            directions[variable] *= -1
            self._add_column(shifts, variable, change)
        return None

    def _update_duals(
        self, inverse_row: Floats, rates: Floats, leaving: int, entering: int
    ) -> None:
        """Take the dual step that brings the entering variable's reduced cost to 0."""
        reduced_costs = self.reduced_costs
        step = reduced_costs[entering] / rates[entering]
        for variable, rate in rates.items():
            reduced_costs[variable] -= step * rate
        reduced_costs[leaving] = -step
        for index, entry in inverse_row.items():
            self.multipliers[index] += step * entry

    def _pivot(self, position: int, entering: int, inverse_row: Floats, bound: int) -> None:
        """Make `entering` basic at `position`, in place of a variable that moves to `bound`."""
        shifts: Floats = {}
        self._add_column(shifts, entering, change=1)
        column = [0.0] * len(self.basis)  # how each basic variable moves as `entering` rises
        self._compensate(column, shifts)
        pivot = -column[position]
        step = (self.basic_values[position] - bound) / pivot
        column[position] = 1 - pivot  # so that the loop divides this row by the pivot
        entries = list(inverse_row.items())
        row_work = REVISED_WORK_PER_UPDATE * len(entries) + REVISED_WORK_PER_READ * len(column)
        for other in compress(range(len(column)), column):
            factor = column[other]
            if abs(factor) > DROP_TOLERANCE:
                self.basic_values[other] += step * factor
                factor /= pivot
                updated = self.inverse[other]
                for index, entry in entries:
                    updated[index] += factor * entry
                self.norms[other] = hypot(*updated)
                self.work += row_work
        self.basic_values[position] = self.values[entering] + step
        self.basis[position] = entering
        self.directions[entering] = 0

    def _add_column(self, shifts: Floats, variable: int, change: int) -> None:
        """Add to `shifts` what a `change` in `variable` adds to each equation's left side."""
        for index, coefficient in self.columns[variable].items():
            shifts[index] = shifts.get(index, 0) + change * coefficient

    def _compensate(self, basic_values: list[float], shifts: Floats) -> None:
        """Change `basic_values` so that the equations still hold with `shifts` added to them."""
        for index, shift in shifts.items():
            column = list(map(itemgetter(index), self.inverse))
            for position in compress(range(len(column)), column):
                basic_values[position] -= shift * column[position]
        self.work += 2 * REVISED_WORK_PER_READ * len(shifts) * len(basic_values)

    def _count_values(self) -> Floats:
        """Return the current value of each line's count."""
        for variable, value in zip(self.basis, self.basic_values, strict=True):
            self.values[variable] = value
        return {line: self.values[line] for line in self.relaxation.counts}

    def _by_constraint(self, multipliers: list[float]) -> Floats:
        """Return the equations' multipliers, keyed by the relaxation's constraints."""
        return dict(zip(self.relaxation.constraints, multipliers, strict=True))

    def _take_unreported_work(self) -> int:
        """Return the work done since the last call."""
        work = int(self.work) - self.reported_work
        self.reported_work += work
        return work


def _nonzero_entries(row: list[float]) -> Floats:
    """Return a dense row as a dictionary, without its zeros and rounding errors."""
    indices = compress(range(len(row)), row)
    return {index: row[index] for index in indices if abs(row[index]) > DROP_TOLERANCE}
