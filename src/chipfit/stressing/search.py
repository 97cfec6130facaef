"""Try chips until the program fails, and then simpler ones on which it fails alike."""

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

SOLVING_SECONDS = 1.0  # a drawn chip that takes longer is left out
# Chips in a row that lead nowhere, after which a step is given up. A chip that stays large is
# hardly polished: it takes long to try, and no one will read it.
PATIENCE, LARGE_PATIENCE = 80, 15
OFFERS_PER_TRY = 10  # where lines are alike, a step offers the same few chips again and again
READABLE_SIZE = 10
DRAWS = 60  # in search of a smaller chip
REPEATS = 10  # of the last chip, at most
WITNESSES = 40  # small chips, before a program is said to read T = 0 otherwise
# How long the program's runs may last in all, for the repeats and for the witnesses.
REPEATING_SECONDS = 1
WITNESS_SECONDS = 15


class Stress:
    """The search for a small input on which a program fails.

    A failure is `smallest` from the moment it is seen, so the search may be stopped at any time.

    The problem is NP-hard, so lateness on a large drawn chip of a designed family is no failure.
    That test is `excused`, and its family's large chips are left out from then on.

    Args:
        trials: What runs and judges the program.
        subtask: The subtask that every chip keeps to.
        seed: The seed of the chips that are drawn while shrinking.
    """

    def __init__(self, trials: Trials, subtask: str, seed: int) -> None:
        self.trials = trials
        self.subtask = subtask
        self.seed = seed
        self.random = Random(seed)
        self.seen: set[int] = set()  # hashes
        self.smallest: Failure | None = None
        self.first: Test | None = None  # that failed
        self.excused: dict[str, Test] = {}  # by family
        self.passed = 0  # of the required tests
        self.delayed = 0  # chips on which it was late only once
        self.repeated: Failure | None = None  # the last that was known to happen again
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
            tried = self.trials.tried
            failure = self._failure_on(test.input, seconds, test.origin)
            if failure and failure.kind == TOO_SLOW and is_hard:
                self.excused[test.family] = test
            elif failure and self._stands(test, failure, seconds):
                if not (test.is_required or test.input.is_icpc):
                    self._draw_smaller(test.family)
                self._shrink()
                return
            self.passed += test.is_required and self.trials.tried > tried

    def is_complete(self, required: int) -> bool:
        """Return whether all the `required` tests have passed, and no run was left unjudged."""
        return self.trials.tried > 0 and self.passed == required and not self.trials.cut_off

    def try_the_other_reading(self) -> None:
        """Set `reads_otherwise` if the program keeps to the other reading of T = 0.

        One chip may agree with that reading by chance, so the program must be right on many.
        """
        if not (self.smallest and self.smallest.is_other_reading):
            return
        other = Trials(self.trials.program, self.trials.other_reading, Clock(None))
        for test in islice(contest_tests(self.subtask, self.seed, []), WITNESSES):
            if other.duration > WITNESS_SECONDS or other.failure_on(test.input, inf):
                return
        self.reads_otherwise = True

    def repeat_the_smallest(self) -> None:
        """Set `is_erratic` if the smallest chip does not always fail, since a user will try it."""
        if not (failure := self.smallest) or failure is self.repeated:
            return
        failure = failure._replace(is_other_reading=False)  # as `again` gives it
        end = self.trials.duration + REPEATING_SECONDS
        for _ in range(REPEATS):
            again = self.trials.again(failure, "another run of the input above")
            self.is_erratic = not (again and again.is_like(failure))
            if self.is_erratic or self.trials.duration > end:
                return

    def _failure_on(self, input: Input, solving_seconds: float, origin: str) -> Failure | None:
        self.seen.add(hash(input))
        return self.trials.failure_on(input, solving_seconds, origin)

    def _stands(self, test: Test, first: Failure, solving_seconds: float) -> bool:
        """Take the first failure, unless it is a late run that the machine may have caused."""
        self.smallest, self.first = first, test
        if first.kind == TOO_SLOW:
            self.smallest = self.trials.again(first, test.origin)
        if not self.smallest:
            self.delayed += 1
        elif self.smallest.kind == TOO_SLOW:
            self.repeated = self.smallest
        else:
            self.smallest = self.trials.under_both_readings(self.smallest, solving_seconds)
        return bool(self.smallest)

    def _fails_alike(self, input: Input) -> bool:
        """Whether it does so in the same way as the smallest chip, which it then becomes."""
        assert self.smallest
        failure = self._failure_on(input, SOLVING_SECONDS, "a chip tried while shrinking")
        if not failure:
            return False
        failure = self.trials.under_both_readings(failure, SOLVING_SECONDS)
        if is_alike := failure.is_like(self.smallest):
            self.smallest = failure
        return is_alike

    def _any_fails(self, candidates: Iterable[Input], patience: int) -> bool:
        for input in islice(candidates, OFFERS_PER_TRY * patience):
            self.trials.clock.tick()
            if hash(input) not in self.seen:
                if self._fails_alike(input):
                    return True
                if not (patience := patience - 1):
                    break
        return False

    def _draw_smaller(self, family: str) -> None:
        """A fresh chip may be smaller than any shrunk one."""
        while (size := self._size()) > SMALL_SIZE:
            if not self._any_fails(islice(self._smaller(family, size), DRAWS), DRAWS):
                return

    def _smaller(self, failed: str, size: int) -> Iterator[Input]:
        """Fresh chips: tiny ones, and those of the family that failed, far or just below `size`."""
        random = self.random
        while True:
            tiny, lower = random.randint(2, SMALL_SIZE), random.randint(1, size - 1)
            for family, smaller in (TINY, tiny), (failed, lower), (failed, size - 1):
                yield drawn(family, smaller, self.subtask, random.randrange(SEEDS_PER_SEED)).input

    def _shrink(self) -> None:
        """Until no step leads anywhere, or polish lets no more lines go from a large chip."""
        self._repeat(fewer_lines, PATIENCE)
        while True:
            before, size = self.smallest, self._size()
            for step in rounder_shares, shorter_lists, fewer_slots:
                self._repeat(step, PATIENCE if size <= READABLE_SIZE else LARGE_PATIENCE)
            self._repeat(fewer_lines, PATIENCE)
            if self.smallest is before or self._size() == size > READABLE_SIZE:
                return

    def _repeat(self, step: Simplifier, patience: int) -> None:
        while self.smallest and self._any_fails(
            simpler_inputs(step, self.smallest, self.subtask, self.random), patience
        ):
            pass

    def _size(self) -> int:
        assert self.smallest
        return self.smallest.input.size
