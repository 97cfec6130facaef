"""A dense simplex tableau, which gives each basic variable as a weighted sum of the nonbasic ones.

A variable is a count (the number of components in a line, or the total) or the left side of a
constraint. They share one numbering: the lines, the total, the buses, and the learnt constraints.

Each row is one long integer, with a fixed-point field for each entry (see `packing.py`). Integers
are immutable, so a child node shares its parent's unchanged rows. There are three scales:

- In a stored row, 1 is `ONE * ONE` = 2**72, and a bias keeps each field nonnegative.
- In a *coarse* number, 1 is `ONE` = 2**36, so the product of two has the scale of a stored row.
- In the result of `row`, 1 is `UNPACKED_ONE` = 2**40.
"""

from __future__ import annotations

from chipfit.solver.lp.counts.packing import ONE, RowFormat, coarse_column, single_entry
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.relaxation import Floats

OBJECTIVE = -1  # the basic variable of row 0, which never leaves the basis
NOISE = 64  # about 1e-9 as a coarse number; a smaller entry is only the rounding error of a 0


class Tableau:
    """The tableau of one node. It starts as a copy of `parent`, or else with only the objective.

    Attributes:
        basic: The variable of each row. A basic variable's position is its index here.
        rows: The packed row of each basic variable.
        values: The value of each basic variable.
        nonbasic: The variable of each column. A nonbasic variable's position is its index here.
        nonbasic_values: The value of each nonbasic variable, which is its upper bound if its
            reduced cost is positive, and its lower bound if that is negative.
        directions: For each nonbasic variable, 1 if it may rise, -1 if it may fall, and 0 if it is
            fixed. After a `pivot`, the caller sets the direction of the variable that has left the
            basis.
    """

    def __init__(self, relaxation: CountRelaxation, parent: Tableau | None) -> None:
        self.relaxation = relaxation
        if parent:
            self.row_format: RowFormat = parent.row_format
            self.nonbasic: list[int] = parent.nonbasic[:]
            self.nonbasic_values: list[int] = parent.nonbasic_values[:]
            self.directions: list[float] = parent.directions[:]
            self.basic: list[int] = parent.basic[:]
            self.rows: list[int] = parent.rows[:]
            self.values: list[float] = parent.values[:]
        else:
            self._cold_start()
        self._move_nonbasic_to_bounds()

    def row(self, position: int) -> tuple[int, ...]:
        """Return the entries of a row, scaled by `UNPACKED_ONE`."""
        return self.row_format.unpack(self.rows[position])

    def solution(self) -> Floats:
        """Return the value of every variable in the tableau."""
        variables = self.nonbasic + self.basic
        return dict(zip(variables, self.nonbasic_values + self.values, strict=True))

    def add_rows(self, constraints: list[int]) -> None:
        """Add a row for each constraint, with the constraint's left side as its basic variable.

        The new row is the constraint's terms, with each basic count replaced by that count's row.
        """
        if not constraints:
            return
        bias = self.row_format.bias
        rows = {
            variable: single_entry(ONE * ONE, position)
            for position, variable in enumerate(self.nonbasic)
        }
        rows.update(zip(self.basic, [row - bias for row in self.rows], strict=True))
        values = self.solution()
        for constraint in constraints:
            terms = self.relaxation.constraints[constraint].items()
            self.basic.append(constraint)
            self.rows.append(bias + sum([a * rows[variable] for variable, a in terms]))
            self.values.append(sum([a * values[variable] for variable, a in terms]))

    def drop_slack_rows(self) -> None:
        """Remove the rows of the learnt constraints that are below their limits at this point.

        The cut pool brings such a constraint back if it is violated later. The buses always stay.
        """
        upper = self.relaxation.upper
        # The buses are numbered right after the total, one for each chip row in `relaxation.rows`.
        last_bus = self.relaxation.total_index + len(self.relaxation.rows)
        for position, variable in reversed(list(enumerate(self.basic))):
            if variable > last_bus and self.values[position] < upper[variable] - TOLERANCE:
                del self.basic[position]
                del self.rows[position]
                del self.values[position]

    def pivot(self, leaving: int, entering: int, bound: int) -> int:
        """Exchange the variables at two positions, and return the number of rows that changed.

        The basic variable y of row `leaving` becomes nonbasic, at the value `bound`. The nonbasic
        variable x of column `entering` becomes basic, and y takes over that column. Packed rows add
        field by field, since the bias keeps every field of a sum nonnegative.
        """
        row_format = self.row_format
        column = coarse_column(self.rows, entering)
        pivot = column[leaving]
        step = (bound - self.values[leaving]) / pivot
        self.values = [value + step * a for value, a in zip(self.values, column, strict=True)]
        self.values[leaving] = self.nonbasic_values[entering] + step * ONE

        # The leaving row says y = p·x + rest, so x = (rest - y) · (-1/p). The entering column will
        # stand for y, so changing its entry from p to -1 turns the row into rest - y.
        rest_less_y = row_format.coarse(self.rows[leaving]) - single_entry(pivot + ONE, entering)
        entering_row = rest_less_y * (-ONE * ONE // pivot) + row_format.bias

        # Any other row has a term a·x. Adding a times `substitution` replaces that x by its row.
        substitution = row_format.coarse(entering_row) - single_entry(ONE, entering)
        changing = [position for position, a in enumerate(column) if not -NOISE < a < NOISE]
        for position in changing:
            self.rows[position] += column[position] * substitution
        self.rows[leaving] = entering_row
        self.nonbasic_values[entering] = bound
        self.basic[leaving], self.nonbasic[entering] = self.nonbasic[entering], self.basic[leaving]
        return len(changing)

    def _cold_start(self) -> None:
        """Make every count nonbasic. Each has two bounds, so a choice of them is dual feasible."""
        counts = self.relaxation.counts
        costs = [self.relaxation.costs[variable] for variable in counts]
        self.row_format = RowFormat(len(counts))
        self.nonbasic = counts[:]
        self.nonbasic_values = [self.relaxation.lower[variable] for variable in counts]
        self.directions = [-1.0 if cost > 0 else 1.0 for cost in costs]
        self.basic = [OBJECTIVE]
        objective = sum(
            [single_entry(round(cost * ONE * ONE), position) for position, cost in enumerate(costs)]
        )
        self.rows = [objective + self.row_format.bias]
        # The objective is the total, apart from small perturbations, and that is the last count.
        self.values = [self.nonbasic_values[-1]]

    def _move_nonbasic_to_bounds(self) -> None:
        """Put each nonbasic variable at its bound, which may have moved since the last solve."""
        lower = self.relaxation.lower
        upper = self.relaxation.upper
        for position, variable in enumerate(self.nonbasic):
            bound = upper[variable] if self.directions[position] < 0 else lower[variable]
            if lower[variable] == upper[variable]:
                self.directions[position] = 0.0
            if bound != self.nonbasic_values[position]:
                step = (bound - self.nonbasic_values[position]) / ONE
                column = coarse_column(self.rows, position)
                self.values = [
                    value + step * a for value, a in zip(self.values, column, strict=True)
                ]
                self.nonbasic_values[position] = bound
