"""A bounded dual simplex on a dense tableau, for few variables and many nodes."""

from __future__ import annotations

from math import hypot
from operator import mul

from chipfit.solver.lp.counts.packing import UNPACKED_ONE
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.lp.counts.tableau import Tableau
from chipfit.solver.lp.engine import TOLERANCE, Engine, Solution
from chipfit.solver.lp.relaxation import Numbers
from chipfit.solver.tuning import (
    MOST_TABLEAU_ENTRIES,
    NUDGE,
    PIVOTS_PER_NODE,
    PIVOTS_PER_ROW,
    READ_ROW_PART,
    TABLEAU_ENTRIES_PER_WORK,
    TABLEAU_MARGIN,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.lp.engine import Solving

LEAST_PIVOT = TOLERANCE * UNPACKED_ONE
# Added to each cost, so that of equal ratios the largest pivot wins.
LEAST_COST = 1e-8 * UNPACKED_ONE


class TableauSimplex(Engine):
    """The objective only falls, so a solve ends as soon as it is below the target."""

    relaxation: CountRelaxation

    def __init__(self, relaxation: CountRelaxation) -> None:
        super().__init__(relaxation)
        self.first_entries = len(relaxation.constraints) * len(relaxation.counts)

    def solve(self, basis: object, target: int) -> Solving:
        parent = basis if isinstance(basis, Tableau) else None
        tableau = self.tableau = Tableau(self.relaxation, parent)
        lower, upper = self.relaxation.lower, self.relaxation.upper
        row_work = (len(tableau.nonbasic) + TABLEAU_MARGIN) / TABLEAU_ENTRIES_PER_WORK
        least_rows = len(tableau.basic) * READ_ROW_PART + TABLEAU_MARGIN
        yield int(PIVOTS_PER_NODE * row_work * (least_rows + len(tableau.basic)))
        for _ in range(PIVOTS_PER_ROW * len(tableau.basic)):
            if tableau.values[0] < target - NUDGE:
                return Solution(None, self._multipliers(0, 1), tableau)
            if not (leaving := self._choose_leaving()):
                break
            variable = tableau.basic[leaving]
            sign = 1.0 if tableau.values[leaving] > upper[variable] else -1.0
            entering = self._ratio_test(leaving, sign)
            if entering is None:
                return Solution(None, self._multipliers(leaving, -sign), tableau)
            bound = upper[variable] if sign > 0 else lower[variable]
            changed = tableau.pivot(leaving, entering, bound)
            tableau.moves[entering] = -sign if lower[variable] < upper[variable] else 0.0
            yield int(row_work * (least_rows + changed))
        return Solution(tableau.solution(), self._multipliers(0, 1), tableau)

    def is_outclassed(self) -> bool:
        return self.first_entries > MOST_TABLEAU_ENTRIES

    def fractional_rows(self) -> list[Numbers]:
        values = enumerate(self.tableau.values)
        return [self._multipliers(n, -1) for n, value in values if n and 0.01 < value % 1 < 0.99]

    def sways(self, counts: Numbers) -> Numbers:
        tableau = self.tableau
        return {
            count: 1 + hypot(*map(mul, tableau.row(position), tableau.moves))
            for position, count in enumerate(tableau.basic)
            if count in counts
        }

    def _choose_leaving(self) -> int:
        """The position of the basic variable that is farthest out of its range, or 0 for none."""
        lower, upper = self.relaxation.lower, self.relaxation.upper
        basic, values = self.tableau.basic, self.tableau.values
        farthest, chosen = TOLERANCE / 10, 0
        for position in range(1, len(basic)):
            value, variable = values[position], basic[position]
            if value - upper[variable] > farthest:
                farthest, chosen = value - upper[variable], position
            elif lower[variable] - value > farthest:
                farthest, chosen = lower[variable] - value, position
        return chosen

    def _ratio_test(self, leaving: int, sign: float) -> int | None:
        """The position of the variable that brings the leaving one back at the least cost."""
        costs = self.tableau.row(0)
        rates = map(mul, self.tableau.row(leaving), self.tableau.moves)
        ratios = [
            ((abs(costs[position]) + LEAST_COST) / abs(rate), position)
            for position, rate in enumerate(rates)
            if sign * rate < -LEAST_PIVOT
        ]
        return min(ratios)[1] if ratios else None

    def _multipliers(self, position: int, sign: float) -> Numbers:
        """The constraints that a row is made of."""
        tableau, total = self.tableau, self.relaxation.total
        entries = zip(tableau.nonbasic, tableau.row(position), strict=True)
        multipliers = {n: sign * a / UNPACKED_ONE for n, a in entries if n > total}
        if tableau.basic[position] > total:
            multipliers[tableau.basic[position]] = -sign
        return multipliers
