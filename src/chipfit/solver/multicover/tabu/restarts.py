"""Repeated runs of the tabu search, whose picks a flow turns into layouts.

A *pick* is one more component in a column. The multi-cover's *budgets* limit the number of certain
picks, and its *goals* bound the total that they give. A run's picks can fail in two ways:

- The flow cannot reach the goals' bound. A new budget or goal is learnt, and the search restarts.
- The layout breaks the heat rule, which limits each line (row or column) to a share of the total.
  The lines' *caps* are their limits at some higher total, and this layout's own total allows less.
  The search restarts under the caps of that lower total.

`gap` holds the incumbent layout and the upper bound. `gap.cutoff` is the least total that would
improve on the incumbent.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from random import Random

from chipfit.solver.gap import Gap
from chipfit.solver.multicover.feeders import Feeders
from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.multicover.tabu.run import TabuRun
from chipfit.solver.tuning import FLOW_WORK_PER_LINE, INITIAL_TABU_MOVES, LISTING_WORK_PER_PICK


class TabuRestarts:
    """A series of tabu runs, each of which starts from the best picks of the one before.

    Those picks are kept as the lines' `counts`, which stay meaningful when the caps change.
    Odd-numbered runs use constraint weighting. Both `search_` methods are generators that yield
    their work (counted time). In both, a run makes at most `INITIAL_TABU_MOVES * effort` moves.
    """

    def __init__(self, gap: Gap, counts: list[int]) -> None:
        self.gap = gap
        self.random = Random(0)
        self.counts = counts
        self.run_count = 0

    def search_below_bound(
        self, multicover: MultiCover, last_total: int, effort: int
    ) -> Iterator[int]:
        """Search under ever lower caps, until a total is high enough for the caps that gave it.

        `last_total` is what `search_at_bound` returned for `multicover`. Each round searches under
        the caps of the last total. The rounds also end once that total is below the cutoff.
        """
        rules = self.gap.rules
        # Below `min_total_for(caps)`, a line that is filled to its cap may break the heat rule.
        while self.gap.cutoff <= last_total < rules.min_total_for(multicover.caps):
            caps = rules.caps(last_total)
            if not rules.old_fit_under(caps):
                return
            # The feeders are the rows that fill the picks. The flow tells them the open slots.
            feeders = Feeders(multicover.flow, caps, buses=rules.breakable_buses(rules.old, caps))
            if not feeders.are_short_of_room():
                return  # They have room for every pick, so there is nothing to choose.
            yield LISTING_WORK_PER_PICK * feeders.pick_count  # the work of building a `MultiCover`
            multicover = MultiCover(feeders, previous=multicover)  # It keeps the learnt budgets.
            last_total = yield from self.search_at_bound(multicover, effort)

    def search_at_bound(self, multicover: MultiCover, effort: int) -> Generator[int, None, int]:
        """Search for a layout at the upper bound, and restart whenever a constraint is learnt.

        Under lower caps that bound may be out of reach. A run then uses all its moves, and gives
        the best picks that it has seen.

        Return the total of the last run's layout, which may still break the heat rule. If that run
        has no layout that obeys the buses, return the least of the goals' bounds for its picks.
        """
        target = self.gap.upper_bound
        max_moves = INITIAL_TABU_MOVES * effort
        while True:
            self.run_count += 1
            use_weighting = self.run_count % 2 == 1
            run = TabuRun(multicover, self.random)
            yield from run.construct(self.counts)
            goal_bound, picks = yield from run.search(target, max_moves, use_weighting)
            self.counts = multicover.counts_after(picks)
            if goal_bound < self.gap.cutoff:
                return goal_bound  # These picks cannot beat the incumbent, so they need no flow.
            yield FLOW_WORK_PER_LINE * len(multicover.caps)
            # This builds the layout in `multicover.flow`. The total is None if a bus is broken.
            layout_total = multicover.complete(picks)
            self.gap.offer(multicover.flow)  # It becomes the incumbent if it is legal and better.
            has_learnt = layout_total != goal_bound and multicover.learn(picks, goal_bound)
            if not has_learnt:
                return goal_bound if layout_total is None else layout_total
