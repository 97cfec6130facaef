"""The built-in engine for the relaxation over counts: a bounded dual simplex on a dense tableau.

A tableau suits this relaxation, which has few variables and is solved at many nodes.

A *count* is the number of components in a line. Variables and constraints share one numbering: the
lines, the total, and then the constraints, each of which stands for its own left side. A `position`
is an index among the tableau's rows or columns, and "row" here means a tableau's row.
"""

from __future__ import annotations

from bisect import bisect
from math import hypot
from operator import mul

from chipfit.solver.lp.counts.packing import UNPACKED_ONE
from chipfit.solver.lp.counts.pool import CutPool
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
    TABLEAU_WORK_PER_ROW_OR_COLUMN,
    TOTAL_PERTURBATION,
)

# These two are in the fixed-point scale of `Tableau.row`, in which 1 is `UNPACKED_ONE`.
MIN_PIVOT = TOLERANCE * UNPACKED_ONE
ADDED_COST = MIN_COST * UNPACKED_ONE  # so that, of equal ratios, the largest pivot wins


class TableauSimplex(Engine):
    """A dual simplex whose warm start is the tableau of the parent node.

    The objective, which is the tableau's row 0, only falls. A solve therefore ends as soon as the
    objective is below the target.

    The first constraints are the chip's buses, and later ones are *learnt*. Once there are many of
    those, a tableau keeps only the learnt ones that are tight. The others stay in the cut pool
    until a solution violates them.
    """

    relaxation: CountRelaxation

    def __init__(self, relaxation: CountRelaxation) -> None:
        super().__init__(relaxation)
        self.pool = CutPool(relaxation)
        self.initial_entries = len(relaxation.constraints) * len(relaxation.counts)

    def solve(self, basis: object, target: int) -> SolveSteps:
        """Pivot from the tableau `basis`, or from a new one, and yield the work of each pivot.

        The solution has no values if the node is infeasible or cannot reach `target`. If the pivots
        run out, it is the point reached so far.
        """
        tableau = self._new_tableau(basis if isinstance(basis, Tableau) else None)
        self.tableau = tableau
        lower = self.relaxation.lower
        upper = self.relaxation.upper
        yield self._pivot_work(len(tableau.basic))  # for the node's copying, checks and branch
        for _ in range(MAX_PIVOTS_PER_ROW * len(tableau.basic)):
            # The perturbed costs move the objective by at most TOTAL_PERTURBATION.
            if tableau.values[0] < target - TOTAL_PERTURBATION:
                return Solution(None, self._multipliers(position=0, sign=1), tableau)
            leaving = self._choose_leaving()
            # Position 0 is the objective, so 0 means that no row of the tableau is violated.
            if not leaving and self._uses_pool():
                tableau.add_rows(self.pool.violated(tableau.solution())[:POOL_ROWS_AT_ONCE])
                leaving = self._choose_leaving()
                yield self._pivot_work(self.pool.size)  # for evaluating every pooled constraint
            if not leaving:
                break
            variable = tableau.basic[leaving]
            sign = 1.0 if tableau.values[leaving] > upper[variable] else -1.0
            entering = self._ratio_test(leaving, sign)
            if entering is None:  # the leaving row shows that the node is infeasible
                return Solution(None, self._multipliers(position=leaving, sign=-sign), tableau)
            bound = upper[variable] if sign > 0 else lower[variable]
            changed_rows = tableau.pivot(leaving, entering, bound)
            # The leaving variable is now nonbasic at `entering`, and may only move off its bound.
            tableau.directions[entering] = -sign if lower[variable] < upper[variable] else 0.0
            yield self._pivot_work(changed_rows)
        return Solution(tableau.solution(), self._multipliers(position=0, sign=1), tableau)

    def is_worth_replacing(self) -> bool:
        """Return whether the first tableau is so large that loading HiGHS would save time."""
        return self.initial_entries > MAX_TABLEAU_ENTRIES

    def fractional_rows(self) -> list[Floats]:
        """Return the constraints' multipliers in the row of each fractional basic variable."""
        return [
            self._multipliers(position, sign=-1)
            for position, value in enumerate(self.tableau.values)
            if position > 0 and is_fraction(value)
        ]

    def sensitivities(self, counts: Floats) -> Floats:
        """Return how fast each basic variable among `counts` moves along the solution's edges."""
        tableau = self.tableau
        # Each nonbasic variable gives one edge, and a step along it is shorter if it costs more.
        steps = [
            direction * edge_weight(cost / UNPACKED_ONE) / UNPACKED_ONE
            for direction, cost in zip(tableau.directions, tableau.row(0), strict=True)
        ]
        sensitivities = {}
        for position, variable in enumerate(tableau.basic):
            if variable in counts:
                rates = sorted(map(mul, tableau.row(position), steps))
                first_rising = bisect(rates, 0)
                falling = hypot(*rates[:first_rising])
                rising = hypot(*rates[first_rising:])
                sensitivities[variable] = sensitivity(falling, rising)
        return sensitivities

    def _uses_pool(self) -> bool:
        """Return whether too many constraints have been learnt for a tableau to hold them all."""
        relaxation = self.relaxation
        learnt = len(relaxation.constraints) - len(relaxation.rows)  # a bus for each chip row
        return learnt > MAX_LEARNT_ROWS_PER_COUNT * len(relaxation.counts)

    def _new_tableau(self, parent: Tableau | None) -> Tableau:
        """Return the tableau to start a solve from: a copy of `parent`, or else a new one."""
        tableau = Tableau(self.relaxation, parent)
        if parent and self._uses_pool():
            tableau.drop_slack_rows()
        else:  # no row has been dropped, so only the newest constraints are missing
            tableau.add_rows(list(self.relaxation.constraints)[len(tableau.basic) - 1 :])
        return tableau

    def _pivot_work(self, changed_rows: int) -> int:
        """Return the work of a pivot that changes `changed_rows` rows."""
        height = len(self.tableau.basic)
        width = len(self.tableau.nonbasic)
        update_work = changed_rows * width / TABLEAU_ENTRIES_PER_WORK
        return int(TABLEAU_WORK_PER_ROW_OR_COLUMN * (height + width) + update_work)

    def _choose_leaving(self) -> int:
        """Return the position of the basic variable farthest out of its range, or 0 if none is."""
        lower = self.relaxation.lower
        upper = self.relaxation.upper
        basic = self.tableau.basic
        values = self.tableau.values
        max_violation = TOLERANCE / 10
        chosen = 0
        for position in range(1, len(basic)):
            value = values[position]
            variable = basic[position]
            if value - upper[variable] > max_violation:
                max_violation = value - upper[variable]
                chosen = position
            elif lower[variable] - value > max_violation:
                max_violation = lower[variable] - value
                chosen = position
        return chosen

    def _ratio_test(self, leaving: int, sign: float) -> int | None:
        """Return the position of the entering variable, or None if no variable can enter.

        The entering variable brings the leaving one back into its range at the least cost. `sign`
        is 1 if the leaving variable is above its range, and -1 if it is below.
        """
        costs = self.tableau.row(0)
        rates = map(mul, self.tableau.row(leaving), self.tableau.directions)
        ratios = [
            ((abs(costs[position]) + ADDED_COST) / abs(rate), position)
            for position, rate in enumerate(rates)
            if sign * rate < -MIN_PIVOT
        ]
        return min(ratios)[1] if ratios else None

    def _multipliers(self, position: int, sign: float) -> Floats:
        """Return each constraint's multiplier in the tableau's row at `position`, times `sign`."""
        tableau = self.tableau
        total_index = self.relaxation.total_index  # every later variable stands for a constraint
        entries = zip(tableau.nonbasic, tableau.row(position), strict=True)
        multipliers = {
            variable: sign * entry / UNPACKED_ONE
            for variable, entry in entries
            if variable > total_index
        }
        if tableau.basic[position] > total_index:
            multipliers[tableau.basic[position]] = -sign
        return multipliers
