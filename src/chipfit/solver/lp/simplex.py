"""A bounded dual simplex, written out because a judge has only the standard library."""

from __future__ import annotations

from math import hypot
from operator import mul

from chipfit.solver.lp.engine import TOLERANCE, Engine, Solution
from chipfit.solver.lp.packing import UNPACKED_ONE
from chipfit.solver.lp.relaxation import NUDGE, Numbers, Relaxation
from chipfit.solver.lp.tableau import Tableau

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

PIVOTS_PER_ROW = 20  # a guard against cycling; the search copes with an unfinished solve
LEAST_PIVOT = TOLERANCE * UNPACKED_ONE
LEAST_COST = (
    1e-8 * UNPACKED_ONE
)  # added to each cost, so that of equal ratios the largest pivot wins


class Simplex(Engine):
    """The objective only falls, so a solve ends as soon as it is below the target."""

    def __init__(self, relaxation: Relaxation, tick: Callable[[], None]) -> None:
        self.relaxation = relaxation
        self.tick = tick

    def solve(self, basis: object, target: int) -> Solution:
        tableau = self.tableau = Tableau(
            self.relaxation, basis if isinstance(basis, Tableau) else None
        )
        lower, upper = self.relaxation.lower, self.relaxation.upper
        pivot_work = (len(tableau.basic) + 30) * (len(tableau.nonbasic) + 30) // 60
        work = 3 * pivot_work  # for the node itself
        for _ in range(PIVOTS_PER_ROW * len(tableau.basic)):
            self.tick()
            if tableau.values[0] < target - NUDGE:
                return Solution(None, self._multipliers(0, 1), tableau, work)
            if not (leaving := self._choose_leaving()):
                break
            variable = tableau.basic[leaving]
            sign = 1.0 if tableau.values[leaving] > upper[variable] else -1.0
            entering = self._ratio_test(leaving, sign)
            if entering is None:
                return Solution(None, self._multipliers(leaving, -sign), tableau, work)
            tableau.pivot(leaving, entering, upper[variable] if sign > 0 else lower[variable])
            tableau.moves[entering] = -sign if lower[variable] < upper[variable] else 0.0
            work += pivot_work
        return Solution(tableau.solution(), self._multipliers(0, 1), tableau, work)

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
