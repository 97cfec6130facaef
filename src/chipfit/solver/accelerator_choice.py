"""The accelerators of the command and of `solve`, by the name of the engine."""

from __future__ import annotations

import sys
from importlib import import_module
from typing import Any, Literal
from warnings import warn

from chipfit.model.errors import check_choice
from chipfit.solver.accelerator import Accelerator, Accelerators

EngineName = Literal["auto", "simplex", "highs"]
ENGINES = "auto", "simplex", "highs"


def accelerators_for(engine: str) -> Accelerators:
    check_choice("engine", engine, ENGINES)
    if engine == "simplex":
        return {}
    # The attributes tell a library from an empty folder or a user's file of the same name.
    numpy = Accelerator(
        lambda: _imported("numpy").ndarray,
        lambda: import_module("chipfit.solver.lp.batch.search").Batch,
    )
    highs = HighsAccelerator(
        lambda: _imported("highspy").Highs,
        lambda: import_module("chipfit.solver.lp.highs").Highs,
    )
    highs.is_paid = highs.is_forced = engine == "highs"
    return {"numpy": numpy, "highspy": highs}


class HighsAccelerator(Accelerator):
    """Users can ask for it by name, so they hear why it fails."""

    def load(self) -> Any:
        try:
            return super().load()
        except (ImportError, MemoryError) as error:
            reason = " ".join(str(error).split()) or type(error).__name__
            clash = "; some releases cannot load after ortools" * ("ortools" in sys.modules)
            problem = f"the highs engine needs highspy, which cannot be imported ({reason}{clash})"
            raise ImportError(problem) from error

    def give_up(self, error: Exception) -> None:
        if not self.has_failed:
            warn(f"{error}; using the slower built-in simplex", RuntimeWarning, stacklevel=1)
        super().give_up(error)


def _imported(name: str) -> Any:
    from chipfit.solver.lp.background import run_aside

    try:
        if name not in sys.modules:
            run_aside(lambda: import_module(name), lambda: None, lambda: None)
    except Exception as error:
        if isinstance(error.__cause__, KeyboardInterrupt):  # where no thread could be started
            raise error.__cause__ from None
        raise
    return import_module(name)
