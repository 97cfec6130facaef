"""The searches that take turns on a chip, and the guess at which of them suits it."""

from __future__ import annotations

from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.rules import Buses
from chipfit.solver.supply.feeders import Demand, Feeders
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

# Shares of the time, where the linear search's branching has 1.
LEAST_SHARE, MOST_SHARE = 0.05, 6.0
EVEN_PICKS = 250  # the sweep has 1 too if this is the number of picks times the mean need
EVEN_DOUBLINGS = 20  # the tables have 1 too if their search should double so often
HEAD_START = 70  # for each line: how long the first search runs before another is even loaded


class Searches:
    """Any of them can be far the fastest, so a guess only sets their order and their shares."""

    def __init__(self, flow: Flow, gap: Gap, watch: Watch, make_engine: EngineMaker) -> None:
        self.flow = flow
        self.gap = gap
        self.watch = watch
        self.make_engine = make_engine
        self.linear = Contender()
        self.tables = Contender()
        self.sweep = Contender()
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
            self._guess(feeders)
            self.caps = caps
        return take_turns([self.linear, self.tables, self.sweep], self.gap, self.watch.tick)

    def _guess(self, feeders: Feeders) -> None:
        """The sweep suits few picks and small needs, and tables suit blocks."""
        sweep = tables = 0.0
        if feeders.decide():
            sweep = (EVEN_PICKS / feeders.pick_count / _mean(feeders.needs)) ** 3
        if feeders.are_few():
            from chipfit.solver.supply.dissection import doublings

            distinct = list(dict.fromkeys(self._shortage(feeders).picks))
            tables = 2 ** ((EVEN_DOUBLINGS - doublings(distinct) * _mean(feeders.needs)) / 2)
        self.sweep.share = min(max(sweep, LEAST_SHARE), MOST_SHARE)
        self.tables.share = min(max(tables, LEAST_SHARE), MOST_SHARE)
        if not self.caps:
            first = self.tables if tables > MOST_SHARE else self.linear
            first.used = -HEAD_START * len(feeders.caps)

    def _on_picks(self, feeders: Feeders, search: Callable[[Shortage], Steps]) -> Steps:
        """Many picks are costly even to list, so that is paid for in advance."""
        if not feeders.decide():
            return None
        yield 20 * feeders.pick_count
        return (yield from search(self._shortage(feeders)))

    def _shortage(self, feeders: Feeders) -> Shortage:
        from chipfit.solver.supply.shortage import Shortage

        if not (self.shortage and self.shortage.feeders is feeders):
            self.shortage = Shortage(feeders, self.shortage)
        return self.shortage

    def _by_relaxation(self, caps: list[int], buses: Buses) -> Steps:
        """Its root settles many chips of every kind, and soon ends, so that has the most."""
        from chipfit.solver.lp.search import Search

        if not self.search:
            self.search = Search(self.flow, caps, buses, self.gap, self.watch, self.make_engine)
        self.linear.share = MOST_SHARE
        if (most := (yield from self.search.strengthen_root(caps))) < self.gap.bound:
            return most
        self.linear.share = 1
        return (yield from self.search.branch(caps))

    def _by_tables(self, shortage: Shortage) -> Steps:
        from chipfit.solver.supply.tabling import Tabling

        self.tabling = self.tabling or Tabling(self.gap, self.watch)
        return self.tabling.steps(shortage)

    def _by_sweep(self, shortage: Shortage) -> Steps:
        from chipfit.solver.lanes.sweep import Sweep

        return Sweep(shortage, self.gap, self.watch).steps()


def _mean(needs: Demand) -> float:
    """Each weighs as much as its size, since one large need is enough to spoil the bounds."""
    return sum([need**2 for need in needs.values()]) / sum(needs.values())
