"""`solve`: the descent under a clock, with its layout checked."""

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

REPAIR_SECONDS = 0.3  # at most, for a legal layout


def solve(
    chip: Chip,
    *,
    time_limit: float | None = None,
    engine: EngineName = "auto",
    progress: Callable[[Result], object] | None = None,
) -> Result:
    """The most components that can be added to `chip`, with a layout that does so.

    After `time_limit` seconds the result is `stopped`. So it is, with a RuntimeWarning, if memory
    runs out. Ctrl-C raises `Interrupted`, which carries such a result.

    From the first second on, `progress` gets one a few times a second.
    """
    return Run(chip, time_limit, engine, progress).result()


class Run(Monitor):
    """`listener` hears each event of the statistics as it happens."""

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
        self.reports = 0
        self.descent = Descent(Rules(chip), self, accelerators_for(engine))
        self.repair_start = RepairStart(self.descent.rules)
        self.statistics = StatisticsRecorder(self.descent.gap, listener)

    def result(self) -> Result:
        try:
            return self._finished()
        except KeyboardInterrupt:
            self._trim()
            raise Interrupted(self.so_far()) from None

    def _finished(self) -> Result:
        has_memory = True
        try:
            if self.engine == "highs":  # so that it fails on every chip, not on some
                self.descent.accelerators["highspy"].load()
            self.descent.run()
        except (OutOfTimeError, EarlyStopError):
            pass
        except MemoryError:
            self.descent.scheduler, has_memory = None, False
        # Only now is the traceback gone, and with it the last hold on the searches' memory.
        if not has_memory:
            self.proof_log.begin_step([])
            warn_of_memory()
        self._trim()
        return self.so_far()

    def tick(self) -> None:
        self.clock.tick()

    def on_rejected(self, flow: Flow) -> None:
        self.repair_start.consider(flow, self.descent.gap.upper_bound)

    def report(self) -> None:
        """It trims at the first report, the second, the fourth and so on, so that costs little."""
        self.reports += 1
        if self.reports.bit_count() == 1:
            self._trim()
        so_far = self.so_far()
        if so_far.status != "stopped":
            raise EarlyStopError
        if self.progress:
            self.progress(so_far)

    def so_far(self) -> Result:
        """A layout that meets the bound is optimal."""
        gap = self.descent.gap
        layout = gap.layout()
        added = None if layout is None else checked_count(self.chip, layout)
        if gap.is_open():
            result = Result(
                self.chip, "stopped", added, gap.upper_bound - gap.rules.old_total, layout
            )
        elif layout is None:
            result = Result(self.chip, "impossible", None, None, None)
        else:
            result = Result(self.chip, "optimal", added, added, layout)
        return with_statistics(result, self.statistics.so_far())

    def _trim(self) -> None:
        if not self.descent.gap.is_open():
            return
        interrupted = self.statistics.method
        self.statistics.start_method("heuristics")
        # With no room, even for a module, the layout so far will do.
        with suppress(OutOfTimeError, MemoryError, ImportError):
            from chipfit.solver.repair import offer_repaired

            offer_repaired(self.descent.gap, self.repair_start, Clock(REPAIR_SECONDS).tick)
        self.statistics.start_method(interrupted)


def warn_of_memory() -> None:
    from gc import collect

    collect()
    warn("stopped, because memory ran out", RuntimeWarning, stacklevel=1)
