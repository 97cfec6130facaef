"""The outer loop: lower a proven bound on the total until a layout reaches it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from chipfit.model.chip import Layout
from chipfit.solver.accelerator import Accelerators
from chipfit.solver.bounds import Bound, ByCaps, ByFlow, Overfull
from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.monitor import Monitor
from chipfit.solver.rules import Buses, Rules

if TYPE_CHECKING:
    from chipfit.solver.portfolio.scheduler import Scheduler


class Descent:
    """No legal total exceeds the gap's bound, so every legal layout lies under the bound's caps.

    Any bound on the total under those caps is therefore a new bound. A layout under them that
    obeys the buses and reaches the bound also obeys heat, so it is legal and optimal.

    Each method is imported when it is first needed: starting up is most of a typical run.
    """

    def __init__(self, rules: Rules, monitor: Monitor, accelerators: Accelerators) -> None:
        self.rules = rules
        self.monitor = monitor
        self.accelerators = accelerators
        self.flow = Flow(rules, monitor.tick)
        self.gap = Gap(rules, monitor.on_rejected)
        self.scheduler: Scheduler | None = None

    def run(self) -> Layout | None:
        """The best legal layout, or None if no legal total is the gap's `least` or more."""
        gap = self.gap
        while gap.is_open():
            self.monitor.tick()
            caps = self.rules.caps(gap.upper_bound)
            self.monitor.proof_log.begin_step(caps)
            self.monitor.statistics.start_method("caps")
            bound = self._attempt(caps)
            if bound and bound.max_total < gap.upper_bound:
                assert bound.max_total >= gap.cutoff - 1 or not gap.incumbent, (
                    "it is below a legal layout"
                )
                self.monitor.proof_log.end_step(bound)
                gap.upper_bound = bound.max_total
            else:
                gap.offer(self.flow)
            self.monitor.statistics.record_gap()
        return gap.layout()

    def _attempt(self, caps: list[int]) -> Bound | None:
        """Reach the gap's bound under `caps`, or prove a lower one, by the cheapest method."""
        rules, flow = self.rules, self.flow
        if not rules.old_fit_under(caps):
            return Overfull(-1)
        if rules.max_total_under(caps) < self.gap.upper_bound:
            return ByCaps(rules.max_total_under(caps))
        if self.scheduler and (bound := self.scheduler.recall(caps)):
            return bound
        self.monitor.statistics.start_method("flow")
        cut = flow.min_cut(caps)
        if flow.total() < self.gap.upper_bound or rules.obeys_buses(flow.counts):
            return ByFlow(flow.total(), cut)
        buses = rules.breakable_buses(rules.old, caps)
        listed = set().union(*buses.values())
        flow.shift_towards(
            [caps[n] if n in listed else old for n, old in enumerate(rules.old)], caps
        )
        if rules.obeys_buses(flow.counts):
            return None
        self.gap.offer(flow)
        if len(listed) == sum(map(len, buses.values())):
            return self._by_circulation(caps, buses)
        if not self.scheduler and self._close_slots(caps):
            return None  # and the next step has fewer slots
        return self._by_searches(caps, buses)

    def _by_circulation(self, caps: list[int], buses: Buses) -> Bound:
        from chipfit.solver.flow.circulation import ByCirculation, Circulation

        self.monitor.statistics.start_method("circulation")
        circulation = Circulation(self.flow, caps, buses)
        return ByCirculation(circulation.balance(), circulation)

    def _close_slots(self, caps: list[int]) -> bool:
        """It waits until a search is due, since flows gain nothing from it."""
        from chipfit.solver.presolve import Presolve

        if starved := Presolve(self.rules, caps).close():
            self.monitor.proof_log.presolve(starved)
            self.flow = Flow(self.rules, self.monitor.tick)
        return bool(starved)

    def _by_searches(self, caps: list[int], buses: Buses) -> Bound | None:
        from chipfit.solver.portfolio.members import SEARCHES
        from chipfit.solver.portfolio.scheduler import Scheduler
        from chipfit.solver.task import Task

        if not self.scheduler:
            task = Task(self.flow, self.gap, self.monitor, self.accelerators, caps, buses)
            self.scheduler = Scheduler(task, SEARCHES)
        return self.scheduler.attempt(caps, buses)
