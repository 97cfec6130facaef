"""What every search is asked."""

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
    """Reach the gap's bound with a layout under `caps` that obeys `buses`, or prove a lower one.

    The searches share the flow, so none may count on its state from one step to the next.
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
        self.greedy_counts = flow.rules.old  # after the greedy's picks, once it has made any
        self.last_feeders: Feeders | None = None
        self.last_multicover: MultiCover | None = None

    def tighten(self, caps: list[int], buses: Buses) -> None:
        assert all(map(int.__le__, caps, self.caps)), "what is learnt holds only while caps fall"
        self.caps = caps
        self.buses = buses

    def feeders(self) -> Feeders:
        if not (self.last_feeders and self.last_feeders.caps is self.caps):
            self.last_feeders = Feeders(self.flow, self.caps, self.buses)
        return self.last_feeders

    def multicover(self) -> MultiCover:
        """The task as picks. That is costly, so it is worked out on demand."""
        from chipfit.solver.multicover.problem import MultiCover

        if not (self.last_multicover and self.last_multicover.feeders is self.feeders()):
            self.last_multicover = MultiCover(self.feeders(), self.last_multicover)
        return self.last_multicover
