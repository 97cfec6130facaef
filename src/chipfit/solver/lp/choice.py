"""The choice between the built-in simplex and HiGHS."""

from __future__ import annotations

import os
import sys
from importlib import import_module
from warnings import warn

from chipfit.model.errors import check_choice
from chipfit.solver.lp.batch.loading import NumpyEngines
from chipfit.solver.lp.engine import Engine, EngineError, Solution
from chipfit.solver.lp.engines import Engines
from chipfit.solver.tuning import HIGHS_LOADING_WORK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from chipfit.solver.lp.branching import BranchAndBound
    from chipfit.solver.lp.engine import Solving
    from chipfit.solver.lp.relaxation import Numbers

ENGINES = "auto", "simplex", "highs"


def engines_named(name: str) -> Engines:
    check_choice("engine", name, ENGINES)
    return Engines() if name == "simplex" else Choice(name)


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


class Choice(NumpyEngines):
    """What the engines of one run share. Loading HiGHS counts as work once, and may fail once."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.has_paid = name == "highs"

    def choose(self, simplex: Engine, tick: Callable[[], None]) -> Engine:
        return Automatic(simplex, tick, self)

    def batch(self, tree: BranchAndBound) -> Iterator[int] | None:
        steps = super().batch(tree)
        if steps and self.is_loaded and os.environ.get("OPENBLAS_NUM_THREADS") != "1":
            from chipfit.solver.lp.batch.threads import on_one_thread

            return on_one_thread(steps)
        return steps

    def load_numpy(self) -> None:
        from chipfit.solver.lp.background import run_aside

        run_aside(super().load_numpy, lambda: None, lambda: None)

    def wants_highs(self, simplex: Engine) -> bool:
        return self.name == "highs" or (self.name == "auto" and simplex.is_outclassed())

    def give_up(self, error: Exception) -> None:
        if self.name != "simplex":
            warn(f"{error}; using the slower built-in simplex", RuntimeWarning, stacklevel=1)
        self.name = "simplex"


class Automatic(Engine):
    """The simplex until it is outclassed, and then HiGHS for as long as that works."""

    def __init__(self, simplex: Engine, tick: Callable[[], None], choice: Choice) -> None:
        super().__init__(simplex.relaxation)
        self.simplex = self.engine = simplex
        self.tick = tick
        self.choice = choice

    def solve(self, basis: object, target: int) -> Solving:
        if self.engine is self.simplex:
            solving = self.simplex.solve(basis, target)
            try:
                while not self.choice.wants_highs(self.simplex):
                    yield next(solving)
            except StopIteration as ending:
                solution: Solution = ending.value
                return solution
        try:
            if self.engine is self.simplex:
                yield from self._load_highs()
            return (yield from self.engine.solve(basis, target))
        except (ImportError, EngineError) as error:
            self.choice.give_up(error)
            self.engine = self.simplex
            return (yield from self.simplex.solve(None, target))

    def fractional_rows(self) -> list[Numbers]:
        return self.engine.fractional_rows()

    def sways(self, counts: Numbers) -> Numbers:
        return self.engine.sways(counts)

    def _load_highs(self) -> Iterator[int]:
        """It is paid for in advance, so that another search may end the run before."""
        if not self.choice.has_paid:
            self.choice.has_paid = True
            yield HIGHS_LOADING_WORK
        require_highs()
        from chipfit.solver.lp.highs import Highs

        self.engine = Highs(self.relaxation, self.tick)
