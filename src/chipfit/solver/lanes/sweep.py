"""The search over lanes: the best picks under one set of caps."""

from __future__ import annotations

from chipfit.solver.bounds import BySearch, Searching
from chipfit.solver.gap import Gap
from chipfit.solver.lanes.nodes import Nodes
from chipfit.solver.lanes.visit import Visit
from chipfit.solver.supply.shortage import Shortage
from chipfit.solver.tuning import (
    FIRST_WIDTH,
    GROWTH,
    MOST_BITS,
    SWEEP_LANES_PER_WORK,
    SWEEP_STEPS_PER_PICK,
)
from chipfit.solver.watch import Watch


class BySweep(BySearch):
    """No picks keep all the shortage's budgets and goals, as so many `visited` nodes have shown."""

    def __init__(self, most: int, shortage: Shortage, visited: int) -> None:
        super().__init__(most, list(shortage.needs))
        self.shortage = shortage
        self.visited = visited


class Sweep:
    """Depth first. No closed node holds a layout with a total of `least` or more.

    It starts at the least total that has these caps, and rises past each layout found.
    """

    def __init__(self, shortage: Shortage, gap: Gap, watch: Watch) -> None:
        self.shortage = shortage
        self.gap = gap
        self.watch = watch
        self.least = shortage.rules.least_total(shortage.caps)
        picks = len(shortage.row_sets)
        self.waiting = [Nodes(1, [0] * picks, [1] * picks)]
        self.visited = 0

    def steps(self) -> Searching:
        while self.waiting:
            nodes = self._next_nodes()
            while True:
                yield self._work(nodes)
                self.least = max(self.least, self.gap.least)
                if self.least > self.gap.bound:
                    return None
                if not (visit := Visit(self.shortage, nodes, self.least)).reached:
                    break
                self._try(visit.choice())
            if visit.open:
                self.waiting += visit.children()
        return BySweep(self.least - 1, self.shortage, self.visited)

    def _next_nodes(self) -> Nodes:
        widest = MOST_BITS // len(self.shortage.row_sets) ** 2
        width = min(FIRST_WIDTH + self.visited // GROWTH, widest)
        nodes = self.waiting.pop()
        while self.waiting and nodes.count + self.waiting[-1].count <= width:
            nodes.extend(self.waiting.pop())
        self.visited += nodes.count
        self.watch.ledger.visit(nodes.count)
        return nodes

    def _work(self, nodes: Nodes) -> int:
        """That of a visit: its steps, each of which costs a little more for each lane."""
        shortage = self.shortage
        rungs = sum([len(shortage.serving[row]) * need for row, need in shortage.needs.items()])
        steps = rungs + SWEEP_STEPS_PER_PICK * len(shortage.row_sets) * (1 + len(shortage.goals))
        return steps // 2 + steps * nodes.count // SWEEP_LANES_PER_WORK

    def _try(self, picks: list[int]) -> None:
        """Picks that no layout bears out, for no reason that can be learnt, still lift `least`.

        It goes past all that a flow makes of them, or they would be tried again for each total.
        """
        self.shortage.fit(picks)
        self.gap.offer(self.shortage.flow)
        if self.gap.least <= self.least and not self.shortage.learn(picks, self.least):
            self.least = max(self.least, self.shortage.flow.total()) + 1
