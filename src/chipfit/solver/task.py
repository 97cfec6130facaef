"""What every search is asked."""

from __future__ import annotations

from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.rules import Buses
from chipfit.solver.watch import Watch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from chipfit.solver.bounds import Bound

    Steps = Generator[int, None, Bound | None]  # it yields its work as it goes


class Task:
    """Reach the gap's bound with a layout under `caps` that obeys `buses`, or prove a lower one.

    The searches share the flow, so none may count on its state from one step to the next.
    """

    def __init__(self, flow: Flow, gap: Gap, watch: Watch, caps: list[int], buses: Buses) -> None:
        self.flow = flow
        self.gap = gap
        self.watch = watch
        self.caps = caps
        self.buses = buses

    def tighten(self, caps: list[int], buses: Buses) -> None:
        assert all(map(int.__le__, caps, self.caps)), "what is learnt holds only while caps fall"
        self.caps = caps
        self.buses = buses
