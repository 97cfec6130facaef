"""The task that the descent gives to the portfolio, and the state that its searches share."""

from __future__ import annotations

from typing import TYPE_CHECKING

from chipfit.solver.accelerator import Accelerators
from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.monitor import Monitor
from chipfit.solver.multicover.feeders import Feeders
from chipfit.solver.rules import Buses

if TYPE_CHECKING:
    from chipfit.solver.multicover.problem import MultiCover


class Task:
    """The problem that every search works on: reach the upper bound, or prove that it is too high.

    A layout that reaches the bound must lie under `caps` and obey `buses`.

    Attributes:
        flow: A working layout. All searches use it, so none may rely on its state from one step
            to the next.
        gap: The incumbent and the upper bound.
        caps: The most that each line can hold at the upper bound.
        buses: The buses that a layout under the caps could break.
        greedy_counts: The columns' counts that the greedy search last chose, by line. Until it has
            run, they are the counts of the old components.
        last_feeders: The cached result of `feeders`, which may belong to earlier caps.
        last_multicover: The cached result of `multicover`, which may belong to earlier caps.
    """

    def __init__(
        self,
        flow: Flow,
        gap: Gap,
        monitor: Monitor,
        accelerators: Accelerators,
        caps: list[int],
        buses: Buses,
    ) -> None:
        self.flow = flow
        self.gap = gap
        self.monitor = monitor
        self.accelerators = accelerators
        self.caps = caps
        self.buses = buses
        self.greedy_counts = flow.rules.old
        self.last_feeders: Feeders | None = None
        self.last_multicover: MultiCover | None = None

    def tighten(self, caps: list[int], buses: Buses) -> None:
        """Replace the caps and buses with those of a lower upper bound."""
        assert all(map(int.__le__, caps, self.caps)), "what is learnt holds only while caps fall"
        self.caps = caps
        self.buses = buses

    def feeders(self) -> Feeders:
        """Return the rows that decide which listed columns are filled, under the present caps."""
        if not (self.last_feeders and self.last_feeders.caps is self.caps):
            self.last_feeders = Feeders(self.flow, self.caps, self.buses)
        return self.last_feeders

    def multicover(self) -> MultiCover:
        """Return the task as a multi-cover problem, which is built on demand as it is costly."""
        from chipfit.solver.multicover.problem import MultiCover

        if not (self.last_multicover and self.last_multicover.feeders is self.feeders()):
            self.last_multicover = MultiCover(self.feeders(), self.last_multicover)
        return self.last_multicover
