"""Tabu search over picks: good choices for a shortage that is too large to solve exactly."""

from __future__ import annotations

from collections.abc import Callable
from heapq import nlargest
from random import Random

from chipfit.solver.flow.network import bitset, members
from chipfit.solver.heuristics.coverage import Coverage
from chipfit.solver.supply.shortage import Shortage
from chipfit.solver.tuning import RICHEST, TENURE


class Swaps:
    """The `chosen` picks keep every budget. `paid_by` has each pick's budgets, as a bitset."""

    def __init__(self, shortage: Shortage, random: Random) -> None:
        self.shortage = shortage
        self.random = random
        self.coverage = Coverage(shortage)
        self.paid_by = [0] * len(shortage.picks)
        for index, budget in enumerate(shortage.budgets):
            for pick in budget.picks:
                self.paid_by[pick] |= 1 << index
        self.left = [budget.limit for budget in shortage.budgets]
        self.chosen: set[int] = set()
        self.rests_until = [0] * len(shortage.picks)

    def fill(self, counts: list[int]) -> None:
        """Take the picks that `counts` hold, then drop and add greedily to meet the budgets."""
        extra = list(map(int.__sub__, counts, self.shortage.feeders.start))
        for pick, column in enumerate(self.shortage.columns):
            if extra[column] > 0:
                extra[column] -= 1
                self._toggle(pick)
        while overspent := self._budgets_below(0):
            culprits = [pick for pick in self.chosen if self.paid_by[pick] & overspent]
            self._toggle(min(culprits, key=lambda pick: self._worth(pick, self.coverage.tight)))
        unused = set(range(len(self.paid_by)))
        while True:
            spent = self._budgets_below(1)
            unused = {pick for pick in unused - self.chosen if not self.paid_by[pick] & spent}
            if not unused:
                return
            self._toggle(max(unused, key=lambda pick: self._worth(pick, self.coverage.short)))

    def search(self, aim: int, moves: int, tick: Callable[[], None]) -> tuple[int, list[int]]:
        """The best promise seen and its picks, once it reaches `aim` or the moves run out."""
        best = self.coverage.standing(), list(self.chosen)
        for move in range(1, moves + 1):
            if best[0] >= (0, aim) or not self.coverage.short:
                break
            tick()
            self._swap(move)
            if (standing := self.coverage.standing()) > best[0]:
                best = standing, list(self.chosen)
        (_, promise), picks = best
        return promise, picks

    def _swap(self, move: int) -> None:
        """Take a rich pick, or one for a random short row, and drop the one then missed least."""
        units, short, rested = self.coverage.units, self.coverage.short, self.rests_until
        leaving = [pick for pick in self.chosen if rested[pick] < move]
        free = {pick for pick, until in enumerate(rested) if until < move} - self.chosen
        richest = nlargest(RICHEST, free, key=lambda pick: (units[pick] & short).bit_count())
        row = self.random.choice(list(members(short))) % self.shortage.flow.size
        spent = self._budgets_below(1)
        options = []
        for entering in free.intersection(self.shortage.serving[row]).union(richest):
            to_relieve = self.paid_by[entering] & spent
            able = [pick for pick in leaving if not to_relieve & ~self.paid_by[pick]]
            tight = self.coverage.tight & (short | ~units[entering])
            if losses := [(units[pick] & tight).bit_count() for pick in able]:
                least = min(losses)
                tied = [pick for pick, loss in zip(able, losses, strict=True) if loss == least]
                gain = (units[entering] & short).bit_count()
                options.append((gain - least, self.random.random(), entering, tied))
        if options:
            *_, entering, tied = max(options)
            for pick in entering, self.random.choice(tied):
                self._toggle(pick)
                rested[pick] = move + self.random.randint(1, min(TENURE, 1 + len(leaving) // 3))

    def _budgets_below(self, amount: int) -> int:
        return bitset([index for index, left in enumerate(self.left) if left < amount])

    def _worth(self, pick: int, units: int) -> float:
        return (self.coverage.units[pick] & units).bit_count() + self.random.random()

    def _toggle(self, pick: int) -> None:
        self.chosen ^= {pick}
        step = 1 if pick in self.chosen else -1
        self.coverage.add(pick, step)
        for budget in members(self.paid_by[pick]):
            self.left[budget] -= step
