"""`explain`: a solve, then the reduction of its rules, under one clock."""

from __future__ import annotations

from collections.abc import Callable

from chipfit.explaining.explanation import Explanation
from chipfit.explaining.reduction import Reduction, argued
from chipfit.explaining.steps import Steps
from chipfit.library.interrupted import Interrupted
from chipfit.library.solve import Run, warn_of_memory
from chipfit.model.chip import Chip
from chipfit.result import Result
from chipfit.solver.clock import Clock, OutOfTimeError


def explain(
    chip: Chip,
    *,
    time_limit: float | None = None,
    progress: Callable[[Explanation], object] | None = None,
) -> Explanation:
    """An irreducible set of rules that makes `chip` impossible, or forbids a larger total.

    If `time_limit` or Ctrl-C stops it after the solve, the set suffices but may not be irreducible.
    If they stop the solve, there are only the steps that lead to its bound.
    """
    reduction: Reduction | None = None

    def reducing() -> None:
        if progress and reduction:
            progress(reduction.explanation(irreducible=False))

    clock = Clock(time_limit, reducing)

    def solving(result: Result) -> None:
        if progress:
            progress(Explanation(result, (), irreducible=False))

    run = Run(chip, time_limit, "auto", solving if progress else None)
    steps = run.proof_log = Steps(run.descent.gap)

    def unproven(result: Result) -> Explanation:
        return Explanation(result, (), irreducible=False, steps=tuple(argued(result, steps)))

    try:
        result = run.result()
    except Interrupted as interrupted:
        if interrupted.result.status == "stopped":
            raise Interrupted(interrupted.result, unproven(interrupted.result)) from None
        raise
    if result.status == "stopped":
        return unproven(result)
    reduction = Reduction(result, steps, clock)
    try:
        reduction.run()
        return reduction.explanation(irreducible=True)
    except OutOfTimeError:
        return reduction.explanation(irreducible=False)
    except KeyboardInterrupt:
        raise Interrupted(result, reduction.explanation(irreducible=False)) from None
    except MemoryError:
        pass  # the traceback holds the searches' memory until this block is left
    warn_of_memory()
    return reduction.explanation(irreducible=False)
