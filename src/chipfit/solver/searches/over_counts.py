"""The search that branches and cuts by the relaxation over counts."""

from __future__ import annotations

from chipfit.solver.searches.search import Search, Task
from chipfit.solver.tuning import (
    BOGGED_PART,
    COUNTS_ROOT_WEIGHT,
    MANY_BOTTLENECKS,
    MOST_SHARE,
    UNDERDOG_SHARE,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.lp.counts.cutting import BranchAndCut
    from chipfit.solver.searches.search import Steps


class CountSearch(Search):
    """It suits any chip whose grid hardly matters, and above all tall ones. It never gives up."""

    name = "counts"

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.tree: BranchAndCut | None = None

    def share(self) -> float:
        """Its root settles many chips. It is a poorer bet where the grid matters."""
        share = 1.0
        if not self.tree or self.tree.is_at_root:
            share = COUNTS_ROOT_WEIGHT / (1 + self.task.grid_weight())
            share = min(max(share, UNDERDOG_SHARE), MOST_SHARE)
        return share * BOGGED_PART if self.task.bottlenecks > MANY_BOTTLENECKS else share

    def steps(self) -> Steps:
        yield from self.prepay(len(self.task.buses) ** 2)  # about the first tableau
        from chipfit.solver.lp.counts.cutting import BranchAndCut

        self.tree = self.tree or BranchAndCut(self.task)
        return (yield from self.tree.steps())
