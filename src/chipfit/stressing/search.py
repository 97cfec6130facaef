"""Try chips until the program fails, and then simpler ones on which it fails alike."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from math import inf
from random import Random
from time import monotonic

from chipfit.reading.strict import SMALL_SIZE
from chipfit.stressing.failure import LATE, Failure
from chipfit.stressing.samples import TINY, Sample, drawn, is_designed_to_be_hard, samples
from chipfit.stressing.shrinking import (
    Simplifier,
    fewer_lines,
    fewer_slots,
    rounder_shares,
    shorter_lists,
)
from chipfit.stressing.trials import Trials

SOLVING_SECONDS = 1.0  # a drawn chip that takes longer is left out
# Chips in a row that lead nowhere, after which a step is given up. A chip that stays large is
# hardly polished: it takes long to try, and no one will read it.
PATIENCE, LARGE_PATIENCE = 80, 15
OFFERS_PER_TRY = 10  # where lines are alike, a step offers the same few chips again and again
READABLE_SIZE = 10
DRAWS = 60  # in search of a smaller chip
REPEATS, REPEATING_SECONDS = 10, 1  # of the last chip, at most


class Stress:
    """A failure is `smallest` from the moment it is seen, so the search may be stopped at any time.

    The problem is NP-hard, so every right program is late on some large chip of a designed family.
    That is no failure: the family is `excused`, and its large chips are left out from then on.
    """

    def __init__(self, trials: Trials, subtask: str, seed: int) -> None:
        self.trials = trials
        self.subtask = subtask
        self.seed = seed
        self.random = Random(seed)
        self.seen: set[int] = set()  # hashes
        self.smallest: Failure | None = None
        self.first_size = 0  # of the first chip that failed
        self.excused: list[str] = []
        self.delayed = 0  # chips on which it was late only once
        self.repeated: Failure | None = None  # the last that was known to happen again
        self.is_erratic = False

    def from_drawn_chips(self) -> None:
        """It ends only if the program fails. A fresh chip may be smaller than any shrunk one."""
        for kind, sample in samples(self.subtask, self.seed):
            is_hard = is_designed_to_be_hard(kind, sample.size)
            if is_hard and kind in self.excused:
                continue
            failure = self._failure_on(sample, SOLVING_SECONDS)
            if failure and failure.kind == LATE and is_hard:
                self.excused.append(kind)
            elif failure and self._stands(failure, SOLVING_SECONDS):
                while (size := self._size()) > SMALL_SIZE:
                    if not self._any_fails(islice(self._smaller(kind, size), DRAWS), DRAWS):
                        break
                self._shrink()
                return

    def from_chip(self, sample: Sample) -> None:
        if (failure := self._failure_on(sample, inf)) and self._stands(failure, inf):
            self._shrink()

    def repeat_the_smallest(self) -> None:
        """A user will try the chip too, and must hear if it does not always fail."""
        if not (failure := self.smallest) or failure is self.repeated:
            return
        failure = failure._replace(is_other_reading=False)  # as `again` gives it
        deadline = monotonic() + REPEATING_SECONDS
        for _ in range(REPEATS):
            again = self.trials.again(failure)
            self.is_erratic = not (again and again.is_like(failure))
            if self.is_erratic or monotonic() > deadline:
                return

    def _failure_on(self, sample: Sample, solving_seconds: float) -> Failure | None:
        self.seen.add(hash(sample))
        return self.trials.failure_on(sample, solving_seconds)

    def _stands(self, first: Failure, solving_seconds: float) -> bool:
        """Take the first failure, unless it is a late run that the machine may have caused."""
        self.smallest, self.first_size = first, first.sample.size
        if first.kind == LATE:
            self.smallest = self.trials.again(first)
        if not self.smallest:
            self.delayed += 1
        elif self.smallest.kind == LATE:
            self.repeated = self.smallest
        else:
            self.smallest = self.trials.under_both_readings(self.smallest, solving_seconds)
        return bool(self.smallest)

    def _fails_alike(self, sample: Sample) -> bool:
        """Whether it does so in the same way as the smallest chip, which it then becomes."""
        assert self.smallest
        if not (failure := self._failure_on(sample, SOLVING_SECONDS)):
            return False
        failure = self.trials.under_both_readings(failure, SOLVING_SECONDS)
        if is_alike := failure.is_like(self.smallest):
            self.smallest = failure
        return is_alike

    def _any_fails(self, candidates: Iterable[Sample], patience: int) -> bool:
        for sample in islice(candidates, OFFERS_PER_TRY * patience):
            self.trials.clock.tick()
            if hash(sample) not in self.seen:
                if self._fails_alike(sample):
                    return True
                if not (patience := patience - 1):
                    break
        return False

    def _smaller(self, kind: str, size: int) -> Iterator[Sample]:
        """Fresh chips: tiny ones, and those of the kind that failed, far or just below `size`."""
        random = self.random
        while True:
            tiny, lower = random.randint(2, SMALL_SIZE), random.randint(1, size - 1)
            for family, smaller in (TINY, tiny), (kind, lower), (kind, size - 1):
                yield drawn(family, smaller, self.subtask, str(random.random()))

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
            step(self.smallest, self.subtask, self.random), patience
        ):
            pass

    def _size(self) -> int:
        assert self.smallest
        return self.smallest.sample.size
