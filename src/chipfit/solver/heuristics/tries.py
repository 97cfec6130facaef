"""Tries of the tabu search, whose picks a flow turns into layouts."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from random import Random

from chipfit.solver.gap import Gap
from chipfit.solver.heuristics.swaps import Swaps
from chipfit.solver.supply.feeders import Feeders
from chipfit.solver.supply.shortage import Shortage
from chipfit.solver.tuning import FIRST_MOVES, FLOW_WORK_PER_LINE, LISTING_WORK_PER_PICK


class Tries:
    """Each starts from the `counts` that the last one left. Every other one is stressed."""

    def __init__(self, gap: Gap, counts: list[int]) -> None:
        self.gap = gap
        self.random = Random(0)
        self.counts = counts
        self.number = 0

    def descend(self, shortage: Shortage, reached: int, effort: int) -> Iterator[int]:
        """While heat forbids the total that is `reached`, try again under that total's caps."""
        gap, rules = self.gap, self.gap.rules
        while gap.least <= reached < rules.least_total(shortage.caps):
            if not rules.admits(caps := rules.caps(reached)):
                return
            feeders = Feeders(shortage.flow, caps, rules.at_risk(rules.old, caps))
            if not feeders.lack_room():
                return
            yield LISTING_WORK_PER_PICK * feeders.pick_count
            shortage = Shortage(feeders, shortage)
            reached = yield from self.try_for(shortage, effort)

    def try_for(self, shortage: Shortage, effort: int) -> Generator[int, None, int]:
        """Try, and again while the flow teaches a budget or a goal. Returns the total reached."""
        aim, moves = self.gap.bound, FIRST_MOVES * effort
        while True:
            self.number += 1
            swaps = Swaps(shortage, self.random)
            yield from swaps.fill(self.counts)
            promise, picks = yield from swaps.search(aim, moves, self.number % 2 == 1)
            self.counts = shortage.counts_after(picks)
            if promise < self.gap.least:
                return promise
            yield FLOW_WORK_PER_LINE * len(shortage.caps)
            reached = shortage.fit(picks)
            self.gap.offer(shortage.flow)
            if reached == promise or not shortage.learn(picks, promise):
                return promise if reached is None else reached
