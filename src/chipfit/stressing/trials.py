"""Runs of the program, judged by proven answers."""

from __future__ import annotations

from collections.abc import Callable
from time import monotonic

from chipfit.checking.judge import is_accepted
from chipfit.library.solve import solve
from chipfit.reading.files import parse
from chipfit.reading.formats import Reading
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.stressing.failure import WRONG, Failure, Results, kind_of, right_output
from chipfit.stressing.inputs import Input
from chipfit.stressing.program import Program

GRACE_SECONDS = 3.5  # after the time limit, for a run that is under way; the default needs no more


class Trials:
    """It counts the chips that were `tried`, and those left out as `unproven`."""

    def __init__(self, program: Program, reading: Reading, clock: Clock) -> None:
        self.program = program
        self.reading = reading
        self.other_reading: Reading = "zero" if reading == "free" else "free"
        self.clock = clock
        self.tried = self.unproven = self.largest = 0
        self.has_printed = False  # anything at all, on any chip
        self.cut_off: Input | None = None  # on which the program was running when it was stopped

    def failure_on(self, input: Input, solving_seconds: float) -> Failure | None:
        """Nothing that takes time follows the run, so a stop cannot lose its failure."""
        self.clock.tick()
        if not (right := self._solved(input, self.reading, solving_seconds)):
            self.unproven += len(input.chips)
            return None
        self.cut_off = input
        failure = self._run(input, right, self._tick_with_grace)
        self.cut_off = None
        self.tried += len(input.chips)
        self.largest = max(self.largest, input.size)
        return failure

    def again(self, failure: Failure) -> Failure | None:
        """Another run on its chip. The verdict waits for it, so the time limit does not stop it."""
        return self._run(failure.input, failure.right, lambda: None)

    def under_both_readings(self, failure: Failure, solving_seconds: float) -> Failure:
        if failure.kind != WRONG or all(failure.input.chips[0].buses):
            return failure
        other = self._solved(failure.input, self.other_reading, solving_seconds)
        is_other = bool(other) and is_accepted(failure.outcome.output, str(other[0]))
        return failure._replace(is_other_reading=is_other)

    def _run(self, input: Input, right: Results, tick: Callable[[], None]) -> Failure | None:
        outcome = self.program.run(input.text(), len(input.chips), tick)
        self.has_printed |= bool(outcome.output.strip())
        kind = kind_of(outcome, right_output(input, right))
        return Failure(input, right, outcome, kind) if kind else None

    def _tick_with_grace(self) -> None:
        try:
            self.clock.tick()
        except OutOfTimeError:
            if monotonic() > self.clock.deadline + GRACE_SECONDS:
                raise

    def _solved(self, input: Input, reading: Reading, seconds: float) -> Results:
        """Empty unless all are proven."""
        results = []
        for chip in input.chips:
            limit = min(seconds, self.clock.seconds_left())
            results.append(solve(parse(chip.text(), empty_bus=reading), time_limit=limit))
            if results[-1].status == "stopped":
                return ()
        return tuple(results)
