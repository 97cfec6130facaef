"""The simplex method's tableau: each basic variable as a weighted sum of the nonbasic ones."""

from __future__ import annotations

from chipfit.solver.lp.counts.packing import ONE, Packing, coarse_column, entry
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.relaxation import Floats

OBJECTIVE = -1  # the first basic variable, which never leaves
NOISE = 64  # a smaller coarse entry is only the rounding error of a 0


class Tableau:
    """`rows` and `values` go with the `basic` variables, `places` and `moves` with the `nonbasic`.

    A nonbasic variable is placed at its better bound. It may rise (1), fall (-1) or is fixed (0).
    """

    def __init__(self, relaxation: CountRelaxation, parent: Tableau | None) -> None:
        self.relaxation = relaxation
        if parent:
            self.packing: Packing = parent.packing
            self.nonbasic: list[int] = parent.nonbasic[:]
            self.places: list[int] = parent.places[:]
            self.moves: list[float] = parent.moves[:]
            self.basic: list[int] = parent.basic[:]
            self.rows: list[int] = parent.rows[:]
            self.values: list[float] = parent.values[:]
        else:
            self._start()
        self._place_variables()

    def row(self, position: int) -> tuple[int, ...]:
        return self.packing.unpacked(self.rows[position])

    def solution(self) -> Floats:
        return dict(zip(self.nonbasic + self.basic, self.places + self.values, strict=True))

    def add_rows(self, constraints: list[int]) -> None:
        """Each becomes basic. Its row is the weighted sum of its counts' rows."""
        if not constraints:
            return
        bias = self.packing.bias
        rows = {variable: entry(ONE * ONE, n) for n, variable in enumerate(self.nonbasic)}
        rows.update(zip(self.basic, [row - bias for row in self.rows], strict=True))
        values = self.solution()
        for constraint in constraints:
            terms = self.relaxation.constraints[constraint].items()
            self.basic.append(constraint)
            self.rows.append(bias + sum([a * rows[count] for count, a in terms]))
            self.values.append(sum([a * values[count] for count, a in terms]))

    def drop_slack_rows(self) -> None:
        """Those of the learnt constraints that have room to spare."""
        upper = self.relaxation.upper
        last_bus = self.relaxation.total + len(self.relaxation.rows)
        for position, variable in reversed(list(enumerate(self.basic))):
            if variable > last_bus and self.values[position] < upper[variable] - TOLERANCE:
                del self.basic[position], self.rows[position], self.values[position]

    def pivot(self, leaving: int, entering: int, bound: int) -> int:
        """Exchange the variables at two positions. The one that leaves is placed at `bound`.

        The leaving row says y = p·x + rest, where x enters. With -1 in place of p, as y now takes
        that position, it is `equation`: p·x = y - rest, negated. Times -1/p that is x, `solved`.
        Another row has a·x there. Adding a times `change`, which is x's new row less a 1 at its old
        position, removes that term and puts its new form in. Integers add field by field, since a
        borrow from one field is repaid once the bias is counted in. Returns how many rows changed.
        """
        packing = self.packing
        column = coarse_column(self.rows, entering)
        pivot = column[leaving]
        step = (bound - self.values[leaving]) / pivot
        self.values = [value + step * a for value, a in zip(self.values, column, strict=True)]
        self.values[leaving] = self.places[entering] + step * ONE
        equation = packing.coarse(self.rows[leaving]) - entry(pivot + ONE, entering)
        solved = equation * (-ONE * ONE // pivot) + packing.bias
        change = packing.coarse(solved) - entry(ONE, entering)
        changing = [position for position, a in enumerate(column) if not -NOISE < a < NOISE]
        for position in changing:
            self.rows[position] += column[position] * change
        self.rows[leaving] = solved
        self.places[entering] = bound
        self.basic[leaving], self.nonbasic[entering] = self.nonbasic[entering], self.basic[leaving]
        return len(changing)

    def _start(self) -> None:
        """Every count has two bounds, so with none basic the tableau is dual feasible."""
        counts = self.relaxation.counts
        costs = [self.relaxation.costs[count] for count in counts]
        self.packing = Packing(len(counts))
        self.nonbasic = counts[:]
        self.places = [self.relaxation.lower[count] for count in counts]
        self.moves = [-1.0 if cost > 0 else 1.0 for cost in costs]
        self.basic = [OBJECTIVE]
        objective = sum([entry(round(cost * ONE * ONE), n) for n, cost in enumerate(costs)])
        self.rows = [objective + self.packing.bias]
        self.values = [self.places[-1]]

    def _place_variables(self) -> None:
        """The ranges may have narrowed since the parent was solved."""
        lower, upper = self.relaxation.lower, self.relaxation.upper
        for position, variable in enumerate(self.nonbasic):
            place = upper[variable] if self.moves[position] < 0 else lower[variable]
            if lower[variable] == upper[variable]:
                self.moves[position] = 0.0
            if place != self.places[position]:
                step = (place - self.places[position]) / ONE
                column = zip(self.values, coarse_column(self.rows, position), strict=True)
                self.values = [value + step * a for value, a in column]
                self.places[position] = place
