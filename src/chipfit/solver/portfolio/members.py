"""The six searches: the chips that each suits, and how it starts."""

from __future__ import annotations

from itertools import count
from math import inf
from typing import TYPE_CHECKING

from chipfit.solver.bitsets import bitset, union
from chipfit.solver.bounds import Bound, SearchSteps
from chipfit.solver.flow.layout import Flow
from chipfit.solver.portfolio.scheduler import Search, node_cost_factor
from chipfit.solver.task import Task
from chipfit.solver.tuning import (
    BATCH_TIME_SHARE,
    BRANCHES_BREAK_EVEN,
    DOUBLINGS_BREAK_EVEN,
    FLOW_WORK_PER_LINE,
    GAP_BREAK_EVEN,
    LISTING_WORK_PER_PICK,
    MAX_LINES_FOR_COLD_START,
    MAX_TIME_SHARE,
    MIN_TIME_SHARE,
    MULTICOVER_HALF_LIFE,
    OVERLAP_BREAK_EVEN,
    PICKS_BREAK_EVEN,
    SHORT_HALF_LIFE,
    SLOT_ROOT_TIME_SHARE,
    SUITABILITY_EXPONENT,
    TREE_HALF_LIFE,
)

if TYPE_CHECKING:
    from chipfit.solver.lp.branch_and_bound import BranchAndBound
    from chipfit.solver.lp.counts.branch_and_cut import BranchAndCut
    from chipfit.solver.multicover.table_bound import TableBound
    from chipfit.solver.multicover.tabu.restarts import TabuRestarts


class CountSearch(Search):
    """It suits any chip whose grid hardly matters, and above all tall ones. It never gives up."""

    name = "counts"
    half_life = SHORT_HALF_LIFE
    tree: BranchAndCut | None = None

    def suitability(self) -> float:
        """Its root is short, and settles many chips."""
        return MAX_TIME_SHARE

    def min_time_share(self) -> float:
        """It is the best bet on a chip that has proved to be hard."""
        return BATCH_TIME_SHARE if self.tree and self.tree.has_batch else 1

    def steps(self) -> SearchSteps:
        from chipfit.solver.lp.counts.branch_and_cut import BranchAndCut

        self.tree = self.tree or BranchAndCut(self.task)
        return (yield from self.tree.steps())


class SlotSearch(Search):
    """It suits any chip whose relaxation is tight, on any grid. It never gives up."""

    name = "slots"
    half_life = TREE_HALF_LIFE
    tree: BranchAndBound | None = None
    free: set[int] | None = None  # the lines that its relaxation leaves out

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.grid_weight = _grid_weight(task)

    def suitability(self) -> float:
        """Where it suits, a few branches end the search."""
        branches = self.tree.branches if self.tree else 0
        return min(
            self.grid_weight,
            self.grid_weight**2,
            BRANCHES_BREAK_EVEN / branches if branches else inf,
        )

    def min_time_share(self) -> float:
        """The grid can matter whatever its looks. The root finds that out, at a bounded cost."""
        return MIN_TIME_SHARE if self.tree and not self.tree.is_at_root else SLOT_ROOT_TIME_SHARE

    def steps(self) -> SearchSteps:
        from chipfit.solver.lp.branch_and_bound import BranchAndBound
        from chipfit.solver.lp.slots.relaxation import SlotRelaxation, free_lines
        from chipfit.solver.lp.slots.simplex import RevisedSimplex

        task = self.task
        free = free_lines(task.flow.rules, task.caps)
        if not self.tree or free != self.free:
            relaxation = SlotRelaxation(task.flow, task.caps, task.buses, free)
            self.tree, self.free = BranchAndBound(task, RevisedSimplex(relaxation)), free
        return (yield from self.tree.steps())


class MultiCoverSearch(Search):
    """It gives up at once unless picks decide the task."""

    half_life = MULTICOVER_HALF_LIFE
    restarts = False

    def steps(self) -> SearchSteps:
        if not self.task.feeders().lack_room():
            return None
        yield LISTING_WORK_PER_PICK * self.task.feeders().pick_count  # it cannot pause
        return (yield from self.steps_over_picks())

    def steps_over_picks(self) -> SearchSteps:
        """The rest of `steps`, once the listing is paid for."""
        raise NotImplementedError


