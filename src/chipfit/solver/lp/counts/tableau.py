"""A dense simplex tableau, which gives each basic variable as a weighted sum of the nonbasic ones.

A variable is either a count or the left side of a constraint. Each row is one long integer, in the
format of `packing.py`. Integers are immutable, so a child node shares its parent's unchanged rows.
"""

from __future__ import annotations

from chipfit.solver.lp.counts.packing import ONE, RowFormat, coarse_column, single_entry
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.relaxation import Floats

OBJECTIVE = -1  # the basic variable of row 0, which never leaves the basis
NOISE = 64  # a smaller coarse entry is only the rounding error of a 0


class Tableau:
    """The tableau of one node. It starts as a copy of `parent`, or else with only the objective.

    Attributes:
        basic: The variable of each row. A basic variable's position is its index here.
        rows: The packed row of each basic variable.
        values: The value of each basic variable.
        nonbasic: The variable of each column. A nonbasic variable's position is its index here.
        nonbasic_values: The value of each nonbasic variable, which is its better bound.
        directions: For each nonbasic variable, 1 if it may rise, -1 if it may fall, and 0 if it is
            fixed.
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
        """Make each constraint a basic variable, whose row is a weighted sum of counts' rows."""
        if not constraints:
            return
        bias = self.row_format.bias
        rows = {variable: single_entry(ONE * ONE, n) for n, variable in enumerate(self.nonbasic)}
        rows.update(zip(self.basic, [row - bias for row in self.rows], strict=True))
        values = self.solution()
        for constraint in constraints:
            terms = self.relaxation.constraints[constraint].items()
            self.basic.append(constraint)
            self.rows.append(bias + sum([a * rows[count] for count, a in terms]))
            self.values.append(sum([a * values[count] for count, a in terms]))

    def drop_slack_rows(self) -> None:
        """Remove the rows of the learnt constraints that are not tight. The buses always stay."""
        upper = self.relaxation.upper
        last_bus = self.relaxation.total_index + len(self.relaxation.rows)
        for position, variable in reversed(list(enumerate(self.basic))):
            if variable > last_bus and self.values[position] < upper[variable] - TOLERANCE:
                del self.basic[position]
                del self.rows[position]
                del self.values[position]

    def pivot(self, leaving: int, entering: int, bound: int) -> int:
        """Exchange the variables at two positions, and return the number of rows that changed.

        The leaving variable y takes the value `bound`, and the position of the entering variable x.
        Packed rows add field by field, since the bias repays any borrow from a field.
        """
        row_format = self.row_format
        column = coarse_column(self.rows, entering)
        pivot = column[leaving]
        step = (bound - self.values[leaving]) / pivot
        self.values = [value + step * a for value, a in zip(self.values, column, strict=True)]
        self.values[leaving] = self.nonbasic_values[entering] + step * ONE

        # The leaving row says y = p·x + rest. With -1 in place of p it is rest - y, which is -p·x.
        # Multiplying that by -1/p gives the row of x.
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
        """Make every count nonbasic. That is dual feasible, because each count has two bounds."""
        counts = self.relaxation.counts
        costs = [self.relaxation.costs[count] for count in counts]
        self.row_format = RowFormat(len(counts))
        self.nonbasic = counts[:]
        self.nonbasic_values = [self.relaxation.lower[count] for count in counts]
        self.directions = [-1.0 if cost > 0 else 1.0 for cost in costs]
        self.basic = [OBJECTIVE]
        objective = sum([single_entry(round(cost * ONE * ONE), n) for n, cost in enumerate(costs)])
        self.rows = [objective + self.row_format.bias]
        self.values = [self.nonbasic_values[-1]]  # the total's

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
