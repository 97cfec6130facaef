"""`solve`: the descent under a clock, with its layout checked."""

from __future__ import annotations

from warnings import warn

from chipfit import hints
from chipfit.checking.legality import checked_count
from chipfit.library.interrupted import Interrupted
from chipfit.library.statistics import Statistics
from chipfit.model.chip import Chip
from chipfit.result import Result, with_statistics
from chipfit.solver.choice import accelerators_for
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.solver.descent import Descent
from chipfit.solver.rules import Rules
from chipfit.solver.watch import SettledError, Watch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from chipfit.library.statistics import Entry
    from chipfit.solver.heuristics.aims import Aims

SECONDS_AT_REPORT = 0.06  # spent on a legal layout
SECONDS_AT_STOP = 0.25


def solve(
    chip: Chip,
    *,
    time_limit: float | None = None,
    engine: hints.EngineName = "auto",
    progress: hints.Callable[[Result], object] | None = None,
) -> Result:
    """The most components that can be added to `chip`, with a layout that does so.

    After `time_limit` seconds the result is `stopped`. So it is, with a RuntimeWarning, if memory
    runs out. Ctrl-C raises `Interrupted`, which carries such a result.

    From the first second on, `progress` gets one a few times a second.
    """
    return Run(chip, time_limit, engine, progress).result()


class Run(Watch):
    """`listener` hears each event of the statistics as it happens."""

    ledger: Statistics

    def __init__(
        self,
        chip: Chip,
        time_limit: float | None,
        engine: str,
        progress: Callable[[Result], object] | None,
        listener: Callable[[Entry], object] | None = None,
    ) -> None:
        if not isinstance(chip, Chip):
            found = type(chip).__name__
            raise TypeError(f"expected a Chip, as read or parse returns, found {found}")
        self.clock = Clock(time_limit, self.report if progress or time_limit else None)
        self.chip = chip
        self.engine = engine
        self.progress = progress
        self.aims: Aims | None = None
        self.descent = Descent(Rules(chip), self, accelerators_for(engine))
        self.ledger = Statistics(self.descent.gap, listener)

    def result(self) -> Result:
        try:
            return self._finished()
        except KeyboardInterrupt:
            raise Interrupted(self.so_far(SECONDS_AT_STOP)) from None

    def _finished(self) -> Result:
        try:
            if self.engine == "highs":  # so that it fails on every chip, not on some
                self.descent.accelerators["highspy"].load()
            self.descent.run()
            return self.so_far(0)
        except (OutOfTimeError, SettledError):
            return self.so_far(SECONDS_AT_STOP)
        except MemoryError:
            self.descent.scheduler = self.aims = None
        # Only now is the traceback gone, and with it the last hold on the searches' memory.
        self.journal.begin([])
        warn_of_memory()
        return self.so_far(SECONDS_AT_STOP)

    def tick(self) -> None:
        self.clock.tick()

    def report(self) -> None:
        so_far = self.so_far(SECONDS_AT_REPORT)
        if so_far.status != "stopped":
            raise SettledError
        if self.progress:
            self.progress(so_far)

    def so_far(self, seconds: float) -> Result:
        """After up to `seconds` spent on a layout. One that meets the bound is optimal."""
        gap = self.descent.gap
        if gap.is_open():
            self._improve(seconds)
        layout = gap.layout()
        added = None if layout is None else checked_count(self.chip, layout)
        if gap.is_open():
            result = Result(self.chip, "stopped", added, gap.bound - gap.rules.old_total, layout)
        elif layout is None:
            result = Result(self.chip, "impossible", None, None, None)
        else:
            result = Result(self.chip, "optimal", added, added, layout)
        return with_statistics(result, self.ledger.so_far())

    def _improve(self, seconds: float) -> None:
        interrupted = self.ledger.method
        self.ledger.enter("heuristics")
        try:
            from chipfit.solver.heuristics.aims import Aims

            self.aims = self.aims or Aims(self.descent.gap)
            self.aims.improve(seconds)
        except (MemoryError, ImportError):  # no room, even for a module: the layout so far will do
            self.aims = None
        self.ledger.enter(interrupted)


def warn_of_memory() -> None:
    from gc import collect

    collect()
    warn("stopped, because memory ran out", RuntimeWarning, stacklevel=1)
