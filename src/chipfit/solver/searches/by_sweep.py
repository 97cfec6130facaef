"""The search that sweeps over picks, thousands of nodes at once."""

from __future__ import annotations

from chipfit.solver.searches.over_picks import PickSearch
from chipfit.solver.tuning import EVEN_PICKS, MOST_SHARE, MOST_SWEPT_NEED, STEEPNESS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.task import Steps


class SweepSearch(PickSearch):
    """It suits few picks and small needs."""

    name = "sweep"

    def share(self) -> float:
        """It never goes first: the root of a relaxation is short, and settles many such chips."""
        feeders = self.survey.feeders()
        if not feeders.decide():
            return 0
        need = feeders.mean_need()
        guess: float = (EVEN_PICKS / feeders.pick_count / need) ** STEEPNESS
        if need > MOST_SWEPT_NEED:
            guess /= self.engines.speedup
        return min(guess / self.engines.speedup, MOST_SHARE)

    def steps_over_picks(self) -> Steps:
        from chipfit.solver.lanes.sweep import Sweep

        task = self.task
        return (yield from Sweep(self.survey.shortage(), task.gap, task.watch).steps())
