"""The search that branches and cuts by the relaxation over counts."""

from __future__ import annotations

from chipfit.solver.searches.search import Search
from chipfit.solver.tuning import (
    BOGGED_ROOT_SHARE,
    COUNTS_ROOT_WEIGHT,
    MANY_BOTTLENECKS,
    MOST_SHARE,
    UNDERDOG_SHARE,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.lp.counts.cutting import BranchAndCut
    from chipfit.solver.task import Steps


class CountSearch(Search):
    """It suits any chip whose grid hardly matters, and above all tall ones. It never gives up."""

    name = "counts"
    tree: BranchAndCut | None = None

    def share(self) -> float:
        """Its root settles many chips. It is a poorer bet where the grid matters."""
        if tree := self.tree:
            if tree.waiting or not tree.is_at_root:
                return 1
            if len(tree.bottlenecks.learnt) > MANY_BOTTLENECKS * len(tree.relaxation.counts):
                return BOGGED_ROOT_SHARE
        share = COUNTS_ROOT_WEIGHT / (1 + self.survey.grid_weight)
        return min(max(share, UNDERDOG_SHARE), MOST_SHARE)

    def steps(self) -> Steps:
        from chipfit.solver.lp.counts.cutting import BranchAndCut

        self.tree = self.tree or BranchAndCut(self.task, self.engines)
        return (yield from self.tree.steps())
