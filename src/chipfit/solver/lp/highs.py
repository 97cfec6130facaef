"""HiGHS as the LP engine of either relaxation. Importing it takes longer than most whole solves."""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate, chain
from typing import Any, cast

import highspy
import numpy as np

from chipfit.solver.lp.background import run_aside
from chipfit.solver.lp.engine import TOLERANCE, Engine, EngineError, Solution, SolveSteps
from chipfit.solver.relaxation import NO_LOWER_BOUND, Floats, Relaxation
from chipfit.solver.tuning import HIGHS_PIVOT_WORK_PER_LINE

OPTIONS: dict[str, bool | int | str] = {
    "output_flag": False,
    "presolve": "off",  # it would discard the warm start and the rays
    "solver": "simplex",
    "threads": 1,
    "simplex_scale_strategy": 0,  # every coefficient is a small integer
}


class Highs(Engine):
    """One model for a whole search; each solve starts from the basis of the one before.

    Its columns are the relaxation's variables, and its rows the constraints, with these `limits`.
    """

    def __init__(self, relaxation: Relaxation, tick: Callable[[], None]) -> None:
        super().__init__(relaxation)
        self.tick = tick
        self.highs = cast(Any, highspy).Highs()  # its type stubs are incomplete
        self.highs.HandleUserInterrupt = True
        for option, value in OPTIONS.items():
            self.highs.setOptionValue(option, value)
        self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self.width = len(relaxation.costs)
        self.limits: list[int] = []
        self.owed = 0
        sides = relaxation.costs, relaxation.lower[: self.width], relaxation.upper[: self.width]
        self.highs.addCols(self.width, *(np.array(side, float) for side in sides), 0, [], [], [])
        self._add_rows()
        if relaxation.start_basis:
            self._pass_start()

    def solve(self, basis: object, target: int) -> SolveSteps:
        """In one step, since HiGHS is much slower over slots if it is paused and resumed.

        Its work is paid before the next solve, so that a finished one is not kept waiting.
        """
        owed, self.owed = self.owed, 0
        yield owed
        self._add_rows()
        self._pass_ranges()
        run_aside(self._run, self.tick, self._cancel)
        self.owed = self._work()
        return self._solution()

    def fractional_rows(self) -> list[Floats]:
        highs = self.highs
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return []
        solution = highs.getSolution()
        values = np.array(solution.col_value + solution.row_value[::-1])  # row n is variable -1 - n
        basic = values[highs.getBasicVariables()[1]]
        fractional = np.flatnonzero(abs(basic - basic.round()) > TOLERANCE)
        return [self._multipliers(highs.getBasisInverseRow(n)[1]) for n in fractional.tolist()]

    def _run(self) -> None:
        if self.highs.run() == highspy.HighsStatus.kError:
            raise EngineError("HiGHS failed to run")

    def _cancel(self) -> None:
        """From its second solve on, HiGHS 1.16 may not ask for an interrupt. It reads its clock."""
        self.highs.cancelSolve()
        self.highs.setOptionValue("time_limit", 0.0)

    def _work(self) -> int:
        pivots = max(self.highs.getInfo().simplex_iteration_count, 0)
        pivoting = HIGHS_PIVOT_WORK_PER_LINE * pivots * len(self.relaxation.counts)
        return int(self.width + len(self.limits) + pivoting)

    def _solution(self) -> Solution:
        highs = self.highs
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            _, found, ray = highs.getDualRay()
            if found:
                return Solution(None, self._multipliers(-ray), None)
        solution = highs.getSolution()
        if not (solution.value_valid and solution.dual_valid):
            return Solution(None, {}, None)  # proves nothing, so the search goes on
        every = solution.col_value
        values = {count: every[count] for count in self.relaxation.counts}
        return Solution(values, self._multipliers(np.array(solution.row_dual)), None)

    def _multipliers(self, by_row: Any) -> Floats:
        rows = np.flatnonzero(abs(by_row) > TOLERANCE**2)
        return dict(zip((rows + self.width).tolist(), by_row[rows].tolist(), strict=True))

    def _add_rows(self) -> None:
        relaxation, first = self.relaxation, self.width + len(self.limits)
        rows = list(relaxation.constraints.values())[len(self.limits) :]
        if not rows:
            return
        floors = [
            -highspy.kHighsInf if n == NO_LOWER_BOUND else n for n in relaxation.lower[first:]
        ]
        *starts, size = accumulate(map(len, rows), initial=0)
        columns = np.fromiter(chain.from_iterable(rows), np.int32, size)
        entries = np.fromiter(chain.from_iterable(map(dict.values, rows)), float, size)
        self.highs.addRows(
            len(rows), floors, relaxation.upper[first:], size, starts, columns, entries
        )
        self.limits += relaxation.upper[first:]

    def _pass_start(self) -> None:
        status, start = highspy.HighsBasisStatus, self.relaxation.start_basis
        at_bound = status.kLower, status.kUpper
        statuses = [at_bound[is_high] for is_high in self.relaxation.starts_at_upper]
        statuses += [status.kUpper] * len(self.limits)
        for variable in start:
            statuses[variable] = status.kBasic
        basis = highspy.HighsBasis()
        basis.col_status = statuses[: self.width]
        basis.row_status = statuses[self.width :]
        basis.alien = False
        self.highs.setBasis(basis)

    def _pass_ranges(self) -> None:
        """Only the counts' ranges ever change, and the limits of constraints that have no floor."""
        relaxation, counts = self.relaxation, self.relaxation.counts
        lower = np.array([relaxation.lower[count] for count in counts], float)
        upper = np.array([relaxation.upper[count] for count in counts], float)
        self.highs.changeColsBounds(len(counts), np.array(counts, np.int32), lower, upper)
        for row, limit in enumerate(relaxation.upper[self.width :]):
            if self.limits[row] != limit:
                self.limits[row] = limit
                self.highs.changeRowBounds(row, -highspy.kHighsInf, limit)
