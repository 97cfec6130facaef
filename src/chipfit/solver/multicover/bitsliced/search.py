"""The search over lanes: the best picks under one set of caps."""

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
    """No picks keep all the multicover's budgets and goals, as so many `visited` nodes have shown."""

    def __init__(self, most: int, multicover: MultiCover, visited: int) -> None:
        super().__init__(most, list(multicover.needs))
        self.multicover = multicover
        self.visited = visited


class BitSlicedTree:
    """Depth first. No closed node holds a layout with a total of `least` or more.

    It starts at the least total that has these caps, and rises past each layout found.
    """

    def __init__(self, multicover: MultiCover, gap: Gap, monitor: Monitor) -> None:
        self.multicover = multicover
        self.gap = gap
        self.monitor = monitor
        self.least = multicover.rules.min_total_for(multicover.caps)
        picks = len(multicover.row_sets)
        self.waiting = [Nodes(1, [0] * picks, [1] * picks)]
        self.visited = 0

    def steps(self) -> SearchSteps:
        while self.waiting:
            nodes = self._next_nodes()
            while True:
                yield self._work(nodes)
                self.least = max(self.least, self.gap.cutoff)
                if self.least > self.gap.upper_bound:
                    return None
                if not (visit := Evaluation(self.multicover, nodes, self.least)).reached:
                    break
                self._try(visit.choice())
            if visit.open:
                self.waiting += visit.children()
        return ByBitSlicedTree(self.least - 1, self.multicover, self.visited)

    def _next_nodes(self) -> Nodes:
        widest = MAX_BITSLICED_BITS // len(self.multicover.row_sets) ** 2
        width = min(INITIAL_LANES + self.visited // NODES_PER_EXTRA_LANE, widest)
        nodes = self.waiting.pop()
        while self.waiting and nodes.count + self.waiting[-1].count <= width:
            nodes.extend(self.waiting.pop())
        self.visited += nodes.count
        self.monitor.statistics.add_nodes(nodes.count)
        return nodes

    def _work(self, nodes: Nodes) -> int:
        """That of a visit: its steps, each of which costs a little more for each lane."""
        multicover = self.multicover
        rungs = sum([len(multicover.serving[row]) * need for row, need in multicover.needs.items()])
        steps = rungs + BITSLICED_STEPS_PER_PICK * len(multicover.row_sets) * (
            1 + len(multicover.goals)
        )
        return steps // 2 + steps * nodes.count // BITSLICED_LANES_PER_WORK

    def _try(self, picks: list[int]) -> None:
        """Picks that no layout bears out, for no reason that can be learnt, still lift `least`.

        It goes past all that a flow makes of them, or they would be tried again for each total.
        """
        self.multicover.complete(picks)
        self.gap.offer(self.multicover.flow)
        if self.gap.cutoff <= self.least and not self.multicover.learn(picks, self.least):
            self.least = max(self.least, self.multicover.flow.total()) + 1
