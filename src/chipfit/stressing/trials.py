"""One run of the program, judged by a proven answer."""

from __future__ import annotations

from typing import NamedTuple

from chipfit.library.solve import solve
from chipfit.reading.answers import is_accepted
from chipfit.reading.files import parse
from chipfit.result import Result
from chipfit.solver.clock import Clock
from chipfit.stressing.program import MOST_OUTPUT, Outcome, Program
from chipfit.stressing.samples import Sample

WRONG, SURPLUS, CRASH, LATE = "wrong answer", "surplus output", "crash", "too slow"


class Failure(NamedTuple):
    """`is_other_reading`: the program's answer is right under the other reading of T = 0."""

    sample: Sample
    right: Result
    outcome: Outcome
    kind: str
    is_other_reading: bool

    def is_like(self, other: Failure) -> bool:
        return (self.kind, self.is_other_reading) == (other.kind, other.is_other_reading)


class Trials:
    """It counts the chips that were `tried`, and those left out as `unproven`."""

    def __init__(self, program: Program, empty_bus: str, clock: Clock) -> None:
        self.program = program
        self.is_zero = empty_bus == "zero"
        self.clock = clock
        self.tried = self.unproven = self.largest = 0
        self.has_been_late = False

    def failure_on(self, sample: Sample, solving_seconds: float) -> Failure | None:
        self.clock.tick()
        right = self._solved(sample, self.is_zero, solving_seconds)
        if right.status == "stopped":
            self.unproven += 1
            return None
        outcome = self.program.run(sample.text())
        if _kind(outcome, right) == LATE and not self.has_been_late:
            outcome = self.program.run(sample.text())  # the machine may have been busy
            self.has_been_late = outcome.status is None
        self.tried += 1
        self.largest = max(self.largest, sample.size)
        if not (kind := _kind(outcome, right)):
            return None
        is_other = kind == WRONG and not all(sample.buses)
        if is_other:
            other = self._solved(sample, not self.is_zero, solving_seconds)
            is_other = other.status != "stopped" and is_accepted(outcome.output, other)
        return Failure(sample, right, outcome, kind, is_other)

    def _solved(self, sample: Sample, is_zero: bool, seconds: float) -> Result:
        chip = parse(sample.text(), empty_bus="zero" if is_zero else "free")
        return solve(chip, time_limit=min(seconds, self.clock.seconds_left()))


def _kind(outcome: Outcome, right: Result) -> str | None:
    if len(outcome.output) > MOST_OUTPUT:
        return SURPLUS
    if outcome.status is None:
        return LATE
    if outcome.status:
        return CRASH
    if is_accepted(outcome.output, right):
        return None
    return SURPLUS if any(is_accepted(word, right) for word in outcome.output.split()) else WRONG
