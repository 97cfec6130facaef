"""The search that fills tables of what picks can gain, block by block."""

from __future__ import annotations

from chipfit.solver.searches.over_picks import PickSearch
from chipfit.solver.searches.search import Task
from chipfit.solver.tuning import EVEN_DOUBLINGS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.searches.search import Steps
    from chipfit.solver.supply.gain_bound import GainBound


class TableSearch(PickSearch):
    """It suits picks that are few, or fall into blocks."""

    name = "tables"

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.gain_bound: GainBound | None = None

    def share(self) -> float:
        if not self.task.feeders.are_few():
            return 0
        doublings = self.task.shortage().doublings() * self.task.feeders.mean_need()
        return 2 ** ((EVEN_DOUBLINGS - doublings) / 2)

    def steps_over_picks(self) -> Steps:
        from chipfit.solver.supply.gain_bound import GainBound

        task = self.task
        self.gain_bound = self.gain_bound or GainBound(task.gap, task.watch)
        return (yield from self.gain_bound.steps(task.shortage()))

    def recall(self, caps: list[int]) -> int:
        return self.gain_bound.under(caps) if self.gain_bound else self.task.gap.bound
