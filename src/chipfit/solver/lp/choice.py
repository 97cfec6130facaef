"""The choice between the built-in simplex and HiGHS."""

from __future__ import annotations

import sys
from importlib import import_module
from math import inf
from warnings import warn

from chipfit.model.errors import check_choice
from chipfit.solver.lp.engine import Engine, EngineError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from chipfit.solver.lp.engine import EngineMaker
    from chipfit.solver.lp.relaxation import Relaxation

# The simplex work that each choice allows. That of `auto` takes about as long as loading HiGHS. It
# is work, not seconds, so that a chip always changes engine at the same pivot.
ENGINES = {"auto": 1_500_000, "simplex": inf, "highs": 0}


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


class AllowanceSpentError(Exception):
    pass


class Automatic(Engine):
    """The simplex until its `allowance` is spent, then HiGHS, and back again if that fails."""

    def __init__(self, relaxation: Relaxation, tick: Callable[[], None], allowance: float) -> None:
        self.relaxation = relaxation
        self.tick = tick
        self.allowance = allowance
        # About the work of the shortest solves at this size: to start, then to mend each bus.
        equations = len(relaxation.equations)
        least = 40 * len(relaxation.costs) + equations * (equations + 40 * relaxation.broken)
        self.engine = self._simplex() if least <= allowance else self._highs()

    def solve(self) -> tuple[list[float] | None, list[float]]:
        try:
            return self.engine.solve()
        except AllowanceSpentError:
            self.engine = self._highs()
        except EngineError as error:
            self.engine = self._fall_back(error)
        return self.solve()

    def _simplex(self) -> Engine:
        from chipfit.solver.lp.simplex import Simplex

        return Simplex(self.relaxation, self._check_allowance)

    def _highs(self) -> Engine:
        try:
            require_highs()
        except ImportError as error:
            return self._fall_back(error)
        from chipfit.solver.lp.highs import Highs

        return Highs(self.relaxation, self.tick)

    def _fall_back(self, error: Exception) -> Engine:
        warn(f"{error}; using the slower built-in simplex", RuntimeWarning, stacklevel=1)
        self.allowance = inf
        return self._simplex()

    def _check_allowance(self) -> None:
        self.tick()
        if self.engine.work > self.allowance:
            raise AllowanceSpentError
