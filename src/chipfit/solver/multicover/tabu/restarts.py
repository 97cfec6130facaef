"""Repeated runs of the tabu search, whose picks a flow turns into layouts.

A *pick* is one more component in a column. The multi-cover's *budgets* limit the number of certain
picks, and its *goals* bound the total that they give. A run's picks can fail in two ways:

- The flow cannot reach the goals' bound. A new budget or goal is learnt, and the search restarts.
- The total is so low that a line filled to its cap would overheat, since a line may hold only a
  share of the total. The search restarts under lower caps.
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
    Odd-numbered runs use constraint weighting. The generators yield their work, and their `effort`
    multiplies the number of moves in a run.
    """

    def __init__(self, gap: Gap, counts: list[int]) -> None:
        self.gap = gap
        self.random = Random(0)
        self.counts = counts
        self.run_count = 0

    def search_below_bound(
        self, multicover: MultiCover, reached: int, effort: int
    ) -> Iterator[int]:
        """Search under ever lower caps, starting with those of the total `reached`.

        This goes on while the total reached would improve on the incumbent (it is at least the
        cutoff), but is below the least total at which heat allows the caps under which it was
        found.
        """
        rules = self.gap.rules
        while self.gap.cutoff <= reached < rules.min_total_for(multicover.caps):
            caps = rules.caps(reached)
            if not rules.old_fit_under(caps):
                return
            feeders = Feeders(multicover.flow, caps, rules.breakable_buses(rules.old, caps))
            if not feeders.are_short_of_room():
                return
            yield LISTING_WORK_PER_PICK * feeders.pick_count
            multicover = MultiCover(feeders, multicover)
            reached = yield from self.search_at_bound(multicover, effort)

    def search_at_bound(self, multicover: MultiCover, effort: int) -> Generator[int, None, int]:
        """Search for a layout at the upper bound, and restart whenever a constraint is learnt.

        Return the total of the last run's layout, which may still overheat. If that run has no
        layout that obeys the buses, return the goals' bound on the total for its picks.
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
                return goal_bound
            yield FLOW_WORK_PER_LINE * len(multicover.caps)
            reached = multicover.complete(picks)
            self.gap.offer(multicover.flow)
            if reached == goal_bound or not multicover.learn(picks, goal_bound):
                return goal_bound if reached is None else reached
