"""Try chips until the program fails, and then simpler ones on which it fails in the same way.

The second phase is called shrinking. To *draw* a chip is to generate it at random, from a *family*,
which is a named kind of chip. A run is *late* if it passes the time limit. T = 0 marks a row that
lists no columns. Its two *readings* are that the row has no bus rule, or must stay empty.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from math import inf
from random import Random

from chipfit.judging.program import TOO_SLOW
from chipfit.reading.strict import SMALL_SIZE
from chipfit.solver.clock import Clock
from chipfit.stressing.failure import Failure
from chipfit.stressing.inputs import Input
from chipfit.stressing.samples import SEEDS_PER_SEED, TINY, Test, contest_tests, drawn
from chipfit.stressing.shrinking import (
    Simplifier,
    fewer_lines,
    fewer_slots,
    rounder_shares,
    shorter_lists,
    simpler_inputs,
)
from chipfit.stressing.trials import Trials

SOLVING_SECONDS = 1.0  # a drawn chip that takes us longer to solve is left out
READABLE_SIZE = 10  # the largest N at which a person will study a chip

# A shrinking step is given up after this many candidates in a row that do not fail. A chip above
# READABLE_SIZE gets fewer tries, since each takes long and no one will read the result.
MAX_TRIES = 80
MAX_TRIES_WHEN_LARGE = 15
# Duplicates are not run, but are limited too: where rows are alike, a step yields many of them.
CANDIDATES_PER_TRY = 10
MAX_DRAWS = 60  # fresh chips that are drawn in search of a smaller one that fails

# The smallest chip is run again up to this many times, or until those runs have lasted this long.
MAX_REPEATS = 10
REPEATING_SECONDS = 1
# A program is said to use the other reading of T = 0 only if it is right under that reading on
# this many small chips, in runs that last no longer than this in all.
OTHER_READING_CHIPS = 40
OTHER_READING_SECONDS = 15


class Stress:
    """The search for a small input on which a program fails.

    A failure is stored in `smallest` as soon as it is seen, so the search can stop at any time.

    The problem is NP-hard, so lateness on a large chip of a family built to be hard is no failure.
    That test is `excused`, and its family's large chips are left out from then on.

    Args:
        trials: What runs and judges the program.
        subtask: The subtask that every chip keeps to.
        seed: The seed of the chips that are drawn while shrinking.

    Attributes:
        seen: The hashes of the inputs that were tried.
        smallest: The simplest failure so far.
        first_failed: The test on which the program first failed.
        excused: The excused tests, by family.
        required_passed: The number of required tests that have passed.
        late_once: The number of chips on which the program was late, but in time when run again.
        repeated: The last failure that is known to have happened twice.
        is_erratic: Whether the smallest input failed in some runs and not in others.
        reads_otherwise: Whether the program seems to use the other reading of T = 0.
    """

    def __init__(self, trials: Trials, subtask: str, seed: int) -> None:
        self.trials = trials
        self.subtask = subtask
        self.seed = seed
        self.random = Random(seed)
        self.seen: set[int] = set()
        self.smallest: Failure | None = None
        self.first_failed: Test | None = None
        self.excused: dict[str, Test] = {}
        self.required_passed = 0
        self.late_once = 0
        self.repeated: Failure | None = None
        self.is_erratic = False
        self.reads_otherwise = False

    def run(self, tests: Iterable[Test]) -> None:
        """Try the `tests` up to the first that fails, and shrink that one.

        Raises:
            OutOfTimeError: The search's time is up.
        """
        for test in tests:
            is_hard = test.is_designed_to_be_hard()
            if is_hard and test.family in self.excused:
                continue
            seconds = inf if test.is_required else SOLVING_SECONDS
            tried_before = self.trials.tried
            failure = self._failure_on(test.input, seconds, test.origin)
            if failure and failure.verdict == TOO_SLOW and is_hard:
                self.excused[test.family] = test
            elif failure and self._confirm(test, failure, seconds):
                # Only a single drawn chip has a family from which to draw smaller ones.
                if not (test.is_required or test.input.is_icpc):
                    self._draw_smaller(test.family)
                self._shrink()
                return
            # `tried` stays the same if the test was left out for want of a proven answer.
            if test.is_required and self.trials.tried > tried_before:
                self.required_passed += 1

    def is_complete(self, required: int) -> bool:
        """Return whether all the `required` tests have passed, and no run was left unjudged."""
        return (
            self.trials.tried > 0 and self.required_passed == required and not self.trials.cut_off
        )

    def try_the_other_reading(self) -> None:
        """Set `reads_otherwise` if the program keeps to the other reading of T = 0.

        One chip may agree with that reading by chance, so the program must be right on many.
        """
        if not (self.smallest and self.smallest.is_other_reading):
            return
        other = Trials(self.trials.program, self.trials.other_reading, Clock(None))
        for test in islice(
            contest_tests(self.subtask, self.seed, required=[]), OTHER_READING_CHIPS
        ):
            if other.duration > OTHER_READING_SECONDS or other.failure_on(
                test.input, solving_seconds=inf
            ):
                return
        self.reads_otherwise = True

    def repeat_the_smallest(self) -> None:
        """Set `is_erratic` if the smallest chip does not always fail, since a user will try it."""
        failure = self.smallest
        if not failure or failure is self.repeated:
            return
        failure = failure._replace(is_other_reading=False)  # `again` never sets this field
        end = self.trials.duration + REPEATING_SECONDS
        for _ in range(MAX_REPEATS):
            again = self.trials.again(failure, "another run of the input above")
            self.is_erratic = not (again and again.is_like(failure))
            if self.is_erratic or self.trials.duration > end:
                return

    def _failure_on(self, input: Input, solving_seconds: float, origin: str) -> Failure | None:
        """Mark `input` as tried, run the program on it, and return the failure, if any."""
        self.seen.add(hash(input))
        return self.trials.failure_on(input, solving_seconds, origin)

    def _confirm(self, test: Test, first: Failure, solving_seconds: float) -> bool:
        """Record the first failure, and return whether it counts.

        A late run is repeated and counts only if it fails again, since the machine may have caused
        the delay.
        """
        self.smallest = first
        self.first_failed = test
        if first.verdict == TOO_SLOW:
            self.smallest = self.trials.again(first, test.origin)
        if not self.smallest:
            self.late_once += 1
        elif self.smallest.verdict == TOO_SLOW:
            self.repeated = self.smallest
        else:
            self.smallest = self.trials.under_both_readings(self.smallest, solving_seconds)
        return bool(self.smallest)

    def _fails_alike(self, input: Input) -> bool:
        """Return whether the program fails on `input` as it does on the smallest input.

        If it does, the new failure becomes `smallest`.
        """
        assert self.smallest
        failure = self._failure_on(input, SOLVING_SECONDS, "a chip tried while shrinking")
        if not failure:
            return False
        failure = self.trials.under_both_readings(failure, SOLVING_SECONDS)
        is_alike = failure.is_like(self.smallest)
        if is_alike:
            self.smallest = failure
        return is_alike

    def _any_fails(self, candidates: Iterable[Input], max_tries: int) -> bool:
        """Try up to `max_tries` new candidates, and return whether one became `smallest`."""
        tries = 0
        for input in islice(candidates, CANDIDATES_PER_TRY * max_tries):
            self.trials.clock.tick()
            if hash(input) not in self.seen:
                if self._fails_alike(input):
                    return True
                tries += 1
                if tries == max_tries:
                    break
        return False

    def _draw_smaller(self, family: str) -> None:
        """Look for a failure on fresh, smaller chips, which shrinking might never reach."""
        while (size := self._size()) > SMALL_SIZE:
            if not self._any_fails(islice(self._smaller_draws(family, size), MAX_DRAWS), MAX_DRAWS):
                return

    def _smaller_draws(self, failed_family: str, size: int) -> Iterator[Input]:
        """Yield fresh chips below `size` for ever: tiny ones, and ones of the failed family."""
        random = self.random
        while True:
            tiny = random.randint(2, SMALL_SIZE)
            lower = random.randint(1, size - 1)
            for family, smaller in (TINY, tiny), (failed_family, lower), (failed_family, size - 1):
                yield drawn(family, smaller, self.subtask, random.randrange(SEEDS_PER_SEED)).input

    def _shrink(self) -> None:
        """Apply the shrinking steps in rounds, until a round changes nothing.

        A chip above `READABLE_SIZE` is left as it is once a round removes no row and column.
        """
        self._apply_repeatedly(fewer_lines, MAX_TRIES)
        while True:
            before = self.smallest
            size = self._size()
            for step in rounder_shares, shorter_lists, fewer_slots:
                self._apply_repeatedly(
                    step, MAX_TRIES if size <= READABLE_SIZE else MAX_TRIES_WHEN_LARGE
                )
            self._apply_repeatedly(fewer_lines, MAX_TRIES)
            if self.smallest is before or self._size() == size > READABLE_SIZE:
                return

    def _apply_repeatedly(self, step: Simplifier, max_tries: int) -> None:
        """Apply one shrinking step for as long as it gives a simpler input that fails."""
        while self.smallest and self._any_fails(
            simpler_inputs(step, self.smallest, self.subtask, self.random), max_tries
        ):
            pass

    def _size(self) -> int:
        """Return the N of the smallest failing input."""
        assert self.smallest
        return self.smallest.input.size
