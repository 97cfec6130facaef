"""TabuRestarts of the tabu search, whose picks a flow turns into layouts."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from random import Random

from chipfit.solver.gap import Gap
from chipfit.solver.multicover.feeders import Feeders
from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.multicover.tabu.run import TabuRun
from chipfit.solver.tuning import FLOW_WORK_PER_LINE, INITIAL_TABU_MOVES, LISTING_WORK_PER_PICK


class TabuRestarts:
    """Each starts from the `counts` that the last one left. Every other one is stressed."""

    def __init__(self, gap: Gap, counts: list[int]) -> None:
        self.gap = gap
        self.random = Random(0)
        self.counts = counts
        self.number = 0

    def descend(self, multicover: MultiCover, reached: int, effort: int) -> Iterator[int]:
        """While heat forbids the total that is `reached`, try again under that total's caps."""
        gap, rules = self.gap, self.gap.rules
        while gap.cutoff <= reached < rules.min_total_for(multicover.caps):
            if not rules.old_fit_under(caps := rules.caps(reached)):
                return
            feeders = Feeders(multicover.flow, caps, rules.breakable_buses(rules.old, caps))
            if not feeders.lack_room():
                return
            yield LISTING_WORK_PER_PICK * feeders.pick_count
            multicover = MultiCover(feeders, multicover)
            reached = yield from self.try_for(multicover, effort)

    def try_for(self, multicover: MultiCover, effort: int) -> Generator[int, None, int]:
        """Try, and again while the flow teaches a budget or a goal. Returns the total reached."""
        aim, moves = self.gap.upper_bound, INITIAL_TABU_MOVES * effort
        while True:
            self.number += 1
            swaps = TabuRun(multicover, self.random)
            yield from swaps.fill(self.counts)
            promise, picks = yield from swaps.search(aim, moves, self.number % 2 == 1)
            self.counts = multicover.counts_after(picks)
            if promise < self.gap.cutoff:
                return promise
            yield FLOW_WORK_PER_LINE * len(multicover.caps)
            reached = multicover.complete(picks)
            self.gap.offer(multicover.flow)
            if reached == promise or not multicover.learn(picks, promise):
                return promise if reached is None else reached
