"""The accelerators (NumPy and HiGHS) that each value of the `engine` option lets a run use."""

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
    """Return the accelerators for one run with this engine. None of them is loaded yet."""
    check_choice("engine", engine, ENGINES)
    if engine == "simplex":
        return {}
    # Reading an attribute tells the real library from an empty folder of the same name.
    numpy = Accelerator(
        lambda: _imported("numpy").ndarray,
        lambda: import_module("chipfit.solver.lp.batch.search").Batch,
    )
    highs = HighsAccelerator(
        lambda: _imported("highspy").Highs,
        lambda: import_module("chipfit.solver.lp.highs").Highs,
    )
    if engine == "highs":
        highs.is_paid = True  # The user asked for HiGHS, so no search waits before loading it.
        highs.is_forced = True
    return {"numpy": numpy, "highspy": highs}


class HighsAccelerator(Accelerator):
    """The HiGHS accelerator, which says why it fails, because users can ask for it by name."""

    def load(self) -> Any:
        """Import HiGHS and return its engine's class, or raise an ImportError that says why not."""
        try:
            return super().load()
        except (ImportError, MemoryError) as error:
            reason = " ".join(str(error).split()) or type(error).__name__
            if "ortools" in sys.modules:
                reason += "; some releases cannot load after ortools"
            problem = f"the highs engine needs highspy, which cannot be imported ({reason})"
            raise ImportError(problem) from error

    def give_up(self, error: Exception) -> None:
        """Stop using HiGHS for the rest of the run, with a warning the first time."""
        if not self.has_failed:
            warn(f"{error}; using the slower built-in simplex", RuntimeWarning, stacklevel=1)
        super().give_up(error)


def _imported(name: str) -> Any:
    """Import a module on a thread of its own, because compiled code may swallow Ctrl-C."""
    from chipfit.solver.lp.background import run_interruptibly

    try:
        if name not in sys.modules:
            run_interruptibly(lambda: import_module(name), lambda: None, lambda: None)
    except Exception as error:
        if isinstance(error.__cause__, KeyboardInterrupt):  # No thread could be started.
            raise error.__cause__ from None
        raise
    return import_module(name)
