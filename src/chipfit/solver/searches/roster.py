"""The six searches: the chips that each suits, and how it starts."""

from __future__ import annotations

from itertools import count
from math import inf
from typing import TYPE_CHECKING

from chipfit.solver.bitsets import bitset, union
from chipfit.solver.bounds import Bound, Searching
from chipfit.solver.flow.layout import Flow
from chipfit.solver.searches.turns import Search, largeness
from chipfit.solver.task import Task
from chipfit.solver.tuning import (
    BATCH_QUOTA,
    EVEN_BRANCHES,
    EVEN_DOUBLINGS,
    EVEN_OVERLAP,
    EVEN_PICKS,
    EVEN_WIDTH,
    FLOW_WORK_PER_LINE,
    LEAST_QUOTA,
    LISTING_WORK_PER_PICK,
    MOST_FRESH_LINES,
    MOST_QUOTA,
    PICK_PATIENCE,
    ROOT_QUOTA,
    SHORT_PATIENCE,
    STEEPNESS,
    TREE_PATIENCE,
)

if TYPE_CHECKING:
    from chipfit.solver.heuristics.tries import Tries
    from chipfit.solver.lp.branching import BranchAndBound
    from chipfit.solver.lp.counts.cutting import BranchAndCut
    from chipfit.solver.supply.gain_bound import GainBound


class CountSearch(Search):
    """It suits any chip whose grid hardly matters, and above all tall ones. It never gives up."""

    name = "counts"
    patience = SHORT_PATIENCE
    tree: BranchAndCut | None = None

    def guess(self) -> float:
        """Its root is short, and settles many chips."""
        return MOST_QUOTA

    def floor(self) -> float:
        """It is the best bet on a chip that has proved to be hard."""
        return BATCH_QUOTA if self.tree and self.tree.has_batch else 1

    def steps(self) -> Searching:
        from chipfit.solver.lp.counts.cutting import BranchAndCut

        self.tree = self.tree or BranchAndCut(self.task)
        return (yield from self.tree.steps())


class SlotSearch(Search):
    """It suits any chip whose relaxation is tight, on any grid. It never gives up."""

    name = "slots"
    patience = TREE_PATIENCE
    tree: BranchAndBound | None = None
    free: set[int] | None = None  # the lines that its relaxation leaves out

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.grid_weight = _grid_weight(task)

    def guess(self) -> float:
        """Where it suits, a few branches end the search."""
        branches = self.tree.branches if self.tree else 0
        return min(
            self.grid_weight, self.grid_weight**2, EVEN_BRANCHES / branches if branches else inf
        )

    def floor(self) -> float:
        """The grid can matter whatever its looks. The root finds that out, at a bounded cost."""
        return LEAST_QUOTA if self.tree and not self.tree.is_at_root else ROOT_QUOTA

    def steps(self) -> Searching:
        from chipfit.solver.lp.branching import BranchAndBound
        from chipfit.solver.lp.slots.relaxation import SlotRelaxation, free_lines
        from chipfit.solver.lp.slots.simplex import RevisedSimplex

        task = self.task
        free = free_lines(task.flow.rules, task.caps)
        if not self.tree or free != self.free:
            relaxation = SlotRelaxation(task.flow, task.caps, task.buses, free)
            self.tree, self.free = BranchAndBound(task, RevisedSimplex(relaxation)), free
        return (yield from self.tree.steps())


class PickSearch(Search):
    """It gives up at once unless picks decide the task."""

    patience = PICK_PATIENCE
    restarts = False

    def steps(self) -> Searching:
        if not self.task.feeders().lack_room():
            return None
        yield LISTING_WORK_PER_PICK * self.task.feeders().pick_count  # it cannot pause
        return (yield from self.steps_over_picks())

    def steps_over_picks(self) -> Searching:
        """The rest of `steps`, once the listing is paid for."""
        raise NotImplementedError


