"""What the sweep, the tables and the swaps have in common: they see the task as picks."""

from __future__ import annotations

from chipfit.solver.searches.search import Search
from chipfit.solver.tuning import LISTING_WORK_PER_PICK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.task import Steps


class PickSearch(Search):
    """It gives up at once unless picks decide the task."""

    restarts = False

    def steps(self) -> Steps:
        if not self.survey.feeders().decide():
            return None
        yield LISTING_WORK_PER_PICK * self.survey.feeders().pick_count  # it cannot pause
        return (yield from self.steps_over_picks())

    def steps_over_picks(self) -> Steps:
        """The rest of `steps`, once the listing is paid for."""
        raise NotImplementedError
