"""The search that sweeps over picks, thousands of nodes at once."""

from __future__ import annotations

from chipfit.solver.searches.search import Search
from chipfit.solver.tuning import EVEN_PICKS, LISTING_WORK_PER_PICK, MOST_SHARE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.searches.search import Steps


class SweepSearch(Search):
    """It suits few picks and small needs."""

    name = "sweep"
    restarts = False

    def share(self) -> float:
        """It never goes first: the root of a relaxation is short, and settles many such chips."""
        feeders = self.task.feeders
        if not feeders.decide():
            return 0
        return min((EVEN_PICKS / feeders.pick_count / feeders.mean_need()) ** 3, MOST_SHARE)

    def steps(self) -> Steps:
        task = self.task
        if not task.feeders.decide():
            return None
        yield from self.prepay(0)
        yield LISTING_WORK_PER_PICK * task.feeders.pick_count  # in advance too
        from chipfit.solver.lanes.sweep import Sweep

        return (yield from Sweep(task.shortage(), task.gap, task.watch).steps())
