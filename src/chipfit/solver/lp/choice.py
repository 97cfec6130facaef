"""The choice between the built-in simplex and HiGHS."""

from __future__ import annotations

import sys
from importlib import import_module
from math import inf
from warnings import warn

from chipfit.model.errors import check_choice
from chipfit.solver.lp.engine import Engine, EngineError, Solution

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from chipfit.solver.lp.engine import EngineMaker
    from chipfit.solver.lp.relaxation import Numbers, Relaxation

# The largest tableau that each choice leaves to the simplex. With more entries than that of `auto`,
# HiGHS saves more time than it takes to load.
ENGINES = {"auto": 30_000, "simplex": inf, "highs": 0}


def engine_maker(name: str) -> EngineMaker:
    check_choice("engine", name, ENGINES)
    return lambda relaxation, tick: Automatic(relaxation, tick, ENGINES[name])


def require_highs() -> None:
    """Any failure is an ImportError that says why."""
    from chipfit.solver.lp.background import run_aside

    try:
        run_aside(lambda: import_module("chipfit.solver.lp.highs"), lambda: None, lambda: None)
    except Exception as error:
        if isinstance(error.__cause__, KeyboardInterrupt):  # where no thread could be started
            raise error.__cause__ from None
        reason = " ".join(str(error).split()) or type(error).__name__
        clash = "; some releases cannot load after ortools" * ("ortools" in sys.modules)
        problem = f"the highs engine needs highspy, which cannot be imported ({reason}{clash})"
        raise ImportError(problem) from error


class Automatic(Engine):
    """The simplex up to `most_entries`, and otherwise HiGHS for as long as that works."""

    def __init__(
        self, relaxation: Relaxation, tick: Callable[[], None], most_entries: float
    ) -> None:
        self.relaxation = relaxation
        self.tick = tick
        is_small = len(relaxation.constraints) * len(relaxation.counts) <= most_entries
        self.engine = self._simplex() if is_small else self._highs()

    def solve(self, basis: object, target: int) -> Solution:
        try:
            return self.engine.solve(basis, target)
        except EngineError as error:
            self.engine = self._fall_back(error)
            return self.engine.solve(None, target)

    def fractional_rows(self) -> list[Numbers]:
        return self.engine.fractional_rows()

    def sways(self, counts: Numbers) -> Numbers:
        return self.engine.sways(counts)

    def _simplex(self) -> Engine:
        from chipfit.solver.lp.simplex import Simplex

        return Simplex(self.relaxation, self.tick)

    def _highs(self) -> Engine:
        try:
            require_highs()
        except ImportError as error:
            return self._fall_back(error)
        from chipfit.solver.lp.highs import Highs

        return Highs(self.relaxation, self.tick)

    def _fall_back(self, error: Exception) -> Engine:
        warn(f"{error}; using the slower built-in simplex", RuntimeWarning, stacklevel=1)
        return self._simplex()
