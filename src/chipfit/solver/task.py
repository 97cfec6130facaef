"""The task that the solver's outer loop gives to its searches, and the state that they share.

Lists by line have the chip's N rows first, then its N columns.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from chipfit.solver.accelerator import Accelerators
from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.monitor import Monitor
from chipfit.solver.multicover.feeders import Feeders
from chipfit.solver.rules import Buses

if TYPE_CHECKING:
    from chipfit.solver.multicover.blocks import Blocks
    from chipfit.solver.multicover.problem import MultiCover


class Task:
    """The problem that every search works on: reach the upper bound, or prove that it is too high.

    A layout that reaches the bound must lie under `caps` and obey `buses`.

    Attributes:
        flow: A working layout. All searches use it, so none may expect it to be unchanged after a
            `yield`.
        gap: The incumbent and the upper bound on the total number of components.
        caps: The most that each line can hold at the upper bound.
        buses: The listed columns, by row, of each bus that a layout under the caps could break. A
            bus limits its row to what those columns hold together.
        greedy_counts: The number of components that the greedy search last chose for each column,
            by line. Until it has run, they are the numbers that the chip starts with.
        rounded_counts: The same for a linear relaxation's rounded solution. The tabu search takes
            it as its next start, and sets it to None.
        first_blocks: The cached result of `blocks`.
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
        self.rounded_counts: list[int] | None = None
        self.first_blocks: Blocks | None = None
        self.last_feeders: Feeders | None = None
        self.last_multicover: MultiCover | None = None

    def tighten(self, caps: list[int], buses: Buses) -> None:
        """Replace the caps and buses with those of a smaller upper bound."""
        assert all(map(int.__le__, caps, self.caps)), "what is learnt holds only while caps fall"
        self.caps = caps
        self.buses = buses

    def feeders(self) -> Feeders:
        """Return the rows that decide which listed columns are filled, under the present caps."""
        if not (self.last_feeders and self.last_feeders.caps is self.caps):
            self.last_feeders = Feeders(self.flow, self.caps, self.buses)
        return self.last_feeders

    def multicover(self) -> MultiCover:
        """Return the task as the problem of which listed columns to fill, built on first use."""
        from chipfit.solver.multicover.problem import MultiCover

        if not (self.last_multicover and self.last_multicover.feeders is self.feeders()):
            self.last_multicover = MultiCover(self.feeders(), self.last_multicover)
        return self.last_multicover

    def blocks(self) -> Blocks:
        """Return the blocks that the buses form. They are found once, under the first caps."""
        from chipfit.solver.multicover.blocks import Blocks

        self.first_blocks = self.first_blocks or Blocks(self.feeders())
        return self.first_blocks
