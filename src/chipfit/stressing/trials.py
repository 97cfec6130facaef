"""Run the program on one input after another, and judge each run by proven answers."""

from __future__ import annotations

from math import inf
from typing import NamedTuple

from chipfit.checking.judge import is_accepted
from chipfit.judging.program import Program, Tick
from chipfit.judging.usage import Usage
from chipfit.judging.verdicts import ACCEPTED, WRONG_ANSWER, verdict_of
from chipfit.library.solve import solve
from chipfit.reading.formats import Reading
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.stressing.failure import Failure, Results, right_output
from chipfit.stressing.inputs import Input

# A run that is under way at the search's time limit may go on for this much longer. Under the
# default run limit, that lets any run on one chip reach its verdict.
GRACE_SECONDS = 4.5


class Record(NamedTuple):
    """The `usage` of one run, with the `origin` and the `size` of its input."""

    usage: Usage
    origin: str
    size: int


class Trials:
    """The runs of one program, with the counts and records that a report needs.

    Args:
        program: The program to run.
        reading: The meaning of a row that lists no columns (T = 0): "free" for no bus rule, or
            "zero" for a row that must stay empty.
        clock: The time limit of the whole search.

    Attributes:
        tried: The number of chips on which the program has been judged.
        unproven: The number of chips that were left out because we did not solve them in time.
        largest: The greatest N that was tried.
        duration: The seconds that all the runs have computed or slept, without any time spent
            queueing for a processor.
        slowest: The accepted run that took the most processor time.
        most_memory: The accepted run that took the most memory.
        has_printed: Whether the program has printed anything in any run.
        cut_off: The input on which the program was running when the search was stopped.
    """

    def __init__(self, program: Program, reading: Reading, clock: Clock) -> None:
        self.program = program
        self.reading = reading
        self.other_reading: Reading = "zero" if reading == "free" else "free"
        self.clock = clock
        self.tried = 0
        self.unproven = 0
        self.largest = 0
        self.duration = 0.0
        self.slowest: Record | None = None
        self.most_memory: Record | None = None
        self.has_printed = False
        self.cut_off: Input | None = None
        self._grace_end = inf  # the duration at which the current run is stopped

    def failure_on(self, input: Input, solving_seconds: float, origin: str = "") -> Failure | None:
        """Solve an input and run the program on it.

        The solve comes first, so that the time limit cannot strike between a run and its verdict.

        Args:
            input: What the program is given.
            solving_seconds: How long we may take to solve a chip, before the input is left out.
            origin: Where the input comes from, in words.

        Returns:
            The failure, or None if the run is accepted or the input is left out.

        Raises:
            OutOfTimeError: The search's time is up.
        """
        self.clock.tick()
        right = self._solve(input, self.reading, solving_seconds)
        if not right:
            self.clock.tick()  # if the search's time ran out, the chip is not to blame
            self.unproven += len(input.chips)
            return None
        self.cut_off = input
        failure = self._run(input, right, origin, self._tick_with_grace)
        self.cut_off = None
        self.tried += len(input.chips)
        self.largest = max(self.largest, input.size)
        return failure

    def again(self, failure: Failure, origin: str = "") -> Failure | None:
        """Run the program again on the input of a `failure`, which comes from `origin`.

        Return the new failure, if there is one. The verdict waits for this run, so the search's
        time limit does not stop it.
        """
        return self._run(failure.input, failure.right, origin, tick=lambda _: None)

    def under_both_readings(self, failure: Failure, solving_seconds: float) -> Failure:
        """Return the `failure` with `is_other_reading` filled in.

        That takes solving the chip under the other reading of T = 0, for up to `solving_seconds`.
        """
        # The readings differ only if some row lists no columns.
        if failure.verdict != WRONG_ANSWER or all(failure.input.chips[0].buses):
            return failure
        other = self._solve(failure.input, self.other_reading, solving_seconds)
        is_other = bool(other) and is_accepted(failure.outcome.output, str(other[0]))
        return failure._replace(is_other_reading=is_other)

    def _run(self, input: Input, right: Results, origin: str, tick: Tick) -> Failure | None:
        """Run and judge the program once. Return the failure, or None if it is accepted."""
        outcome = self.program.run(input.text(), len(input.chips), tick)
        self.duration += outcome.usage.duration
        self.has_printed |= bool(outcome.output.strip())
        verdict = verdict_of(outcome, right_output(input, right))
        if verdict != ACCEPTED:
            return Failure(input, right, outcome, verdict)
        self._keep_records(Record(outcome.usage, origin, input.size))
        return None

    def _keep_records(self, run: Record) -> None:
        """Update `slowest` and `most_memory` with an accepted run."""
        if not self.slowest or run.usage.seconds > self.slowest.usage.seconds:
            self.slowest = run
        if not self.most_memory or run.usage.memory > self.most_memory.usage.memory:
            self.most_memory = run

    def _tick_with_grace(self, usage: Usage) -> None:
        """Stop the run that is under way, once it has gone on for too long after the time limit."""
        try:
            self.clock.tick()
        except OutOfTimeError:
            self._grace_end = min(self._grace_end, usage.duration + GRACE_SECONDS)
            if usage.duration > self._grace_end:
                raise

    def _solve(self, input: Input, reading: Reading, seconds: float) -> Results:
        """Return the result of each chip, or () if any is not proven within `seconds`."""
        results = []
        for spelt in input.chips:
            limit = min(seconds, self.clock.seconds_left())
            result = solve(spelt.chip(reading), time_limit=limit)
            if result.status == "stopped":
                return ()
            results.append(result)
        return tuple(results)
