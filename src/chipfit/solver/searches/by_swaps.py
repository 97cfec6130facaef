"""The search that swaps picks. It finds layouts, and proves no bound."""

from __future__ import annotations

from itertools import count

from chipfit.solver.searches.over_picks import PickSearch
from chipfit.solver.tuning import SWAP_WORK_PER_PAIR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.heuristics.tries import Tries
    from chipfit.solver.task import Steps


class SwapSearch(PickSearch):
    """It suits chips whose bound is right long before a tree finds a layout that reaches it."""

    name = "swaps"
    tries: Tries | None = None
    work = 0

    def share(self) -> float:
        """What it can find, it mostly finds soon."""
        patience = SWAP_WORK_PER_PAIR * (1 + len(self.survey.feeders().depths)) ** 2
        return 1 / (1 + (self.work / patience) ** 2)

    def steps_over_picks(self) -> Steps:
        from chipfit.solver.heuristics.tries import Tries

        gap = self.task.gap
        tries = self.tries = self.tries or Tries(gap)
        for effort in count(1):
            for work in tries.reach(self.survey.shortage(), gap.bound, effort):
                self.work += work
                yield work
            if not gap.is_open():
                break
        return None
