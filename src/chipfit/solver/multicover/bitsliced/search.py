"""The main loop of the bit-sliced branch and bound on the multi-cover.

The search is depth first, but takes a whole group of nodes from its stack at each step and
evaluates them together, one in each lane (bit position). A solution is a set of *picks*, each of
which is one more component in a column. It goes to the flow, which either builds a layout from it
or gives a constraint that excludes it: a *budget*, which limits the number of certain picks, or a
*goal*, which bounds the total (see `problem.py`).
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

    If a set of picks is within all budgets and supplies the components already placed, then some
    goal limits its total to `max_total`.
    """

    def __init__(self, max_total: int, multicover: MultiCover, visited: int) -> None:
        super().__init__(max_total, list(multicover.needs))
        self.multicover = multicover
        self.visited = visited


class BitSlicedTree:
    """The search tree for one multi-cover, and so for one set of caps on the lines' counts.

    No pruned node contains a layout with a total of `target` or more. The target starts at the
    least total at which every line can hold its cap without overheating, and rises past each layout
    that is found. One tree thus settles all totals that have the same caps.
    """

    def __init__(self, multicover: MultiCover, gap: Gap, monitor: Monitor) -> None:
        self.multicover = multicover
        self.gap = gap
        self.monitor = monitor
        self.target = multicover.rules.min_total_for(multicover.caps)
        pick_count = len(multicover.row_sets)
        root = Nodes(1, [0] * pick_count, [1] * pick_count)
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
                if not evaluation.solved:
                    break
                self._try_solution(evaluation.solution())
            if evaluation.open:
                self.open_nodes += evaluation.children()
        return ByBitSlicedTree(self.target - 1, self.multicover, self.visited)

    def _pop_nodes(self) -> Nodes:
        """Pop groups from the stack and merge them, up to a width that grows with the search."""
        max_width = MAX_BITSLICED_BITS // len(self.multicover.row_sets) ** 2
        width = min(INITIAL_LANES + self.visited // NODES_PER_EXTRA_LANE, max_width)
        nodes = self.open_nodes.pop()
        while self.open_nodes and nodes.count + self.open_nodes[-1].count <= width:
            nodes.extend(self.open_nodes.pop())
        self.visited += nodes.count
        self.monitor.statistics.add_nodes(nodes.count)
        return nodes

    def _evaluation_work(self, nodes: Nodes) -> int:
        """Return the work of evaluating `nodes`.

        Each operation on masks has a fixed cost, and a small further cost for each lane.
        """
        multicover = self.multicover
        needs = multicover.needs
        counting = sum([len(multicover.picks_of_row[row]) * needs[row] for row in needs])
        per_pick = BITSLICED_STEPS_PER_PICK * (1 + len(multicover.goals))
        operations = counting + per_pick * len(multicover.row_sets)
        return operations // 2 + operations * nodes.count // BITSLICED_LANES_PER_WORK

    def _try_solution(self, picks: list[int]) -> None:
        """Offer the layout that `picks` give. If it misses the target, learn a constraint.

        If none can be learnt, raise the target anyway, which only weakens the final bound. The
        target then goes past the flow's total, because the same picks would be found again for each
        target up to that total.
        """
        self.multicover.complete(picks)
        self.gap.offer(self.multicover.flow)
        # The cutoff is the incumbent's total + 1, so this says that the target has been reached.
        if self.gap.cutoff > self.target:
            return
        if not self.multicover.learn(picks, self.target):
            self.target = max(self.target, self.multicover.flow.total()) + 1
