"""HiGHS as the search's LP engine. Importing it takes longer than most whole solves."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, cast

import highspy
import numpy as np

from chipfit.solver.lp.background import run_aside
from chipfit.solver.lp.engine import Engine, EngineError
from chipfit.solver.lp.relaxation import Relaxation

OPTIONS: dict[str, bool | int | str] = {
    "output_flag": False,
    "presolve": "off",  # it would discard the warm start and the rays
    "solver": "simplex",
    "threads": 1,
    "simplex_scale_strategy": 0,  # every coefficient is a small integer
}


class Highs(Engine):
    """One model for a whole search; each solve starts from the basis of the one before."""

    def __init__(self, relaxation: Relaxation, tick: Callable[[], None]) -> None:
        self.relaxation = relaxation
        self.tick = tick
        self.highs = cast(Any, highspy).Highs()  # its type stubs are incomplete
        self.highs.HandleUserInterrupt = True
        for option, value in OPTIONS.items():
            self.highs.setOptionValue(option, value)
        self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self._pass_model()
        self._start_from_the_flow()

    def solve(self) -> tuple[list[float] | None, list[float]]:
        relaxation, highs = self.relaxation, self.highs
        count = len(relaxation.costs)
        lower, upper = np.array(relaxation.lower, float), np.array(relaxation.upper, float)
        highs.changeColsBounds(count, np.arange(count, dtype=np.int32), lower, upper)
        run_aside(self._run, self.tick, highs.cancelSolve)
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            _, found, ray = highs.getDualRay()
            if found:
                return None, (-ray).tolist()
        solution = highs.getSolution()
        if solution.value_valid and solution.dual_valid:
            return solution.col_value, solution.row_dual
        return None, [0.0] * len(relaxation.equations)  # proves nothing, so the search goes on

    def _run(self) -> None:
        if self.highs.run() == highspy.HighsStatus.kError:
            raise EngineError("HiGHS failed to run")

    def _pass_model(self) -> None:
        relaxation, highs = self.relaxation, self.highs
        costs = np.array(relaxation.costs, float)
        zeros = np.zeros(len(costs))
        highs.addCols(len(costs), costs, zeros, zeros, 0, [], [], [])
        starts: list[int] = []
        variables: list[int] = []
        coefficients: list[int] = []
        for terms in relaxation.equations:
            starts.append(len(variables))
            variables += terms.keys()
            coefficients += terms.values()
        constants = relaxation.constants
        highs.addRows(
            len(starts), constants, constants, len(variables), starts, variables, coefficients
        )

    def _start_from_the_flow(self) -> None:
        relaxation, status = self.relaxation, highspy.HighsBasisStatus
        columns = [status.kUpper] * len(relaxation.costs)
        for slot, filled in relaxation.filled.items():
            if not filled:
                columns[slot] = status.kLower
        for variable in relaxation.start:
            columns[variable] = status.kBasic
        basis = highspy.HighsBasis()
        basis.col_status = columns
        basis.row_status = [status.kLower] * len(relaxation.equations)
        basis.alien = False
        self.highs.setBasis(basis)
