"""A descent that proves nothing: the total that is reached under one aim's caps is the next aim."""

from __future__ import annotations

from contextlib import suppress
from heapq import nlargest

from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.heuristics.tries import Tries
from chipfit.solver.supply.feeders import Feeders
from chipfit.solver.supply.shortage import Shortage
from chipfit.solver.tuning import ROUNDS_AT_ONCE


class Aims:
    """A round ends when the aim is no improvement. Later rounds search longer."""

    def __init__(self, gap: Gap) -> None:
        self.rules = gap.rules
        self.gap = gap
        self.clock = Clock(None)
        self.flow = Flow(gap.rules, lambda: self.clock.tick())
        self.tries = Tries(gap)
        self.rounds = 0
        self.aim = -1
        self.shortage: Shortage | None = None
        self.usable = gap.rules.usable  # as it was when the shortage was drawn

    def improve(self, seconds: float) -> None:
        """Each call carries on where the last one left off."""
        gap, randint = self.gap, self.tries.random.randint
        self.clock, last_round = Clock(seconds), self.rounds + ROUNDS_AT_ONCE
        if self.usable is not self.rules.usable:  # slots have been closed since
            self.usable, self.shortage = self.rules.usable, None
        with suppress(OutOfTimeError):
            # The bare chip may be legal, and Ctrl-C may have left the flow torn.
            self.flow.arcs = [0] * self.rules.size + self.flow.open[self.rules.size :]
            self.flow.recount()
            gap.offer(self.flow)
            while gap.is_open():
                self.clock.tick()
                least = gap.least
                if self.aim < least:
                    if self.rounds == last_round:
                        return
                    self.rounds += 1
                    near = randint(least, randint(least, gap.bound))
                    self.aim = gap.bound if self.rounds % 2 else near
                self.aim = min(self._reach(self.rules.caps(self.aim)), self.aim - 1)

    def _reach(self, caps: list[int]) -> int:
        if not self.rules.admits(caps):
            return -1
        feeders = Feeders(self.flow, caps, self.rules.at_risk(self.rules.old, caps))
        return self._swap(feeders) if feeders.are_few() else self._mend(caps)

    def _swap(self, feeders: Feeders) -> int:
        if not (self.shortage and self.shortage.caps == feeders.caps):
            self.shortage = Shortage(feeders, self.shortage)
        richest = nlargest(self.shortage.budgets[0].limit, map(len, self.shortage.served))
        if self.shortage.goals[0].held + sum(richest) < self.gap.least:
            return -1  # no picks under these caps can beat the best layout
        steps = self.tries.reach(self.shortage, self.aim, self.rounds)
        try:
            while True:
                next(steps)
                self.clock.tick()
        except StopIteration as ending:
            reached: int = ending.value
            return reached

    def _mend(self, caps: list[int]) -> int:
        """Lower the caps of the rows that lack supply and refill, until they stand still."""
        flow, rules = self.flow, self.rules
        while True:
            flow.maximise(caps)
            flow.favour(_demand(flow, caps), caps)
            lowered = list(map(max, rules.old, rules.supplied(caps, flow.counts)))
            if rules.obeyed(flow.counts) or lowered == caps:
                self.gap.offer(flow)
                return flow.total()
            caps = lowered


def _demand(flow: Flow, caps: list[int]) -> list[int]:
    """What each column should hold, if every bus spreads its row's count in today's proportions."""
    counts, wanted = flow.counts, flow.rules.old[:]
    for row, bus in flow.rules.buses.items():
        supply = flow.rules.supply(row, counts)
        for column in bus:
            part = -(-counts[row] * counts[column] // supply) if supply else counts[row]
            wanted[column] = min(caps[column], max(wanted[column], part))
    return wanted
