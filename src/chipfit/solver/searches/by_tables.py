"""The search that fills tables of what picks can gain, block by block."""

from __future__ import annotations

from chipfit.solver.searches.over_picks import PickSearch
from chipfit.solver.tuning import EVEN_DOUBLINGS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.bounds import Bound
    from chipfit.solver.supply.gain_bound import GainBound
    from chipfit.solver.task import Steps


class TableSearch(PickSearch):
    """It suits picks that are few, or fall into blocks."""

    name = "tables"
    gain_bound: GainBound | None = None

    def share(self) -> float:
        if not self.survey.feeders().are_few():
            return 0
        doublings = self.survey.shortage().doublings() * self.survey.feeders().mean_need()
        return 2 ** ((EVEN_DOUBLINGS - doublings) / 2) / self.engines.speedup

    def steps_over_picks(self) -> Steps:
        from chipfit.solver.supply.gain_bound import GainBound

        task = self.task
        self.gain_bound = self.gain_bound or GainBound(task.gap, task.watch)
        return (yield from self.gain_bound.steps(self.survey.shortage()))

    def recall(self, caps: list[int]) -> Bound | None:
        return self.gain_bound.under(caps) if self.gain_bound else None
