"""HiGHS as the search's LP engine. Importing it takes longer than most whole solves."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, cast

import highspy
import numpy as np

from chipfit.solver.lp.background import run_aside
from chipfit.solver.lp.engine import TOLERANCE, Engine, EngineError, Solution
from chipfit.solver.lp.relaxation import Numbers, Relaxation

OPTIONS: dict[str, bool | int | str] = {
    "output_flag": False,
    "presolve": "off",  # it would discard the warm start and the rays
    "solver": "simplex",
    "threads": 1,
    "simplex_scale_strategy": 0,  # every coefficient is a small integer
}


class Highs(Engine):
    """One model for a whole search; each solve starts from the basis of the one before.

    Its columns are the relaxation's counts, and its rows the constraints, with these `limits`.
    """

    def __init__(self, relaxation: Relaxation, tick: Callable[[], None]) -> None:
        self.relaxation = relaxation
        self.tick = tick
        self.highs = cast(Any, highspy).Highs()  # its type stubs are incomplete
        self.highs.HandleUserInterrupt = True
        for option, value in OPTIONS.items():
            self.highs.setOptionValue(option, value)
        self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self.columns = {count: column for column, count in enumerate(relaxation.counts)}
        self.limits: list[int] = []
        costs = np.array([relaxation.costs[count] for count in relaxation.counts], float)
        zeros = np.zeros(len(costs))
        self.highs.addCols(len(costs), costs, zeros, zeros, 0, [], [], [])

    def solve(self, basis: object, target: int) -> Solution:
        highs = self.highs
        self._add_rows()
        self._pass_ranges()
        run_aside(self._run, self.tick, highs.cancelSolve)
        work = (5 + max(highs.getInfo().simplex_iteration_count, 0) // 2) * len(self.columns) // 2
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            _, found, ray = highs.getDualRay()
            if found:
                return Solution(None, self._multipliers(-ray), None, work)
        solution = highs.getSolution()
        if solution.value_valid and solution.dual_valid:
            values = dict(zip(self.columns, solution.col_value, strict=True))
            return Solution(values, self._multipliers(np.array(solution.row_dual)), None, work)
        return Solution(None, {}, None, work)  # proves nothing, so the search goes on

    def fractional_rows(self) -> list[Numbers]:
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

    def _multipliers(self, by_row: Any) -> Numbers:
        rows = np.flatnonzero(abs(by_row) > TOLERANCE**2)
        constraints = rows + self.relaxation.total + 1
        return dict(zip(constraints.tolist(), by_row[rows].tolist(), strict=True))

    def _add_rows(self) -> None:
        for terms in list(self.relaxation.constraints.values())[len(self.limits) :]:
            columns = [self.columns[count] for count in terms]
            self.highs.addRow(-highspy.kHighsInf, 0, len(terms), columns, list(terms.values()))
            self.limits.append(0)

    def _pass_ranges(self) -> None:
        relaxation = self.relaxation
        lower = np.array([relaxation.lower[count] for count in self.columns], float)
        upper = np.array([relaxation.upper[count] for count in self.columns], float)
        self.highs.changeColsBounds(len(lower), np.arange(len(lower), dtype=np.int32), lower, upper)
        for row, limit in enumerate(relaxation.upper[relaxation.total + 1 :]):
            if self.limits[row] != limit:
                self.limits[row] = limit
                self.highs.changeRowBounds(row, -highspy.kHighsInf, limit)