class GreedySearch(Search):
    """It makes one layout for each set of caps. On many large chips that one reaches the bound."""

    name = "greedy"
    half_life = TREE_HALF_LIFE
    restarts = False
    finds_first_layout = True

    def suitability(self) -> float:
        return 1

    def steps(self) -> SearchSteps:
        task, feeders = self.task, self.task.feeders()
        if feeders.lack_room():
            pick_work = LISTING_WORK_PER_PICK + len(feeders.rows)  # it looks at every feeder
            yield pick_work * feeders.room(feeders.rows) + FLOW_WORK_PER_LINE * len(task.caps)
            from chipfit.solver.multicover.greedy import Greedy

            flow = Flow(task.flow.rules, task.monitor.tick)  # the slots start from the shared one
            flow.load_layout(task.flow.arcs)
            task.greedy_counts = Greedy(feeders).choose()
            flow.complete(task.greedy_counts, task.caps)
            task.gap.offer(flow)
        return None


class TableSearch(MultiCoverSearch):
    """It suits picks that are few, or fall into blocks."""

    name = "tables"
    table_bound: TableBound | None = None

    def suitability(self) -> float:
        if not self.task.feeders().have_few_picks():
            return 0
        doublings = self.task.multicover().doublings() * self.task.feeders().mean_need()
        return 2 ** ((DOUBLINGS_BREAK_EVEN - doublings) / 2)

    def steps_over_picks(self) -> SearchSteps:
        from chipfit.solver.multicover.table_bound import TableBound

        self.table_bound = self.table_bound or TableBound(self.task.gap, self.task.monitor)
        return (yield from self.table_bound.steps(self.task.multicover()))

    def recall(self, caps: list[int]) -> Bound | None:
        return self.table_bound.under(caps) if self.table_bound else None


class BitSlicedSearch(MultiCoverSearch):
    """It suits few picks and small needs."""

    name = "sweep"

    def suitability(self) -> float:
        feeders = self.task.feeders()
        if not feeders.lack_room():
            return 0
        guess: float = (
            PICKS_BREAK_EVEN / feeders.pick_count / feeders.mean_need()
        ) ** SUITABILITY_EXPONENT
        return min(guess, MAX_TIME_SHARE)

    def steps_over_picks(self) -> SearchSteps:
        from chipfit.solver.multicover.bitsliced.search import BitSlicedTree

        return (
            yield from BitSlicedTree(
                self.task.multicover(), self.task.gap, self.task.monitor
            ).steps()
        )


class TabuSearch(MultiCoverSearch):
    """It suits chips whose bound is right long before a tree finds a layout that reaches it."""

    name = "swaps"
    half_life = SHORT_HALF_LIFE
    tries: tuple[TabuRestarts, TabuRestarts] | None = None

    def suitability(self) -> float:
        return 1

    def min_time_share(self) -> float:
        """No tree will soon close a wide gap, or find a first layout on a large chip."""
        gap = self.task.gap
        if gap.incumbent:
            return min(
                max((gap.upper_bound - gap.cutoff) / GAP_BREAK_EVEN, MIN_TIME_SHARE), MAX_TIME_SHARE
            )
        return min(MIN_TIME_SHARE * node_cost_factor(len(self.task.caps)), MAX_TIME_SHARE)

    def steps_over_picks(self) -> SearchSteps:
        from chipfit.solver.multicover.tabu.restarts import TabuRestarts

        gap = self.task.gap
        counts = (
            self.task.greedy_counts
            if len(self.task.caps) > MAX_LINES_FOR_COLD_START
            else gap.rules.old
        )
        at_the_bound, below = self.tries = self.tries or (
            TabuRestarts(gap, counts),
            TabuRestarts(gap, counts),
        )
        for effort in count(1):
            reached = yield from at_the_bound.try_for(self.task.multicover(), effort)
            if not gap.is_open():
                break
            # The narrower the gap, the less there is to gain below the bound.
            if effort % (1 + GAP_BREAK_EVEN // (gap.upper_bound - gap.cutoff + 1)) == 0:
                yield from below.descend(self.task.multicover(), reached, effort)
        return None


def _grid_weight(task: Task) -> float:
    """It grows with the unlike rows that can fill each listed column, and with the chip's size."""
    listed = bitset(set().union(*task.buses.values()))
    patterns = {slots & listed for slots in task.flow.open[: task.flow.size]}
    overlap = sum(map(int.bit_count, patterns)) / max(union(patterns).bit_count(), 1)
    lines = len(task.buses) + listed.bit_count()
    return max(1 + overlap - OVERLAP_BREAK_EVEN, 0) ** SUITABILITY_EXPONENT * node_cost_factor(
        lines
    )


# Of equal claims to a turn, the earlier one wins.
SEARCHES: list[type[Search]] = [
    CountSearch,
    TableSearch,
    BitSlicedSearch,
    SlotSearch,
    TabuSearch,
    GreedySearch,
]
