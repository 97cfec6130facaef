"""What the searches' guesses go by, worked out once for all of them."""

from __future__ import annotations

from chipfit.solver.flow.network import bitset, union
from chipfit.solver.supply.feeders import Feeders
from chipfit.solver.task import Task
from chipfit.solver.tuning import EVEN_LINES, EVEN_OVERLAP, STEEPNESS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.supply.shortage import Shortage


class Survey:
    """Of a task under its present caps. `grid_weight` is how much the grid seems to matter."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.grid_weight = _grid_weight(task)
        self.last_feeders: Feeders | None = None
        self.last_shortage: Shortage | None = None

    def feeders(self) -> Feeders:
        task = self.task
        if not (self.last_feeders and self.last_feeders.caps is task.caps):
            self.last_feeders = Feeders(task.flow, task.caps, task.buses)
        return self.last_feeders

    def shortage(self) -> Shortage:
        """The task as picks. That is costly, so it is worked out on demand."""
        from chipfit.solver.supply.shortage import Shortage

        if not (self.last_shortage and self.last_shortage.feeders is self.feeders()):
            self.last_shortage = Shortage(self.feeders(), self.last_shortage)
        return self.last_shortage


def _grid_weight(task: Task) -> float:
    """It grows with the unlike rows that can fill each listed column, and with the chip's size."""
    listed = bitset(set().union(*task.buses.values()))
    patterns = {slots & listed for slots in task.flow.open[: task.flow.size]}
    overlap = sum(map(int.bit_count, patterns)) / max(union(patterns).bit_count(), 1)
    lines = len(task.buses) + listed.bit_count()
    return max(1 + overlap - EVEN_OVERLAP, 0) ** STEEPNESS * max(lines / EVEN_LINES, 1) ** 2
