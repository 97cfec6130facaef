"""Try chips until the program fails, and then simpler ones on which it fails alike."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from math import inf
from random import Random

from chipfit.reading.strict import SMALL_SIZE
from chipfit.stressing.samples import TINY, Sample, drawn, samples
from chipfit.stressing.shrinking import (
    Simplifier,
    fewer_lines,
    fewer_slots,
    rounder_shares,
    shorter_lists,
)
from chipfit.stressing.trials import Failure, Trials

SOLVING_SECONDS = 1.0  # a drawn chip that takes longer is left out
# Chips in a row that lead nowhere, after which a step is given up. A chip that stays large is
# hardly polished: it takes long to try, and no one will read it.
PATIENCE, LARGE_PATIENCE = 80, 15
READABLE_SIZE = 10
DRAWS = 60  # in search of a smaller chip


class Stress:
    """`smallest` is only ever replaced whole, so the search may be stopped at any moment."""

    def __init__(self, trials: Trials, subtask: str, seed: int) -> None:
        self.trials = trials
        self.subtask = subtask
        self.seed = seed
        self.random = Random(seed)
        self.seen: set[int] = set()  # hashes
        self.smallest: Failure | None = None
        self.first_size = 0  # of the first chip that failed

    def from_drawn_chips(self) -> None:
        """It ends only if the program fails. A fresh chip may be smaller than any shrunk one."""
        for kind, sample in samples(self.subtask, self.seed):
            if self._fails(sample, SOLVING_SECONDS):
                while (size := self._size()) > SMALL_SIZE:
                    if not self._any_fails(islice(self._smaller(kind, size), DRAWS), DRAWS):
                        break
                self._shrink()
                return

    def from_chip(self, sample: Sample) -> None:
        if self._fails(sample, inf):
            self._shrink()

    def _fails(self, sample: Sample, solving_seconds: float) -> bool:
        """Whether it does so in the same way as the smallest chip, which it then becomes."""
        self.seen.add(hash(sample))
        failure = self.trials.failure_on(sample, solving_seconds)
        if not failure or (self.smallest and not failure.is_like(self.smallest)):
            return False
        self.smallest, self.first_size = failure, self.first_size or sample.size
        return True

    def _any_fails(self, candidates: Iterable[Sample], patience: int) -> bool:
        for sample in candidates:
            if hash(sample) not in self.seen:
                if self._fails(sample, SOLVING_SECONDS):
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
