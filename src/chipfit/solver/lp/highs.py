"""An engine that solves either linear relaxation with the HiGHS library.

Importing this module takes longer than most whole runs, so it is loaded only on demand.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate, chain
from typing import Any, cast

import highspy
import numpy as np

from chipfit.solver.lp.background import run_interruptibly
from chipfit.solver.lp.engine import TOLERANCE, Engine, EngineError, Solution, SolveSteps
from chipfit.solver.relaxation import NO_LOWER_BOUND, Floats, Relaxation, Terms
from chipfit.solver.tuning import HIGHS_PIVOT_WORK_PER_LINE

OPTIONS: dict[str, bool | int | str] = {
    "output_flag": False,
    "presolve": "off",  # presolve would discard the warm start and the dual rays
    "solver": "simplex",
    "threads": 1,
    "simplex_scale_strategy": 0,  # no scaling, since every coefficient is a small integer
}


class Highs(Engine):
    """An engine that keeps one HiGHS model for a whole search.

    Each solve starts from the basis of the one before. Here a column is a variable of the model,
    and a row is a constraint; neither is a line of the chip. Row r is the relaxation's constraint
    number `rows[r]`.
    """

    def __init__(self, relaxation: Relaxation, tick: Callable[[], None]) -> None:
        super().__init__(relaxation)
        self.tick = tick  # called while HiGHS runs, and may raise to stop it
        self.highs = new_model()
        self.highs.HandleUserInterrupt = True
        self.variable_count = len(relaxation.costs)
        self.rows: list[int] = []
        self.limits: list[int] = []  # each row's upper bound, as the model has it
        self.unreported_work = 0
        self._add_columns()
        self._add_new_rows()
        if relaxation.start_basis:
            self._pass_start_basis()

    def solve(self, basis: object, target: int) -> SolveSteps:
        """Solve to optimality in one step. The arguments are not used.

        HiGHS is much slower on the relaxation over slots if it is paused and resumed. The work
        (counted effort) of a solve is yielded at the start of the next, so that the scheduler does
        not keep a finished solve waiting.
        """
        previous_work = self.unreported_work
        self.unreported_work = 0
        yield previous_work
        self._add_new_rows()
        self._pass_ranges()
        run_interruptibly(self._run, self.tick, self._cancel)
        self.unreported_work = self._work_of_last_solve()
        return self._read_solution()

    def fractional_rows(self) -> list[Floats]:
        """Return the basis inverse's row, by constraint, for each fractional basic variable."""
        return [self._multipliers(self.inverse_row(n)) for n in self.fractional_positions()]

    def fractional_positions(self) -> list[int]:
        """Return the positions in the last basis of the variables whose values are fractional."""
        highs = self.highs
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return []
        solution = highs.getSolution()
        # HiGHS numbers the slack of row r as variable -1 - r, which indexes from the end.
        values = np.array(solution.col_value + solution.row_value[::-1])
        basic = values[highs.getBasicVariables()[1]]
        positions: list[int] = np.flatnonzero(abs(basic - basic.round()) > TOLERANCE).tolist()
        return positions

    def inverse_row(self, position: int) -> Any:
        """Return a row of the last basis inverse, as an array with an entry for each of `rows`."""
        return self.highs.getBasisInverseRow(position)[1]

    def slack_constraints(self) -> set[int]:
        """Return the constraints whose left sides are below their limits in the last solution."""
        sides = zip(self.rows, self.highs.getSolution().row_value, self.limits, strict=False)
        return {constraint for constraint, side, limit in sides if side < limit - TOLERANCE}

    def remove_constraints(self, constraints: set[int]) -> None:
        """Remove constraints from the model and the relaxation. The others keep their numbers."""
        removed = [row for row, constraint in enumerate(self.rows) if constraint in constraints]
        if removed:
            self.highs.deleteRows(len(removed), np.array(removed, np.int32))
        for row in reversed(removed):
            del self.relaxation.constraints[self.rows[row]]
            del self.rows[row]
            del self.limits[row]

    def _run(self) -> None:
        if self.highs.run() == highspy.HighsStatus.kError:
            raise EngineError("HiGHS failed to run")

    def _cancel(self) -> None:
        """Stop the running solve.

        From its second solve on, HiGHS 1.16 may not check for an interrupt. It does still check its
        time limit.
        """
        self.highs.cancelSolve()
        self.highs.setOptionValue("time_limit", 0.0)

    def _work_of_last_solve(self) -> int:
        """Estimate the last solve's work from the model's size and the number of pivots."""
        pivots = max(self.highs.getInfo().simplex_iteration_count, 0)
        pivot_work = HIGHS_PIVOT_WORK_PER_LINE * pivots * len(self.relaxation.counts)
        return int(self.variable_count + len(self.limits) + pivot_work)

    def _read_solution(self) -> Solution:
        """Return the result of the last solve. An infeasible model gives its dual ray."""
        highs = self.highs
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            _, has_ray, ray = highs.getDualRay()
            if has_ray:
                return Solution(None, self._multipliers(-ray), None)
        solution = highs.getSolution()
        if not (solution.value_valid and solution.dual_valid):
            return Solution(None, {}, None)  # this proves nothing, so the search goes on
        all_values = solution.col_value
        values = {count: all_values[count] for count in self.relaxation.counts}
        return Solution(values, self._multipliers(np.array(solution.row_dual)), None)

    def _multipliers(self, by_row: Any) -> Floats:
        """Return the nonzero entries of an array over the rows, keyed by constraint."""
        rows = np.flatnonzero(abs(by_row) > TOLERANCE**2)
        constraints = map(self.rows.__getitem__, rows.tolist())
        return dict(zip(constraints, by_row[rows].tolist(), strict=True))

    def _add_columns(self) -> None:
        """Add the relaxation's variables to the model, with their costs and ranges."""
        costs = np.array(self.relaxation.costs, float)
        lower = np.array(self.relaxation.lower[: self.variable_count], float)
        upper = np.array(self.relaxation.upper[: self.variable_count], float)
        self.highs.addCols(self.variable_count, costs, lower, upper, 0, [], [], [])

    def _add_new_rows(self) -> None:
        """Add the constraints that the model does not have yet."""
        relaxation = self.relaxation
        new = list(relaxation.constraints)[len(self.rows) :]
        if not new:
            return
        lower = [relaxation.lower[constraint] for constraint in new]
        upper = [relaxation.upper[constraint] for constraint in new]
        add_rows(
            self.highs,
            [relaxation.constraints[constraint] for constraint in new],
            [-highspy.kHighsInf if bound == NO_LOWER_BOUND else bound for bound in lower],
            upper,
        )
        self.rows += new
        self.limits += upper

    def _pass_start_basis(self) -> None:
        """Give HiGHS the relaxation's own first basis."""
        status = highspy.HighsBasisStatus
        statuses = [
            status.kUpper if is_at_upper else status.kLower
            for is_at_upper in self.relaxation.starts_at_upper
        ]
        statuses += [status.kUpper] * len(self.limits)
        for variable in self.relaxation.start_basis:
            statuses[variable] = status.kBasic
        basis = highspy.HighsBasis()
        basis.col_status = statuses[: self.variable_count]
        basis.row_status = statuses[self.variable_count :]
        basis.alien = False
        self.highs.setBasis(basis)

    def _pass_ranges(self) -> None:
        """Copy the relaxation's current ranges to the model.

        Only two kinds of bound ever change: the ranges of the counts (the numbers of components in
        the lines), and the upper limits of the constraints that have no lower one.
        """
        relaxation = self.relaxation
        counts = relaxation.counts
        lower = np.array([relaxation.lower[count] for count in counts], float)
        upper = np.array([relaxation.upper[count] for count in counts], float)
        self.highs.changeColsBounds(len(counts), np.array(counts, np.int32), lower, upper)
        for row, limit in enumerate(map(relaxation.upper.__getitem__, self.rows)):
            if self.limits[row] != limit:
                self.limits[row] = limit
                self.highs.changeRowBounds(row, -highspy.kHighsInf, limit)


def new_model() -> Any:
    """Return an empty HiGHS model that maximises."""
    model = cast(Any, highspy).Highs()  # highspy's type stubs are incomplete
    for option, value in OPTIONS.items():
        model.setOptionValue(option, value)
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return model


def add_rows(model: Any, rows: list[Terms], lower: Sequence[float], upper: Sequence[float]) -> None:
    """Add constraints with these bounds to a HiGHS model, as a compressed sparse matrix."""
    *starts, nonzeros = accumulate(map(len, rows), initial=0)
    columns = np.fromiter(chain.from_iterable(rows), np.int32, nonzeros)
    entries = np.fromiter(chain.from_iterable(map(dict.values, rows)), float, nonzeros)
    model.addRows(len(rows), lower, upper, nonzeros, starts, columns, entries)