class GreedySearch(Search):
    """It makes one layout for each set of caps. On many large chips that one reaches the bound."""

    name = "greedy"
    patience = TREE_PATIENCE
    restarts = False
    opens = True

    def guess(self) -> float:
        return 1

    def steps(self) -> Searching:
        task, feeders = self.task, self.task.feeders()
        if feeders.lack_room():
            pick_work = LISTING_WORK_PER_PICK + len(feeders.rows)  # it looks at every feeder
            yield pick_work * feeders.room(feeders.rows) + FLOW_WORK_PER_LINE * len(task.caps)
            from chipfit.solver.heuristics.greedy import Greedy

            flow = Flow(task.flow.rules, task.watch.tick)  # the slots start from the shared one
            flow.lay(task.flow.arcs)
            task.counts = Greedy(feeders).choose()
            flow.fit(task.counts, task.caps)
            task.gap.offer(flow)
        return None


class TableSearch(PickSearch):
    """It suits picks that are few, or fall into blocks."""

    name = "tables"
    gain_bound: GainBound | None = None

    def guess(self) -> float:
        if not self.task.feeders().are_few():
            return 0
        doublings = self.task.shortage().doublings() * self.task.feeders().mean_need()
        return 2 ** ((EVEN_DOUBLINGS - doublings) / 2)

    def steps_over_picks(self) -> Searching:
        from chipfit.solver.supply.gain_bound import GainBound

        self.gain_bound = self.gain_bound or GainBound(self.task.gap, self.task.watch)
        return (yield from self.gain_bound.steps(self.task.shortage()))

    def recall(self, caps: list[int]) -> Bound | None:
        return self.gain_bound.under(caps) if self.gain_bound else None


class SweepSearch(PickSearch):
    """It suits few picks and small needs."""

    name = "sweep"

    def guess(self) -> float:
        feeders = self.task.feeders()
        if not feeders.lack_room():
            return 0
        guess: float = (EVEN_PICKS / feeders.pick_count / feeders.mean_need()) ** STEEPNESS
        return min(guess, MOST_QUOTA)

    def steps_over_picks(self) -> Searching:
        from chipfit.solver.lanes.sweep import Sweep

        return (yield from Sweep(self.task.shortage(), self.task.gap, self.task.watch).steps())


class SwapSearch(PickSearch):
    """It suits chips whose bound is right long before a tree finds a layout that reaches it."""

    name = "swaps"
    patience = SHORT_PATIENCE
    tries: tuple[Tries, Tries] | None = None

    def guess(self) -> float:
        return 1

    def floor(self) -> float:
        """No tree will soon close a wide gap, or find a first layout on a large chip."""
        gap = self.task.gap
        if gap.filled:
            return min(max((gap.bound - gap.least) / EVEN_WIDTH, LEAST_QUOTA), MOST_QUOTA)
        return min(LEAST_QUOTA * largeness(len(self.task.caps)), MOST_QUOTA)

    def steps_over_picks(self) -> Searching:
        from chipfit.solver.heuristics.tries import Tries

        gap = self.task.gap
        counts = self.task.counts if len(self.task.caps) > MOST_FRESH_LINES else gap.rules.old
        at_the_bound, below = self.tries = self.tries or (Tries(gap, counts), Tries(gap, counts))
        for effort in count(1):
            reached = yield from at_the_bound.try_for(self.task.shortage(), effort)
            if not gap.is_open():
                break
            # The narrower the gap, the less there is to gain below the bound.
            if effort % (1 + EVEN_WIDTH // (gap.bound - gap.least + 1)) == 0:
                yield from below.descend(self.task.shortage(), reached, effort)
        return None


def _grid_weight(task: Task) -> float:
    """It grows with the unlike rows that can fill each listed column, and with the chip's size."""
    listed = bitset(set().union(*task.buses.values()))
    patterns = {slots & listed for slots in task.flow.open[: task.flow.size]}
    overlap = sum(map(int.bit_count, patterns)) / max(union(patterns).bit_count(), 1)
    lines = len(task.buses) + listed.bit_count()
    return max(1 + overlap - EVEN_OVERLAP, 0) ** STEEPNESS * largeness(lines)


# Of equal claims to a turn, the earlier one wins.
SEARCHES: list[type[Search]] = [
    CountSearch,
    TableSearch,
    SweepSearch,
    SlotSearch,
    SwapSearch,
    GreedySearch,
]
