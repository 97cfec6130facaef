"""The search that fills tables of what picks can gain, block by block."""

from __future__ import annotations

from chipfit.solver.searches.search import Search, Task
from chipfit.solver.tuning import EVEN_DOUBLINGS, LISTING_WORK_PER_PICK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.searches.search import Steps
    from chipfit.solver.supply.gain_bound import GainBound


class TableSearch(Search):
    """It suits picks that are few, or fall into blocks."""

    name = "tables"
    restarts = False

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.gain_bound: GainBound | None = None

    def share(self) -> float:
        if not self.task.feeders.are_few():
            return 0
        doublings = self.task.shortage().doublings() * self.task.feeders.mean_need()
        return 2 ** ((EVEN_DOUBLINGS - doublings) / 2)

    def steps(self) -> Steps:
        task = self.task
        if not task.feeders.decide():
            return None
        yield from self.prepay(0)
        yield LISTING_WORK_PER_PICK * task.feeders.pick_count  # in advance too
        from chipfit.solver.supply.gain_bound import GainBound

        self.gain_bound = self.gain_bound or GainBound(task.gap, task.watch)
        return (yield from self.gain_bound.steps(task.shortage()))

    def recall(self, caps: list[int]) -> int:
        return self.gain_bound.under(caps) if self.gain_bound else self.task.gap.bound
