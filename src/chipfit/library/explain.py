"""The public function `explain`, which says which rules forbid a better answer.

A rule is one row's bus, or one row's or column's heat limit. After the solve, the *reduction* drops
rules for as long as the rest still forbid a better answer. The set is *irreducible* when no more
can be dropped. The solve and the reduction share one time limit.
"""

from __future__ import annotations

from collections.abc import Callable

from chipfit.explaining.argument import write_argument
from chipfit.explaining.explanation import Explanation
from chipfit.explaining.reduction import Reduction
from chipfit.explaining.steps import StepLog
from chipfit.library.interrupted import Interrupted
from chipfit.library.solve import SolverRun, warn_of_memory
from chipfit.model.chip import Chip
from chipfit.result import Result
from chipfit.solver.clock import Clock, OutOfTimeError


def explain(
    chip: Chip,
    *,
    time_limit: float | None = None,
    progress: Callable[[Explanation], object] | None = None,
) -> Explanation:
    """Solve a chip, and find an irreducible set of rules that forbids a better answer.

    Args:
        chip: The chip to explain.
        time_limit: The seconds that the solve and the reduction of its rules may take together,
            or None for no limit.
        progress: A function that is called now and then with the explanation so far.

    Returns:
        The rules that make the chip impossible or forbid a larger total, and an argument. If time
        runs out after the solve, the rules suffice but may not be irreducible. If it runs out
        during the solve, there are no rules, only the steps that lead to the bound so far.

    Raises:
        Interrupted: Ctrl-C was pressed. Its `explanation` is the explanation so far, if any.
        TypeError: `chip` is not a `Chip`, or `time_limit` is not a number.
        ValueError: `time_limit` is negative.

    Warns:
        RuntimeWarning: Memory ran out, which stops the run as the time limit does.
    """
    reduction: Reduction | None = None

    def report_reduction() -> None:
        if progress and reduction:
            progress(reduction.explanation(irreducible=False))

    clock = Clock(time_limit, report_reduction)

    def report_solve(result: Result) -> None:
        if progress:
            progress(Explanation(result, rules=(), irreducible=False))

    run = SolverRun(chip, time_limit, engine="auto", progress=report_solve if progress else None)
    log = StepLog(run.descent.gap)
    run.proof_log = log  # records why each upper bound holds, for the argument

    def explain_stopped(result: Result) -> Explanation:
        return Explanation(
            result, rules=(), irreducible=False, steps=tuple(write_argument(result, log))
        )

    try:
        result = run.result()
    except Interrupted as interrupted:
        if interrupted.result.status == "stopped":
            raise Interrupted(interrupted.result, explain_stopped(interrupted.result)) from None
        raise
    if result.status == "stopped":
        return explain_stopped(result)
    reduction = Reduction(result, log, clock)
    try:
        reduction.run()
        return reduction.explanation(irreducible=True)
    except OutOfTimeError:
        return reduction.explanation(irreducible=False)
    except KeyboardInterrupt:
        raise Interrupted(result, reduction.explanation(irreducible=False)) from None
    except MemoryError:
        pass  # the traceback holds the searches' memory until this handler ends
    warn_of_memory()
    return reduction.explanation(irreducible=False)
