"""The outer loop: lower a proven bound on the total until a layout reaches it."""

from __future__ import annotations

from chipfit.model.chip import Layout
from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.rules import Rules
from chipfit.solver.watch import Watch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.lp.engine import EngineMaker
    from chipfit.solver.searches import Searches


class Descent:
    """No legal total exceeds the gap's bound, so every legal layout lies under the bound's caps.

    Any bound on the total under those caps is therefore a new bound. A layout under them that
    obeys the buses and reaches the bound also obeys heat, so it is legal and optimal.

    Each method is imported when it is first needed: starting up is most of a typical run.
    """

    def __init__(self, rules: Rules, watch: Watch, make_engine: EngineMaker) -> None:
        self.rules = rules
        self.watch = watch
        self.make_engine = make_engine
        self.flow = Flow(rules, watch.tick)
        self.gap = Gap(rules)
        self.searches: Searches | None = None

    def run(self) -> Layout | None:
        """The best legal layout, or None if no legal total is the gap's `least` or more."""
        gap = self.gap
        while gap.is_open():
            self.watch.tick()
            caps = self.rules.caps(gap.bound)
            self.watch.journal.begin(caps)
            most = self._attempt(caps) if self.rules.admits(caps) else -1
            if most < gap.bound:
                self.watch.journal.conclude(most)
                gap.bound = most
            else:
                gap.offer(self.flow)
        return gap.layout()

    def _attempt(self, caps: list[int]) -> int:
        """Reach the bound under `caps`, or prove a lower one, by the cheapest method that can.

        It is -1 if no layout under them obeys the buses.
        """
        rules, flow = self.rules, self.flow
        if rules.most(caps) < self.gap.bound:
            self.watch.journal.by_caps()
            return rules.most(caps)
        tabling = self.searches and self.searches.tabling
        if tabling and (most := tabling.bound(caps)) < self.gap.bound:
            return most
        cut = flow.maximise(caps)
        if flow.total() < self.gap.bound or rules.obeyed(flow.counts):
            self.watch.journal.by_flow(cut)
            return flow.total()
        buses = rules.at_risk(rules.old, caps)
        listed = set().union(*buses.values())
        flow.favour([caps[n] if n in listed else old for n, old in enumerate(rules.old)], caps)
        if rules.obeyed(flow.counts):
            return flow.total()
        if len(listed) == sum(map(len, buses.values())):
            from chipfit.solver.flow.circulation import Circulation

            circulation = Circulation(flow, caps, buses)
            most = circulation.balance()
            self.watch.journal.by_circulation(circulation)
            return most
        from chipfit.solver.searches import Searches

        self.searches = self.searches or Searches(flow, self.gap, self.watch, self.make_engine)
        return self.searches.attempt(caps, buses)
