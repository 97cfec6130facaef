"""Where no column supplies two buses, the best layout under caps is a min-cost circulation."""

from __future__ import annotations

from chipfit.solver.bounds import Bound
from chipfit.solver.flow.layout import Flow
from chipfit.solver.flow.network import Network
from chipfit.solver.rules import Buses


class ByCirculation(Bound):
    """Its prices bound the total, unless it is stuck."""

    def __init__(self, most: int, circulation: Circulation) -> None:
        super().__init__(most)
        self.circulation = circulation


class Circulation(Network):
    """The flow, closed by free links: row -> its bus -> the listed columns.

    A hub stands in for the bus of every other line, and tops a bus up when its columns hold more
    than its row. Filling a slot costs -1. No residual arc has a negative reduced cost under
    `prices`, so the flow is optimal once no bus has an excess (the primal-dual method).
    """

    def __init__(self, flow: Flow, caps: list[int], buses: Buses) -> None:
        cut = flow.min_cut(caps)
        size, hub = flow.size, 2 * flow.size
        super().__init__(flow.arcs + [0] * (1 + len(buses)), flow.tick)
        self.flow = flow
        self.buses = buses
        self.stuck = 0  # the nodes that hold an excess which has no way out
        self.spare: dict[tuple[int, int], int] = {}
        self.excess = [0] * len(self.arcs)
        self.prices = [(cut >> n & 1) * (-1 if n < size else 1) for n in range(len(self.arcs))]
        bus_of = [hub] * hub
        for node, (row, columns) in enumerate(buses.items(), hub + 1):
            for line in (row, *columns):
                bus_of[line] = node
            unused = flow.rules.supply(row, flow.counts) - flow.counts[row]
            self._link(hub, node, 0, max(unused, 0), size * size)
        for line, bus in enumerate(bus_of):
            tail, head = (line, bus) if line < size else (bus, line)
            self._link(tail, head, flow.rules.old[line], flow.counts[line], caps[line])
        self.excess[:hub] = [0] * hub  # the slots balance each line's link

    def balance(self) -> int:
        """Give the flow the greatest total that obeys the buses and return it, or else -1."""
        while stuck := self._push_at_cost():
            if not self.heads(stuck) & ~stuck:
                self.stuck = stuck
                return -1
            self.prices = [price - (stuck >> node & 1) for node, price in enumerate(self.prices)]
        lines = 2 * self.flow.size
        self.flow.arcs = [heads & (1 << lines) - 1 for heads in self.arcs[:lines]]
        return self.flow.recount()

    def weights(self) -> tuple[list[int], dict[int, int]]:
        """Those of the lines' equations and of the buses in a sum that shows what `balance` found.

        With the rows' sum they bound the total. If it is stuck, they are absurd by themselves.
        """
        size, prices = self.flow.size, self.prices
        if self.stuck:
            prices = [-(self.stuck >> node & 1) for node in range(len(prices))]
        hub = prices[2 * size]
        lines = [(not self.stuck) + price - hub for price in prices[:size]]
        lines += [hub - price for price in prices[size : 2 * size]]
        return lines, {row: hub - prices[n] for n, row in enumerate(self.buses, 2 * size + 1)}

    def send(self, tail: int, head: int) -> None:
        self.arcs[head] |= 1 << tail
        if (tail, head) in self.spare:
            self.spare[head, tail] += 1
            self.spare[tail, head] -= 1
            if self.spare[tail, head]:
                return
        self.arcs[tail] ^= 1 << head

    def _link(self, tail: int, head: int, floor: int, amount: int, cap: int) -> None:
        self.spare[tail, head], self.spare[head, tail] = cap - amount, amount - floor
        self.arcs[tail] |= (amount < cap) << head
        self.arcs[head] |= (amount > floor) << tail
        self.excess[tail] -= amount
        self.excess[head] += amount

    def _push_at_cost(self) -> int:
        """Push along the arcs of zero reduced cost alone; the others are put aside meanwhile."""
        size = self.flow.size
        lines = (1 << 2 * size) - 1
        priced: dict[int, int] = {}
        for node, price in enumerate(self.prices):
            priced[price] = priced.get(price, 0) | 1 << node
        aside = []
        for node, price in enumerate(self.prices):
            level = priced[price]
            if node < 2 * size:
                level = level & ~lines | priced.get(price + (1 if node < size else -1), 0) & lines
            aside.append(self.arcs[node] & ~level)
            self.arcs[node] &= level
        stuck = self.push(self.excess)
        self.arcs = list(map(int.__or__, self.arcs, aside))
        return stuck
