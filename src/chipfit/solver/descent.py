"""The outer loop: lower a proven bound on the total until a layout reaches it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from chipfit.model.chip import Layout
from chipfit.solver.accelerator import Accelerators
from chipfit.solver.bounds import Bound, ByCaps, ByFlow, Overfull
from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.rules import Buses, Rules
from chipfit.solver.watch import Watch

if TYPE_CHECKING:
    from chipfit.solver.searches.turns import Scheduler


class Descent:
    """No legal total exceeds the gap's bound, so every legal layout lies under the bound's caps.

    Any bound on the total under those caps is therefore a new bound. A layout under them that
    obeys the buses and reaches the bound also obeys heat, so it is legal and optimal.

    Each method is imported when it is first needed: starting up is most of a typical run.
    """

    def __init__(self, rules: Rules, watch: Watch, accelerators: Accelerators) -> None:
        self.rules = rules
        self.watch = watch
        self.accelerators = accelerators
        self.flow = Flow(rules, watch.tick)
        self.gap = Gap(rules)
        self.scheduler: Scheduler | None = None

    def run(self) -> Layout | None:
        """The best legal layout, or None if no legal total is the gap's `least` or more."""
        gap = self.gap
        while gap.is_open():
            self.watch.tick()
            caps = self.rules.caps(gap.bound)
            self.watch.journal.begin(caps)
            self.watch.ledger.enter("caps")
            bound = self._attempt(caps)
            if bound and bound.most < gap.bound:
                assert bound.most >= gap.least - 1 or not gap.filled, "it is below a legal layout"
                self.watch.journal.conclude(bound)
                gap.bound = bound.most
            else:
                gap.offer(self.flow)
            self.watch.ledger.settle()
        return gap.layout()

    def _attempt(self, caps: list[int]) -> Bound | None:
        """Reach the gap's bound under `caps`, or prove a lower one, by the cheapest method."""
        rules, flow = self.rules, self.flow
        if not rules.admits(caps):
            return Overfull(-1)
        if rules.most(caps) < self.gap.bound:
            return ByCaps(rules.most(caps))
        if self.scheduler and (bound := self.scheduler.recall(caps)):
            return bound
        self.watch.ledger.enter("flow")
        cut = flow.maximise(caps)
        if flow.total() < self.gap.bound or rules.obeyed(flow.counts):
            return ByFlow(flow.total(), cut)
        buses = rules.at_risk(rules.old, caps)
        listed = set().union(*buses.values())
        flow.favour([caps[n] if n in listed else old for n, old in enumerate(rules.old)], caps)
        if rules.obeyed(flow.counts):
            return None
        self.gap.offer(flow)
        if len(listed) == sum(map(len, buses.values())):
            return self._by_circulation(caps, buses)
        if not self.scheduler and self._close_slots(caps):
            return None  # and the next step has fewer slots
        return self._by_searches(caps, buses)

    def _by_circulation(self, caps: list[int], buses: Buses) -> Bound:
        from chipfit.solver.flow.circulation import ByCirculation, Circulation

        self.watch.ledger.enter("circulation")
        circulation = Circulation(self.flow, caps, buses)
        return ByCirculation(circulation.balance(), circulation)

    def _close_slots(self, caps: list[int]) -> bool:
        """It waits until a search is due, since flows gain nothing from it."""
        from chipfit.solver.closing import Closing

        if starved := Closing(self.rules, caps).close():
            self.watch.journal.close(starved)
            self.flow = Flow(self.rules, self.watch.tick)
        return bool(starved)

    def _by_searches(self, caps: list[int], buses: Buses) -> Bound | None:
        from chipfit.solver.searches.roster import SEARCHES
        from chipfit.solver.searches.turns import Scheduler
        from chipfit.solver.task import Task

        if not self.scheduler:
            task = Task(self.flow, self.gap, self.watch, self.accelerators, caps, buses)
            self.scheduler = Scheduler(task, SEARCHES)
        return self.scheduler.attempt(caps, buses)
