"""The public `solve`, which runs the solver under a time limit and checks its layout.

The solver's outer loop, the *descent*, lowers an upper bound on the total number of components
until a layout reaches it. Its `gap` holds that bound and the incumbent, and is open while a better
layout may exist. For a run that stops early, the *repair heuristic* looks for a legal layout by
changing a nearly legal one.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from warnings import warn

from chipfit.checking.legality import checked_count
from chipfit.library.interrupted import Interrupted
from chipfit.library.statistics import Entry, StatisticsRecorder
from chipfit.model.chip import Chip, require_chip
from chipfit.result import Result, with_statistics
from chipfit.solver.accelerator_choice import EngineName, accelerators_for
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.solver.descent import Descent
from chipfit.solver.flow.layout import Flow
from chipfit.solver.monitor import EarlyStopError, Monitor
from chipfit.solver.repair_start import RepairStart
from chipfit.solver.rules import Rules

REPAIR_SECONDS = 0.3  # The repair heuristic gets at most this long to find a legal layout.


def solve(
    chip: Chip,
    *,
    time_limit: float | None = None,
    engine: EngineName = "auto",
    progress: Callable[[Result], object] | None = None,
) -> Result:
    """Find the most components that can be added to a chip, and a layout that adds them.

    Args:
        chip: The chip to solve.
        time_limit: The seconds after which the search stops, or None for no limit. A run that
            stops spends about 0.3 s more, at most, looking for a legal layout.
        engine: The solver for linear relaxations. "simplex" uses only the standard library,
            "highs" uses HiGHS, and "auto" loads HiGHS or NumPy when that should save time.
            The engine may change the layout, but never the answer.
        progress: A function that is called with the result so far, a few times a second, once
            the run has lasted a second.

    Returns:
        A result whose status is "optimal" or "impossible" if the answer is proven. The status is
        "stopped" if time ran out first, or if memory did, which also gives a RuntimeWarning. A
        stopped result has a proven upper bound, and the best legal layout that was found, if any.

    Raises:
        Interrupted: Ctrl-C was pressed. The exception's `result` is the result so far.
        ImportError: `engine` is "highs", and HiGHS cannot be loaded.
        TypeError: `chip` is not a Chip, or `time_limit` is not a number.
        ValueError: `time_limit` is negative or NaN, or `engine` is unknown.
    """
    return SolverRun(chip, time_limit, engine, progress).result()


class SolverRun(Monitor):
    """One run of the solver, with its time limit, progress reports and statistics.

    As the solver's `Monitor`, it receives the calls of `tick` and `on_rejected`.

    The first four arguments are those of `solve`. `listener` is called with each event of the
    statistics as it is recorded. To record a proof, set `proof_log` before calling `result`.
    """

    statistics: StatisticsRecorder

    def __init__(
        self,
        chip: Chip,
        time_limit: float | None,
        engine: str,
        progress: Callable[[Result], object] | None,
        listener: Callable[[Entry], object] | None = None,
    ) -> None:
        require_chip(chip)
        self.clock = Clock(time_limit, self.report if progress else None)
        self.chip = chip
        self.engine = engine
        self.progress = progress
        self.report_count = 0
        self.descent = Descent(Rules(chip), self, accelerators_for(engine))
        self.repair_start = RepairStart(self.descent.rules)
        self.statistics = StatisticsRecorder(self.descent.gap, listener)

    def result(self) -> Result:
        """Run the solver and return its result. Raise Interrupted on Ctrl-C."""
        try:
            return self._solve()
        except KeyboardInterrupt:
            self._repair()
            raise Interrupted(self.so_far()) from None

    def _solve(self) -> Result:
        """Run the descent until it ends, is stopped or runs out of memory. Return the result."""
        is_out_of_memory = False
        try:
            if self.engine == "highs":  # Load now, so that a missing HiGHS fails on easy chips too.
                self.descent.accelerators["highspy"].load()
            self.descent.run()
        except (OutOfTimeError, EarlyStopError):
            pass
        except MemoryError:
            self.descent.scheduler = None  # It holds the searches, and so most of the memory.
            is_out_of_memory = True
        # The traceback refers to the searches, so their memory is free only after the handler.
        if is_out_of_memory:
            self.proof_log.begin_step([])  # This drops the proof's unfinished step.
            warn_of_memory()
        self._repair()
        return self.so_far()

    def tick(self) -> None:
        """Report progress if it is due, and raise OutOfTimeError if the time is up."""
        self.clock.tick()

    def on_rejected(self, flow: Flow) -> None:
        """Offer a flow that did not become the incumbent to the repair heuristic, as a start."""
        self.repair_start.consider(flow, self.descent.gap.upper_bound)

    def report(self) -> None:
        """Pass the result so far to `progress`, or stop the solver if that result is proven.

        The repair heuristic runs only before reports 1, 2, 4, 8 and so on, so it costs little.
        """
        self.report_count += 1
        if self.report_count.bit_count() == 1:
            self._repair()
        so_far = self.so_far()
        if so_far.status != "stopped":
            raise EarlyStopError
        if self.progress:
            self.progress(so_far)

    def so_far(self) -> Result:
        """Return the incumbent and the upper bound as a result, after checking the layout."""
        gap = self.descent.gap
        layout = gap.layout()
        added = None if layout is None else checked_count(self.chip, layout)
        if gap.is_open():
            max_added = gap.upper_bound - gap.rules.old_total
            result = Result(self.chip, "stopped", added, max_added, layout)
        elif layout is None:
            result = Result(self.chip, "impossible", added=None, upper_bound=None, layout=None)
        else:
            result = Result(self.chip, "optimal", added, upper_bound=added, layout=layout)
        return with_statistics(result, self.statistics.so_far())

    def _repair(self) -> None:
        """Give the repair heuristic a short time to improve the incumbent, if the gap is open."""
        if not self.descent.gap.is_open():
            return
        previous_method = self.statistics.method
        self.statistics.start_method("heuristics")
        # If memory is too short even to import the heuristic, the incumbent stays as it is.
        with suppress(OutOfTimeError, MemoryError, ImportError):
            from chipfit.solver.repair import offer_repaired

            offer_repaired(self.descent.gap, self.repair_start, Clock(REPAIR_SECONDS).tick)
        self.statistics.start_method(previous_method)


def warn_of_memory() -> None:
    """Warn that a run stopped for lack of memory, after freeing some for the warning itself."""
    from gc import collect

    collect()
    warn("stopped, because memory ran out", RuntimeWarning, stacklevel=1)
