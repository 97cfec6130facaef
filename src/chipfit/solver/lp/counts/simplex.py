"""A bounded dual simplex on a dense tableau, for few variables and many nodes."""

from __future__ import annotations

from bisect import bisect
from math import hypot
from operator import mul

from chipfit.solver.lp.counts.packing import UNPACKED_ONE
from chipfit.solver.lp.counts.pool import Pool
from chipfit.solver.lp.counts.relaxation import CountRelaxation, edge_weight, sensitivity
from chipfit.solver.lp.counts.tableau import Tableau
from chipfit.solver.lp.engine import TOLERANCE, Engine, Solution, SolveSteps, is_fraction
from chipfit.solver.relaxation import Floats
from chipfit.solver.tuning import (
    MAX_LEARNT_ROWS_PER_COUNT,
    MAX_PIVOTS_PER_ROW,
    MAX_TABLEAU_ENTRIES,
    MIN_COST,
    POOL_ROWS_AT_ONCE,
    TABLEAU_ENTRIES_PER_WORK,
    TABLEAU_WORK_PER_LINE,
    TOTAL_PERTURBATION,
)

MIN_PIVOT = TOLERANCE * UNPACKED_ONE
ADDED_COST = MIN_COST * UNPACKED_ONE


class TableauSimplex(Engine):
    """The objective only falls, so a solve ends as soon as it is below the target.

    Once so much is learnt that a tableau would be *tall*, it keeps only the learnt constraints that
    are tight. The others wait in the `pool` until a solution breaks them.
    """

    relaxation: CountRelaxation

    def __init__(self, relaxation: CountRelaxation) -> None:
        super().__init__(relaxation)
        self.pool = Pool(relaxation)
        self.first_entries = len(relaxation.constraints) * len(relaxation.counts)

    def solve(self, basis: object, target: int) -> SolveSteps:
        tableau = self.tableau = self._new_tableau(basis if isinstance(basis, Tableau) else None)
        lower, upper = self.relaxation.lower, self.relaxation.upper
        yield self._pivot_work(len(tableau.basic))  # for the node's copying, checks and branch
        for _ in range(MAX_PIVOTS_PER_ROW * len(tableau.basic)):
            if tableau.values[0] < target - TOTAL_PERTURBATION:
                return Solution(None, self._multipliers(0, 1), tableau)
            leaving = self._choose_leaving()
            if not leaving and self._is_tall():
                tableau.add_rows(self.pool.broken(tableau.solution())[:POOL_ROWS_AT_ONCE])
                leaving = self._choose_leaving()
                yield self._pivot_work(self.pool.size)
            if not leaving:
                break
            variable = tableau.basic[leaving]
            sign = 1.0 if tableau.values[leaving] > upper[variable] else -1.0
            entering = self._ratio_test(leaving, sign)
            if entering is None:
                return Solution(None, self._multipliers(leaving, -sign), tableau)
            bound = upper[variable] if sign > 0 else lower[variable]
            changed = tableau.pivot(leaving, entering, bound)
            tableau.moves[entering] = -sign if lower[variable] < upper[variable] else 0.0
            yield self._pivot_work(changed)
        return Solution(tableau.solution(), self._multipliers(0, 1), tableau)

    def is_worth_replacing(self) -> bool:
        return self.first_entries > MAX_TABLEAU_ENTRIES

    def fractional_rows(self) -> list[Floats]:
        return [
            self._multipliers(position, -1)
            for position, value in enumerate(self.tableau.values)
            if position and is_fraction(value)
        ]

    def sensitivities(self, counts: Floats) -> Floats:
        tableau = self.tableau
        edges = zip(tableau.moves, tableau.row(0), strict=True)
        steps = [move * edge_weight(cost / UNPACKED_ONE) / UNPACKED_ONE for move, cost in edges]
        sensitivities = {}
        for position, count in enumerate(tableau.basic):
            if count in counts:
                rates = sorted(map(mul, tableau.row(position), steps))
                falling = bisect(rates, 0)
                sensitivities[count] = sensitivity(hypot(*rates[:falling]), hypot(*rates[falling:]))
        return sensitivities

    def _is_tall(self) -> bool:
        relaxation = self.relaxation
        learnt = len(relaxation.constraints) - len(relaxation.rows)
        return learnt > MAX_LEARNT_ROWS_PER_COUNT * len(relaxation.counts)

    def _new_tableau(self, parent: Tableau | None) -> Tableau:
        tableau = Tableau(self.relaxation, parent)
        if parent and self._is_tall():
            tableau.drop_slack_rows()
        else:  # nothing has been dropped, so it lacks the latest
            tableau.add_rows(list(self.relaxation.constraints)[len(tableau.basic) - 1 :])
        return tableau

    def _pivot_work(self, changed_rows: int) -> int:
        height, width = len(self.tableau.basic), len(self.tableau.nonbasic)
        updating = changed_rows * width / TABLEAU_ENTRIES_PER_WORK
        return int(TABLEAU_WORK_PER_LINE * (height + width) + updating)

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
            ((abs(costs[position]) + ADDED_COST) / abs(rate), position)
            for position, rate in enumerate(rates)
            if sign * rate < -MIN_PIVOT
        ]
        return min(ratios)[1] if ratios else None

    def _multipliers(self, position: int, sign: float) -> Floats:
        """The constraints that a row is made of."""
        tableau, total = self.tableau, self.relaxation.total
        entries = zip(tableau.nonbasic, tableau.row(position), strict=True)
        multipliers = {n: sign * a / UNPACKED_ONE for n, a in entries if n > total}
        if tableau.basic[position] > total:
            multipliers[tableau.basic[position]] = -sign
        return multipliers
