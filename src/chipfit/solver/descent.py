"""The outer loop: lower a proven bound on the total until a layout reaches it."""

from __future__ import annotations

from chipfit.model.chip import Layout
from chipfit.solver.flow.layout import Flow
from chipfit.solver.rules import Buses, Rules
from chipfit.solver.watch import Watch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.lanes.sweep import Sweep
    from chipfit.solver.lp.engine import EngineMaker
    from chipfit.solver.lp.search import Search
    from chipfit.solver.supply.shortage import Shortage
    from chipfit.solver.supply.tables import Key, Table

MOST_SWEPT_COLUMNS = 64
# A sweep's turn, in its nodes, for each node of the linear search. It doubles from turn to turn.
FIRST_TURN, LONGEST_TURN = 5_000, 400_000


class Descent:
    """No legal total exceeds `bound`, so every legal layout lies under the caps of `bound`.

    Any bound on the total under those caps is therefore a new bound. A layout under them that
    obeys the buses and reaches `bound` also obeys heat, so it is legal and optimal.

    Each method is imported when it is first needed: starting up is most of a typical run.
    """

    def __init__(self, rules: Rules, watch: Watch, make_engine: EngineMaker) -> None:
        self.rules = rules
        self.watch = watch
        self.make_engine = make_engine
        self.flow = Flow(rules, watch.tick)
        self.bound = self.flow.total()
        self.shortage: Shortage | None = None
        self.tables: dict[Key, Table] = {}
        self.sweep: Sweep | None = None
        self.search: Search | None = None
        self.turn = FIRST_TURN

    def run(self, least: int = 0) -> Layout | None:
        """The best legal layout, or None if no legal total is `least` or more."""
        while self.bound >= max(least, self.rules.old_total):
            self.watch.tick()
            caps = self.rules.caps(self.bound)
            self.watch.journal.begin(caps)
            most = self._attempt(caps) if self.rules.admits(caps) else None
            if most is not None and most >= self.bound:
                return self.flow.layout()
            self.watch.journal.conclude(most)
            if most is None:
                return None
            self.bound = most
        return None

    def _attempt(self, caps: list[int]) -> int | None:
        """Reach the bound under `caps`, or prove a lower one, by the cheapest method that can.

        None means that no layout under them obeys the buses.
        """
        rules, flow = self.rules, self.flow
        if rules.most(caps) < self.bound:
            self.watch.journal.by_caps()
            return rules.most(caps)
        cut = flow.maximise(caps)
        if flow.total() < self.bound or rules.obeyed(flow.counts):
            self.watch.journal.by_flow(cut)
            return flow.total()
        buses = rules.at_risk(rules.old, caps)
        listed = set().union(*buses.values())
        flow.favour([caps[n] if n in listed else old for n, old in enumerate(rules.old)], caps)
        self.watch.offer(flow)
        if rules.obeyed(flow.counts):
            return flow.total()
        if len(listed) == sum(map(len, buses.values())):
            from chipfit.solver.flow.circulation import Circulation

            circulation = Circulation(flow, caps, buses)
            most = circulation.balance()
            self.watch.journal.by_circulation(circulation)
            return most
        shortage = self._shortage(caps, buses)
        if shortage and (most := self._by_tables(shortage)) is not None:
            return most
        return self._by_turns(caps, buses, shortage)

    def _shortage(self, caps: list[int], buses: Buses) -> Shortage | None:
        """The chip as picks, if a few feeders decide it."""
        from chipfit.solver.supply.feeders import Feeders

        if not (self.shortage and self.shortage.caps == caps):
            if not (feeders := Feeders(self.flow, caps, buses)).decide():
                return None
            from chipfit.solver.supply.shortage import Shortage

            self.shortage = Shortage(feeders, self.shortage)
        return self.shortage

    def _by_tables(self, shortage: Shortage) -> int | None:
        from chipfit.solver.supply.dissection import suits_tables

        if not suits_tables(shortage.picks, shortage.needs):
            return None
        from chipfit.solver.supply.tabling import by_tables

        return by_tables(shortage, self.bound, self.tables, self.watch)

    def _by_turns(self, caps: list[int], buses: Buses, shortage: Shortage | None) -> int:
        """Either search can be far the faster, so they take turns until one of them ends."""
        from chipfit.solver.lp.relaxation import free_lines
        from chipfit.solver.lp.search import Search

        if not (self.search and self.search.relaxation.free == free_lines(self.flow, caps)):
            self.search = Search(self.flow, caps, buses, self.watch, self.make_engine)
        self.search.begin(caps, self.bound)
        # Most chips end at the relaxation's root, unless they have needed a sweep before.
        if not self.sweep and (most := self.search.step()) is not None:
            return most
        while True:
            self.watch.tick()
            if shortage and (most := self._by_sweep(shortage)) is not None:
                return most
            if (most := self.search.step()) is not None:
                return most

    def _by_sweep(self, shortage: Shortage) -> int | None:
        if len(shortage.feeders.depths) > MOST_SWEPT_COLUMNS:
            return None
        if not (self.sweep and self.sweep.shortage is shortage):
            from chipfit.solver.lanes.sweep import Sweep

            self.sweep = Sweep(shortage, self.watch)
        work, self.turn = self.turn, min(2 * self.turn, LONGEST_TURN)
        return self.sweep.turn(self.bound, work)
