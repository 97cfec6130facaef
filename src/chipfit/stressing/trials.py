"""Runs of the program, judged by proven answers."""

from __future__ import annotations

from collections.abc import Callable

from chipfit.library.solve import solve
from chipfit.reading.answers import is_accepted
from chipfit.reading.files import parse
from chipfit.result import Result
from chipfit.solver.clock import Clock
from chipfit.stressing.failure import WRONG, Failure, kind_of
from chipfit.stressing.program import Program
from chipfit.stressing.samples import Sample


class Trials:
    """It counts the chips that were `tried`, and those left out as `unproven`."""

    def __init__(self, program: Program, empty_bus: str, clock: Clock) -> None:
        self.program = program
        self.is_zero = empty_bus == "zero"
        self.clock = clock
        self.tried = self.unproven = self.largest = 0
        self.has_printed = False  # anything at all, on any chip

    def failure_on(self, sample: Sample, solving_seconds: float) -> Failure | None:
        """Nothing that takes time follows the run, so a stop cannot lose its failure."""
        self.clock.tick()
        right = self._solved(sample, self.is_zero, solving_seconds)
        if right.status == "stopped":
            self.unproven += 1
            return None
        failure = self._run(sample, right, self.clock.tick)
        self.tried += 1
        self.largest = max(self.largest, sample.size)
        return failure

    def again(self, failure: Failure) -> Failure | None:
        """Another run on its chip. The verdict waits for it, so the time limit does not stop it."""
        return self._run(failure.sample, failure.right, lambda: None)

    def under_both_readings(self, failure: Failure, solving_seconds: float) -> Failure:
        if failure.kind != WRONG or all(failure.sample.buses):
            return failure
        other = self._solved(failure.sample, not self.is_zero, solving_seconds)
        is_other = other.status != "stopped" and is_accepted(failure.outcome.output, other)
        return failure._replace(is_other_reading=is_other)

    def _run(self, sample: Sample, right: Result, tick: Callable[[], None]) -> Failure | None:
        outcome = self.program.run(sample.text(), tick)
        self.has_printed |= bool(outcome.output.strip())
        kind = kind_of(outcome, right)
        return Failure(sample, right, outcome, kind) if kind else None

    def _solved(self, sample: Sample, is_zero: bool, seconds: float) -> Result:
        chip = parse(sample.text(), empty_bus="zero" if is_zero else "free")
        return solve(chip, time_limit=min(seconds, self.clock.seconds_left()))
