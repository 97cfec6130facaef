"""What every search is asked, and the shape that they all have."""

from __future__ import annotations

from chipfit.solver.flow.layout import Flow
from chipfit.solver.flow.network import bitset, union
from chipfit.solver.gap import Gap
from chipfit.solver.rules import Buses
from chipfit.solver.supply.feeders import Feeders
from chipfit.solver.tuning import EVEN_BOTTLENECKS, EVEN_LINES, EVEN_OVERLAP, LOADING_WORK
from chipfit.solver.watch import Watch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from chipfit.solver.lp.engine import EngineMaker
    from chipfit.solver.supply.shortage import Shortage

    Steps = Generator[int, None, int | None]


class Task:
    """Reach the gap's bound with a layout under `caps` that obeys `buses`, or prove a lower one.

    The searches share the flow, so none may count on its state from one step to the next.
    """

    caps: list[int]
    buses: Buses
    feeders: Feeders

    def __init__(self, flow: Flow, gap: Gap, watch: Watch, make_engine: EngineMaker) -> None:
        self.flow = flow
        self.gap = gap
        self.watch = watch
        self.make_engine = make_engine
        self.caps = []
        self.last_shortage: Shortage | None = None
        self.intricacy = 0.0  # of the grid, as it looks
        self.bottlenecks = 0  # that have been learnt

    def tighten(self, caps: list[int], buses: Buses) -> None:
        assert all(map(int.__le__, caps, self.caps)), "what is learnt holds only while caps fall"
        if not self.caps:
            self.intricacy = _intricacy(self.flow, buses)
        self.caps = caps
        self.buses = buses
        self.feeders = Feeders(self.flow, caps, buses)

    def grid_weight(self) -> float:
        """How much the grid matters, by its looks and by how many bottlenecks it has had."""
        return self.intricacy + (self.bottlenecks / EVEN_BOTTLENECKS) ** 3

    def shortage(self) -> Shortage:
        """The task as picks. That is costly, so it is worked out on demand."""
        from chipfit.solver.supply.shortage import Shortage

        if not (self.last_shortage and self.last_shortage.feeders is self.feeders):
            self.last_shortage = Shortage(self.feeders, self.last_shortage)
        return self.last_shortage


class Search:
    """One way to do the task. It loads its machinery only when it first gets a turn."""

    name = ""
    restarts = True  # for each new bound; otherwise it goes on until the caps change

    def __init__(self, task: Task) -> None:
        self.task = task
        self.has_paid = False

    def share(self) -> float:
        """A guess at the part of the time that it deserves now. The highest guess goes first."""
        raise NotImplementedError

    def steps(self) -> Steps:
        """Yields its work as it goes, and offers its layouts to the gap.

        It returns a bound on the total under the caps, or None if it gives up. That bound is true
        however long it is run, and it may be dropped after any step.
        """
        raise NotImplementedError

    def recall(self, caps: list[int]) -> int:
        """A bound under lower caps that its earlier work gives for free, or else the gap's."""
        return self.task.gap.bound

    def prepay(self, work: int) -> Generator[int, None, None]:
        """Loading and setting up cannot pause, so the search waits for that much time first."""
        if not self.has_paid:
            self.has_paid = True
            yield LOADING_WORK + work


def _intricacy(flow: Flow, buses: Buses) -> float:
    """It grows with the unlike rows that can fill each listed column, and with the chip's size."""
    listed = bitset(set().union(*buses.values()))
    patterns = {slots & listed for slots in flow.open[: flow.size]}
    overlap = sum(map(int.bit_count, patterns)) / max(union(patterns).bit_count(), 1)
    lines = len(buses) + listed.bit_count()
    return max(1 + overlap - EVEN_OVERLAP, 0) ** 3 * max(lines / EVEN_LINES, 1) ** 2
