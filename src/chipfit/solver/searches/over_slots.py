"""The search that branches by the relaxation over slots."""

from __future__ import annotations

from chipfit.solver.searches.search import Search
from chipfit.solver.tuning import (
    EARLY_BRANCHES,
    EARLY_SHARE,
    LATE_ROOT_SHARE,
    MOST_SHARE,
    SLOT_BRANCHING_SHARE,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.lp.slots.diving import BranchAndDive
    from chipfit.solver.task import Steps


class SlotSearch(Search):
    """It suits any chip whose relaxation is tight, on any grid. It never gives up."""

    name = "slots"
    tree: BranchAndDive | None = None
    free: set[int] | None = None  # the lines that its relaxation leaves out

    def share(self) -> float:
        """Where it suits, a few branches end the search. After that, it is the poorer bet."""
        weight = self.survey.grid_weight
        if not self.tree or self.tree.is_at_root:
            has_batch = self.engines.speedup > 1
            return max(min(weight, weight**2), LATE_ROOT_SHARE * has_batch)
        is_early = self.tree.branches < EARLY_BRANCHES
        most = EARLY_SHARE if is_early else SLOT_BRANCHING_SHARE
        return min(weight / MOST_SHARE, most) / self.engines.speedup

    def steps(self) -> Steps:
        from chipfit.solver.lp.slots.diving import BranchAndDive
        from chipfit.solver.lp.slots.relaxation import SlotRelaxation, free_lines
        from chipfit.solver.lp.slots.simplex import RevisedSimplex

        task = self.task
        free = free_lines(task.flow.rules, task.caps)
        if not self.tree or free != self.free:
            relaxation = SlotRelaxation(task.flow, task.caps, task.buses, free)
            engine = self.engines.choose(RevisedSimplex(relaxation), task.watch.tick)
            self.tree = BranchAndDive(task, engine)
            self.free = free
        return (yield from self.tree.steps())
