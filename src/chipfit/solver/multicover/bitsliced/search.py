"""The main loop of the bit-sliced branch and bound on the multi-cover.

The search is depth first, but takes a whole group of nodes from its stack at each step and
evaluates them together, one in each lane (bit position). A solution is a set of *picks*, each of
which is one more component in a column. A flow tries to build a layout from the solution. If it
fails, the search learns a constraint: a *budget*, which limits the number of certain picks, or a
*goal*, which bounds the chip's total (see `problem.py`).

`gap` holds the incumbent layout and the upper bound. `gap.cutoff` is the least total that would
improve on the incumbent.
"""

from __future__ import annotations

from chipfit.solver.bounds import BySearch, SearchSteps
from chipfit.solver.gap import Gap
from chipfit.solver.monitor import Monitor
from chipfit.solver.multicover.bitsliced.evaluation import Evaluation
from chipfit.solver.multicover.bitsliced.nodes import Nodes
from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.tuning import (
    BITSLICED_LANES_PER_WORK,
    BITSLICED_STEPS_PER_PICK,
    INITIAL_LANES,
    MAX_BITSLICED_BITS,
    NODES_PER_EXTRA_LANE,
)


class ByBitSlicedTree(BySearch):
    """A bound from a finished bit-sliced search, which has visited `visited` nodes.

    The search has covered every set of picks that exceeds no budget and gives each row enough
    supply for its old (already placed) components. No layout from those picks has a total above
    `max_total`.
    """

    def __init__(self, max_total: int, multicover: MultiCover, visited: int) -> None:
        super().__init__(max_total, rows=list(multicover.needs))  # `needs` is keyed by row
        self.multicover = multicover
        self.visited = visited


class BitSlicedTree:
    """The search tree for one multi-cover, and so for one set of caps on the lines' counts.

    No pruned node contains a layout with a total of `target` or more. The target starts at the
    least total at which the heat rule lets every line hold its cap, and rises past each layout that
    is found. One tree thus settles all totals that have the same caps.
    """

    def __init__(self, multicover: MultiCover, gap: Gap, monitor: Monitor) -> None:
        self.multicover = multicover
        self.gap = gap
        self.monitor = monitor
        self.target = multicover.rules.min_total_for(multicover.caps)
        self.pick_count = multicover.feeders.pick_count
        # The root is one node, in lane 0. It has taken no pick, and is free to take any.
        root = Nodes(count=1, taken=[0] * self.pick_count, free=[1] * self.pick_count)
        self.open_nodes = [root]  # a stack of groups
        self.visited = 0

    def steps(self) -> SearchSteps:
        """Search the tree, yielding work, and return the bound that it proves.

        Return None if the target passes the upper bound that is already known, which leaves nothing
        to prove.
        """
        while self.open_nodes:
            nodes = self._pop_nodes()
            # Trying a solution raises the target or adds a constraint, so evaluate again after it.
            while True:
                yield self._evaluation_work(nodes)
                self.target = max(self.target, self.gap.cutoff)
                if self.target > self.gap.upper_bound:
                    return None
                evaluation = Evaluation(self.multicover, nodes, self.target)
                if not evaluation.solved:  # the mask of the lanes that hold a solution
                    break
                self._try_solution(evaluation.solution())
            if evaluation.open:  # the mask of the lanes that are not pruned
                self.open_nodes += evaluation.children()
        return ByBitSlicedTree(self.target - 1, self.multicover, self.visited)

    def _pop_nodes(self) -> Nodes:
        """Pop groups from the stack and merge them, up to a width that grows with the search."""
        # A lane takes about pick_count bits in each group, and the stack is about pick_count deep.
        max_width = MAX_BITSLICED_BITS // self.pick_count**2
        width = min(INITIAL_LANES + self.visited // NODES_PER_EXTRA_LANE, max_width)
        nodes = self.open_nodes.pop()
        while self.open_nodes and nodes.count + self.open_nodes[-1].count <= width:
            nodes.extend(self.open_nodes.pop())
        self.visited += nodes.count
        self.monitor.statistics.add_nodes(nodes.count)
        return nodes

    def _evaluation_work(self, nodes: Nodes) -> int:
        """Return the work of evaluating `nodes`.

        Each operation on masks costs half a unit of work, and a little more for each lane.
        """
        multicover = self.multicover
        needs = multicover.needs
        # Counting a row's picks in unary takes an operation for each pick and each unit of need.
        for_rows = sum([len(multicover.picks_of_row[row]) * needs[row] for row in needs])
        per_pick = BITSLICED_STEPS_PER_PICK * (1 + len(multicover.goals))
        operations = for_rows + per_pick * self.pick_count
        return operations // 2 + operations * nodes.count // BITSLICED_LANES_PER_WORK

    def _try_solution(self, picks: list[int]) -> None:
        """Offer the layout that `picks` give. If it misses the target, learn a constraint.

        Sometimes no new constraint explains the miss (see `MultiCover.learn`). The target then
        rises anyway, which only weakens the final bound. It goes past the flow's total, because
        the same picks would be found again for each target up to that total.
        """
        flow = self.multicover.flow
        self.multicover.complete(picks)  # This changes `flow` in place.
        self.gap.offer(flow)  # A legal layout that beats the incumbent raises the cutoff.
        has_reached_target = self.gap.cutoff > self.target
        if has_reached_target:
            return
        has_learnt = self.multicover.learn(picks, self.target)
        if not has_learnt:
            self.target = max(self.target, flow.total()) + 1
