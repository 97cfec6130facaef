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
        """A table knows one budget and one goal, so it is no favourite once more are learnt."""
        if not self.survey.feeders().are_few():
            return 0
        shortage = self.survey.shortage()
        doublings = shortage.doublings() * shortage.feeders.mean_need()
        guess = 2 ** ((EVEN_DOUBLINGS - doublings) / 2) / self.engines.speedup
        return min(guess, 1) if shortage.budgets[1:] or shortage.goals[1:] else guess

    def steps_over_picks(self) -> Steps:
        from chipfit.solver.supply.gain_bound import GainBound

        task = self.task
        self.gain_bound = self.gain_bound or GainBound(task.gap, task.watch)
        return (yield from self.gain_bound.steps(self.survey.shortage()))

    def recall(self, caps: list[int]) -> Bound | None:
        return self.gain_bound.under(caps) if self.gain_bound else None
