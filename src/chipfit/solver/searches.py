"""The searches that take turns on a chip, and the guess at which of them suits it."""

from __future__ import annotations

from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.rules import Buses
from chipfit.solver.supply.feeders import Feeders
from chipfit.solver.turns import Contender, take_turns
from chipfit.solver.watch import Watch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from chipfit.solver.lp.engine import EngineMaker
    from chipfit.solver.lp.search import Search
    from chipfit.solver.supply.shortage import Shortage
    from chipfit.solver.supply.tabling import Tabling
    from chipfit.solver.turns import Steps

# The shares of the linear search, the tables and the sweep, on each kind of chip.
BLOCKS = 3, 12, 8
SHALLOW = 3, 1, 20
TALL = 20, 1, 1
MOST_SHALLOW_NEED = 3.5  # on average
MOST_SHALLOW_ROOM = 21
HEAD_START = 400  # work for each line, before a second search is even loaded


class Searches:
    """Any of them can be far the fastest, so a guess only sets their order and their shares."""

    def __init__(self, flow: Flow, gap: Gap, watch: Watch, make_engine: EngineMaker) -> None:
        self.flow = flow
        self.gap = gap
        self.watch = watch
        self.make_engine = make_engine
        self.contenders = [Contender() for _ in TALL]
        self.linear, self.tables, self.sweep = self.contenders
        self.caps: list[int] = []
        self.search: Search | None = None
        self.shortage: Shortage | None = None
        self.tabling: Tabling | None = None

    def attempt(self, caps: list[int], buses: Buses) -> int:
        """The linear search starts again for each bound, and the others only for new caps."""
        self.linear.steps = self._by_relaxation(caps, buses)
        if caps != self.caps:
            feeders = Feeders(self.flow, caps, buses)
            self.tables.steps = self._on_picks(feeders, self._by_tables)
            self.sweep.steps = self._on_picks(feeders, self._by_sweep)
            shares = self._guess(feeders)
            for contender, share in zip(self.contenders, shares, strict=True):
                contender.share = share
            if not self.caps:
                first = self.tables if shares is BLOCKS else self.linear
                first.spent = -HEAD_START * len(caps)
            self.caps = caps
        return take_turns(self.contenders, self.gap, self.watch.tick)

    def _guess(self, feeders: Feeders) -> tuple[int, ...]:
        if not feeders.are_few():
            return TALL
        from chipfit.solver.supply.dissection import suits_tables

        needs = feeders.needs
        if suits_tables(self._shortage(feeders).picks, needs):
            return BLOCKS
        is_shallow = sum(needs.values()) <= MOST_SHALLOW_NEED * len(needs)
        return SHALLOW if is_shallow and feeders.room(feeders.rows) <= MOST_SHALLOW_ROOM else TALL

    def _on_picks(self, feeders: Feeders, search: Callable[[Shortage], Steps]) -> Steps:
        """Many picks are costly even to list, so that is paid for in advance."""
        if not feeders.decide():
            return None
        yield 20 * sum(feeders.depths.values())
        return (yield from search(self._shortage(feeders)))

    def _shortage(self, feeders: Feeders) -> Shortage:
        from chipfit.solver.supply.shortage import Shortage

        if not (self.shortage and self.shortage.feeders is feeders):
            self.shortage = Shortage(feeders, self.shortage)
        return self.shortage

    def _by_relaxation(self, caps: list[int], buses: Buses) -> Steps:
        from chipfit.solver.lp.search import Search

        if not self.search:
            self.search = Search(self.flow, caps, buses, self.gap, self.watch, self.make_engine)
        return (yield from self.search.steps(caps))

    def _by_tables(self, shortage: Shortage) -> Steps:
        from chipfit.solver.supply.tabling import Tabling

        self.tabling = self.tabling or Tabling(self.gap, self.watch)
        return self.tabling.steps(shortage)

    def _by_sweep(self, shortage: Shortage) -> Steps:
        from chipfit.solver.lanes.sweep import Sweep

        return Sweep(shortage, self.gap, self.watch).steps()
