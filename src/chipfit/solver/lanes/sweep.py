"""The search over lanes: the best picks under one set of caps."""

from __future__ import annotations

from chipfit.solver.lanes.nodes import Nodes
from chipfit.solver.lanes.visit import Visit
from chipfit.solver.supply.shortage import Shortage
from chipfit.solver.watch import Watch

FIRST_WIDTH = 2_000  # so few lanes cost hardly more than one
MOST_WIDTH = 100_000
MOST_BITS = 1 << 29  # picks are both the length of a node and the depth of the stack
VISIT_WORK = 5_000  # a visit's cost in the interpreter, beyond that of its nodes
GROWTH = 6  # narrow visits dive to good picks sooner, and wide ones cost less for each node


class Sweep:
    """Depth first. No closed node holds a layout with a total of `least` or more.

    It starts at the least total that has these caps, and rises past each layout found.
    """

    def __init__(self, shortage: Shortage, watch: Watch) -> None:
        self.shortage = shortage
        self.watch = watch
        self.least = shortage.rules.least_total(shortage.caps)
        self.best: list[int] | None = None  # the picks that reach `least` - 1
        picks = len(shortage.picks)
        self.waiting = [Nodes(1, [0] * picks, [1] * picks)]
        self.visited = 0

    def turn(self, target: int, work: int) -> int | None:
        """A bound below `target`, or a total that reaches it, which the flow then holds.

        None means that `work`, which is counted in nodes, did not suffice for either.
        """
        while self.least <= target and self.waiting and work > 0:
            self.watch.tick()
            nodes = self._next_nodes()
            work -= VISIT_WORK + nodes.count
            self._visit(nodes, target)
        if self.least > target:
            return None if self.best is None else self.shortage.fit(self.best)
        if self.waiting:
            return None
        self.watch.journal.by_sweep(self.shortage, self.visited)
        return self.least - 1

    def _visit(self, nodes: Nodes, target: int) -> None:
        while (visit := Visit(self.shortage, nodes, self.least)).reached:
            self._try(visit.choice())
            if self.least > target:
                return
        if visit.open:
            self.waiting += visit.children()

    def _next_nodes(self) -> Nodes:
        widest = min(MOST_WIDTH, MOST_BITS // len(self.shortage.picks) ** 2)
        width = min(FIRST_WIDTH + self.visited // GROWTH, widest)
        nodes = self.waiting.pop()
        while self.waiting and nodes.count + self.waiting[-1].count <= width:
            nodes.extend(self.waiting.pop())
        self.visited += nodes.count
        return nodes

    def _try(self, picks: list[int]) -> None:
        """Picks that no layout bears out, for no reason that can be learnt, still lift `least`."""
        self.watch.tick()
        reached = self.shortage.fit(picks)
        self.watch.offer(self.shortage.flow)
        if reached is not None and reached >= self.least:
            self.best, self.least = picks, reached + 1
        elif not self.shortage.learn(picks, self.least):
            self.best, self.least = None, self.least + 1
