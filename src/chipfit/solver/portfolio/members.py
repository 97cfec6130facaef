"""The seven searches of the portfolio: which chips each one suits, and how it is started.

A row may hold at most its supply, which is the number of components in the columns that it lists.
Each line (row or column) also has a cap on its count of components.

Three searches branch on a linear relaxation, and their algorithms are in `lp/`. The other four work
on the multi-cover problem in `multicover/`. In it, a few rows (the feeders) have too little room
under their caps to fill all listed columns. The problem is to choose which columns get one more
component (a pick). A row's need is the supply that it still lacks to reach its cap.

Each class overrides the methods of `Search`. `steps` runs the search and yields its work, in units
of about a microsecond. After every turn the scheduler gives the search the weight, or time share,

    max(suitability() / (1 + work so far / half_life), min_time_share())

where 1 is neutral. A `*_BREAK_EVEN` constant is the value of some measure at which a weight is 1.
`task.gap` holds the incumbent, the upper bound, and the cutoff: the least total that would be a
new incumbent.
"""

from __future__ import annotations

from collections.abc import Generator
from itertools import count
from math import inf
from typing import TYPE_CHECKING

from chipfit.solver.bitsets import bitset, union
from chipfit.solver.bounds import Bound, SearchSteps
from chipfit.solver.flow.layout import Flow
from chipfit.solver.portfolio.search import Search, node_cost_factor
from chipfit.solver.task import Task
from chipfit.solver.tuning import (
    BATCH_TIME_SHARE,
    BRANCHES_BREAK_EVEN,
    CUT_TIME_SHARE,
    DOUBLINGS_BREAK_EVEN,
    FLOW_WORK_PER_LINE,
    GAP_BREAK_EVEN,
    LISTING_WORK_PER_PICK,
    MAX_LINES_FOR_COLD_START,
    MAX_SMALL_LINES,
    MAX_TABLEAU_ENTRIES,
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
    from chipfit.solver.lp.cuts.tree import CuttingPlaneTree
    from chipfit.solver.multicover.table_bound import TableBound
    from chipfit.solver.multicover.tabu.restarts import TabuRestarts


class CountSearch(Search):
    """Branch and cut on the lines' counts. This search never gives up.

    It suits any chip whose grid hardly matters, and above all one whose columns hold many
    components and whose rows need much supply.
    """

    name = "counts"
    half_life = SHORT_HALF_LIFE
    tree: BranchAndCut | None = None

    def suitability(self) -> float:
        """Return the maximum, because the root node is quick and settles many chips.

        What the cutting-plane search takes is subtracted, since that does the same work.
        """
        return MAX_TIME_SHARE - _cut_suitability(self.task)

    def min_time_share(self) -> float:
        """Return a high minimum, because this search does best on chips that prove to be hard."""
        return BATCH_TIME_SHARE if self.tree and self.tree.has_batch else 1

    def steps(self) -> SearchSteps:
        """Run branch and cut, keeping the constraints learnt under earlier upper bounds."""
        from chipfit.solver.lp.counts.branch_and_cut import BranchAndCut
        from chipfit.solver.lp.counts.relaxation import CountRelaxation
        from chipfit.solver.lp.counts.simplex import TableauSimplex

        task = self.task
        if not self.tree:
            relaxation = CountRelaxation(task.flow.rules, task.caps, task.buses)
            self.tree = BranchAndCut(task, TableauSimplex(relaxation))
        return (yield from self.tree.steps())


class CutSearch(Search):
    """Branch and cut with many rounds of sparse cuts, for large chips. It needs HiGHS.

    It suits chips whose lists fall into many blocks. A block is a small group of rows and
    columns that no bus joins to the rest. The search gives up only if HiGHS fails.
    """

    name = "cuts"
    half_life = SHORT_HALF_LIFE
    tree: CuttingPlaneTree | None = None

    @staticmethod
    def is_applicable(task: Task) -> bool:
        is_large = len(task.caps) > MAX_SMALL_LINES
        return is_large and "highspy" in task.accelerators and bool(task.blocks().lines)

    def suitability(self) -> float:
        return _cut_suitability(self.task)

    def min_time_share(self) -> float:
        """Return a minimum that grows with the part of the chip in blocks, once there are cuts."""
        has_cuts = self.tree and self.tree.cuts_made
        return max(
            CUT_TIME_SHARE * self.task.blocks().part_of_buses if has_cuts else 0, MIN_TIME_SHARE
        )

    def steps(self) -> SearchSteps:
        from chipfit.solver.lp.engine import EngineError

        highs = self.task.accelerators["highspy"]
        self.tree = self.tree or (yield from self._start_tree())
        if highs.has_failed or not self.tree:
            return None
        try:
            return (yield from self.tree.steps())
        except EngineError as error:
            highs.give_up(error)
            return None

    def _start_tree(self) -> Generator[int, None, CuttingPlaneTree | None]:
        """Load HiGHS and return the tree, or return None if HiGHS cannot be used."""
        from chipfit.solver.lp.cuts.relaxation import ExtendedRelaxation

        task = self.task
        highs = task.accelerators["highspy"]
        engine = yield from highs.start(ExtendedRelaxation(task), task.monitor.tick)
        if not engine:
            return None
        from chipfit.solver.lp.cuts.tree import CuttingPlaneTree

        return CuttingPlaneTree(task, engine)


class SlotSearch(Search):
    """Branch and bound with a variable for each slot. This search never gives up.

    It suits any chip whose relaxation is tight, whatever the shape of the grid.

    Attributes:
        grid_weight: An estimate of how much the positions of the open slots matter.
        free_lines: The lines that need no equation in the relaxation, because no cap or bus
            restricts them. If new caps change them, the relaxation is built again.
    """

    name = "slots"
    half_life = TREE_HALF_LIFE
    tree: BranchAndBound | None = None
    free_lines: set[int] | None = None

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.grid_weight = _grid_weight(task)

    def suitability(self) -> float:
        """Return the grid's weight, squared if it is below 1, and less after many branches.

        Squaring lowers a weight below 1 further. A chip that suits this search needs few branches.
        """
        branches = self.tree.branches if self.tree else 0
        limit = BRANCHES_BREAK_EVEN / branches if branches else inf
        return min(self.grid_weight, self.grid_weight**2, limit)

    def min_time_share(self) -> float:
        """Return a higher minimum until the root node is solved.

        The grid can matter even where its weight is low. One LP solve shows whether it does.
        """
        return MIN_TIME_SHARE if self.tree and not self.tree.is_at_root else SLOT_ROOT_TIME_SHARE

    def steps(self) -> SearchSteps:
        """Run branch and bound, on the last relaxation if it still has the right lines."""
        from chipfit.solver.lp.branch_and_bound import BranchAndBound
        from chipfit.solver.lp.slots.relaxation import SlotRelaxation, free_lines
        from chipfit.solver.lp.slots.simplex import RevisedSimplex

        task = self.task
        free = free_lines(task.flow.rules, task.caps)
        if not self.tree or free != self.free_lines:
            relaxation = SlotRelaxation(task.flow, task.caps, task.buses, free)
            self.tree = BranchAndBound(task, RevisedSimplex(relaxation))
            self.free_lines = free
        return (yield from self.tree.steps())


class MultiCoverSearch(Search):
    """The base class of the searches that work on the task's multi-cover problem.

    Such a search gives up at once if the feeders have room for every pick, because there is then
    nothing to choose.
    """

    half_life = MULTICOVER_HALF_LIFE
    restarts = False  # The search goes on if the upper bound falls and the caps do not.

    def steps(self) -> SearchSteps:
        """Run `steps_over_picks`, unless there is nothing to choose."""
        if not self.task.feeders().are_short_of_room():
            return None
        # Building the problem cannot be paused, so its work is charged in advance.
        yield LISTING_WORK_PER_PICK * self.task.feeders().pick_count
        return (yield from self.steps_over_picks())

    def steps_over_picks(self) -> SearchSteps:
        """Search the multi-cover problem, yielding and returning as `Search.steps` does."""
        raise NotImplementedError


class GreedySearch(Search):
    """The greedy algorithm for the multi-cover, which makes one layout for each set of caps.

    It proves nothing, but on many large chips its layout reaches the upper bound. It works from the
    feeders alone, so it is no `MultiCoverSearch`: building that problem takes longer.
    """

    name = "greedy"
    half_life = TREE_HALF_LIFE
    restarts = False
    finds_first_layout = True  # The scheduler gives it the very first turn.

    def suitability(self) -> float:
        return 1

    def steps(self) -> SearchSteps:
        """Choose picks greedily, complete them to a layout, and offer it as the incumbent."""
        task = self.task
        feeders = task.feeders()
        if not feeders.are_short_of_room():
            return None
        pick_work = LISTING_WORK_PER_PICK + len(feeders.rows)  # A pick looks at every feeder.
        yield pick_work * feeders.room(feeders.rows) + FLOW_WORK_PER_LINE * len(task.caps)
        from chipfit.solver.multicover.greedy import Greedy

        # Work on a copy, because the search over slots starts from the task's flow.
        flow = Flow(task.flow.rules, task.monitor.tick)
        flow.load_layout(task.flow.arcs)
        task.greedy_counts = Greedy(feeders).choose()
        flow.complete(task.greedy_counts, task.caps)
        task.gap.offer(flow)
        return None


class TableSearch(MultiCoverSearch):
    """Branch and bound on the multi-cover, which tabulates independent blocks separately.

    It suits chips whose picks are few, or fall into blocks that supply no row in common.
    """

    name = "tables"
    table_bound: TableBound | None = None

    def suitability(self) -> float:
        """Return an estimate that halves each time the expected tree grows fourfold."""
        if not self.task.feeders().have_few_picks():
            return 0
        # The estimate is for needs of 1. A greater need weakens the bounds, and deepens the tree.
        doublings = self.task.multicover().estimated_log_nodes() * self.task.feeders().mean_need()
        return 2 ** ((DOUBLINGS_BREAK_EVEN - doublings) / 2)

    def steps_over_picks(self) -> SearchSteps:
        """Tabulate the most need that each number of picks can meet, and return that bound."""
        from chipfit.solver.multicover.table_bound import TableBound

        self.table_bound = self.table_bound or TableBound(self.task.gap, self.task.monitor)
        return (yield from self.table_bound.steps(self.task.multicover()))

    def recall(self, caps: list[int]) -> Bound | None:
        """Return the bound of the last table under `caps`, if that table still applies."""
        return self.table_bound.bound_under(caps) if self.table_bound else None


class BitSlicedSearch(MultiCoverSearch):
    """Bit-sliced branch and bound on the multi-cover, which visits thousands of nodes at once.

    It suits chips with few picks and small needs.
    """

    name = "sweep"

    def suitability(self) -> float:
        """Return an estimate that falls steeply with the number of picks times the mean need."""
        feeders = self.task.feeders()
        if not feeders.are_short_of_room():
            return 0
        ratio = PICKS_BREAK_EVEN / feeders.pick_count / feeders.mean_need()
        return min(ratio**SUITABILITY_EXPONENT, MAX_TIME_SHARE)

    def steps_over_picks(self) -> SearchSteps:
        """Search a new tree, which settles every total that has the present caps."""
        from chipfit.solver.multicover.bitsliced.search import BitSlicedTree

        tree = BitSlicedTree(self.task.multicover(), self.task.gap, self.task.monitor)
        return (yield from tree.steps())


class TabuSearch(MultiCoverSearch):
    """Tabu search on the multi-cover, which finds layouts and proves nothing.

    It suits chips whose upper bound is right long before a tree finds a layout that reaches it.

    Attributes:
        series: Two series of restarts. The first aims at the upper bound. The second looks for a
            legal layout below it, under the caps of lower totals.
    """

    name = "swaps"
    half_life = SHORT_HALF_LIFE
    series: tuple[TabuRestarts, TabuRestarts] | None = None

    def suitability(self) -> float:
        return 1

    def min_time_share(self) -> float:
        """Return a minimum that grows with the gap's width, or with N if there is no incumbent.

        No tree will soon close a wide gap, or find a first layout on a large chip.
        """
        gap = self.task.gap
        if gap.incumbent:
            time_share = max((gap.upper_bound - gap.cutoff) / GAP_BREAK_EVEN, MIN_TIME_SHARE)
        else:
            time_share = MIN_TIME_SHARE * node_cost_factor(len(self.task.caps))
        return min(time_share, MAX_TIME_SHARE)

    def steps_over_picks(self) -> SearchSteps:
        """Make ever longer tabu runs, until the incumbent reaches the upper bound."""
        from chipfit.solver.multicover.tabu.restarts import TabuRestarts

        gap = self.task.gap
        if not self.series:
            # On a large chip the runs start from the greedy picks, and otherwise from none.
            is_large = len(self.task.caps) > MAX_LINES_FOR_COLD_START
            counts = self.task.greedy_counts if is_large else gap.rules.old
            self.series = TabuRestarts(gap, counts), TabuRestarts(gap, counts)
        at_bound, below_bound = self.series
        for effort in count(1):  # A run's number of moves is proportional to `effort`.
            if self.task.rounded_counts:  # The cutting-plane search has left a new start.
                at_bound.counts = self.task.rounded_counts
                self.task.rounded_counts = None
            total = yield from at_bound.search_at_bound(self.task.multicover(), effort)
            if not gap.is_open():
                break
            # The narrower the gap, the less there is to gain below the bound.
            period = 1 + GAP_BREAK_EVEN // (gap.upper_bound - gap.cutoff + 1)
            if effort % period == 0:
                yield from below_bound.search_below_bound(self.task.multicover(), total, effort)
        return None


def _cut_suitability(task: Task) -> float:
    """Return the suitability of the cutting-plane search, or 0 if that cannot run.

    It is the part of the chip that lies in blocks. That is multiplied by the maximum time share if
    the relaxation is too large for a dense tableau, so that HiGHS has to be loaded anyway.
    """
    if not CutSearch.is_applicable(task) or task.accelerators["highspy"].has_failed:
        return 0
    tableau_entries = 2 * len(task.buses) ** 2  # There are about as many columns as rows.
    return task.blocks().part_of_buses * (
        MAX_TIME_SHARE if tableau_entries > MAX_TABLEAU_ENTRIES else 1
    )


def _grid_weight(task: Task) -> float:
    """Estimate how much the positions of the open slots matter to the answer.

    A row's pattern is the set of listed columns in which it has an open slot. The estimate grows
    with the mean number of different patterns that contain a column, and with the chip's size,
    because a large chip takes many more bottlenecks to describe in counts alone.
    """
    listed = bitset(set().union(*task.buses.values()))
    patterns = {slots & listed for slots in task.flow.open[: task.flow.size]}
    overlap = sum(map(int.bit_count, patterns)) / max(union(patterns).bit_count(), 1)
    weight = max(1 + overlap - OVERLAP_BREAK_EVEN, 0) ** SUITABILITY_EXPONENT
    lines = len(task.buses) + listed.bit_count()
    return weight * node_cost_factor(lines)


# When two searches are equally due for a turn, the earlier one in this list gets it.
SEARCHES: list[type[Search]] = [
    CountSearch,
    CutSearch,
    TableSearch,
    BitSlicedSearch,
    SlotSearch,
    TabuSearch,
    GreedySearch,
]
