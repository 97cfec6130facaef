"""A min-cost circulation that finds the best layout under caps, if no column is on two buses.

A line is a row or a column, its count is the number of components in it, and its cap is an upper
limit on the count. A row's bus limits its count to the sum of its listed columns' counts.

Each component is a unit of flow on the cycle column -> row -> bus node -> column. A bus node takes
in its row's count and passes it to its listed columns. They receive at least what the row holds,
which is the bus rule. One more node, the hub, stands in for the bus node of each line that belongs
to no bus. An arc from the hub to each bus node carries what the columns hold beyond the row.
Filling a slot costs -1 and all other arcs cost 0, so the cheapest circulation is the best layout.
"""

from __future__ import annotations

from chipfit.solver.bounds import Bound
from chipfit.solver.flow.layout import Flow
from chipfit.solver.flow.network import Network
from chipfit.solver.rules import Buses


class ByCirculation(Bound):
    """A bound from a solved circulation. `circulation.weights()` is its dual certificate."""

    def __init__(self, max_total: int, circulation: Circulation) -> None:
        super().__init__(max_total)
        self.circulation = circulation


class Circulation(Network):
    """The circulation for disjoint `buses`, solved by the primal-dual method.

    Nodes 0 to N - 1 are the rows, N to 2N - 1 the columns, 2N is the hub, and the bus nodes follow
    in order. The method starts from a maximum flow, in which the node of each broken bus has an
    excess. No residual arc ever has a negative reduced cost, so the circulation is optimal once no
    node has an excess. The base class supplies `push`, a maximum flow from excesses to deficits.

    Attributes:
        arcs: For each node, a bitset of the heads of its residual arcs.
        flow: The layout, which `solve` changes in place.
        potentials: Each node's potential, which is its dual variable.
        excess: Each node's inflow less its outflow.
        residual: The residual capacity of each arc that is not a slot, by its tail and head.
        trapped_nodes: A bitset of nodes that hold an excess and that no residual arc leaves. It is
            0 unless the circulation has proved to be infeasible.
    """

    def __init__(self, flow: Flow, caps: list[int], buses: Buses) -> None:
        cut = flow.min_cut(caps)  # This is a bitset of the lines whose caps the cut crosses.
        size = flow.size
        line_count = 2 * size
        hub = line_count
        super().__init__(flow.arcs + [0] * (1 + len(buses)), flow.tick)
        self.flow = flow
        self.buses = buses
        self.trapped_nodes = 0
        self.residual: dict[tuple[int, int], int] = {}
        self.excess = [0] * len(self.arcs)
        # The minimum cut gives the first potentials: -1 for its rows, and 1 for its columns.
        self.potentials = [(cut >> n & 1) * (-1 if n < size else 1) for n in range(len(self.arcs))]
        bus_of = [hub] * line_count
        for node, (row, columns) in enumerate(buses.items(), hub + 1):
            for line in (row, *columns):
                bus_of[line] = node
            spare_supply = flow.rules.supply(row, flow.counts) - flow.counts[row]
            # No layout has more than N * N components, so this arc is in effect unbounded.
            self._add_arc(hub, node, lower=0, amount=max(spare_supply, 0), upper=size * size)
        for line, bus in enumerate(bus_of):
            tail, head = (line, bus) if line < size else (bus, line)
            initial = flow.rules.old[line]  # The components that the chip starts with must stay.
            self._add_arc(tail, head, lower=initial, amount=flow.counts[line], upper=caps[line])
        # `_add_arc` has not seen the components, which carry each line's count on its other side.
        self.excess[:line_count] = [0] * line_count

    def solve(self) -> int:
        """Give the flow the greatest total that obeys the buses, and return that total.

        Return -1 if no layout under the caps obeys the buses.
        """
        while True:
            reached = self._push_along_admissible_arcs()
            if not reached:  # No excess is left.
                break
            if not self.heads(reached) & ~reached:  # No arc leads out, so the excess is trapped.
                self.trapped_nodes = reached
                return -1
            self._lower_potentials(reached)
        line_count = 2 * self.flow.size
        all_lines = (1 << line_count) - 1
        self.flow.arcs = [heads & all_lines for heads in self.arcs[:line_count]]
        return self.flow.recount()

    def weights(self) -> tuple[list[int], dict[int, int]]:
        """Return the dual solution, as weights for a sum that proves the result of `solve`.

        The list has a weight for each line's equation, `count - new components = initial count`.
        The dictionary has one for each bus, `row's count - listed columns' counts <= 0`, by row.
        The inequality `total - rows' counts <= 0` joins the sum with weight 1, which gives a bound
        on the total. If the circulation is infeasible, its weight is 0 and the sum is false.
        """
        size = self.flow.size
        if self.trapped_nodes:
            potentials = [-(self.trapped_nodes >> node & 1) for node in range(len(self.potentials))]
            total_weight = 0
        else:
            potentials = self.potentials
            total_weight = 1
        at_hub = potentials[2 * size]
        by_line = [total_weight + potential - at_hub for potential in potentials[:size]]
        by_line += [at_hub - potential for potential in potentials[size : 2 * size]]
        by_bus = {row: at_hub - potentials[n] for n, row in enumerate(self.buses, 2 * size + 1)}
        return by_line, by_bus

    def send(self, tail: int, head: int) -> None:
        """Send one unit along an arc, which stays in the network while it has capacity left."""
        self.arcs[head] |= 1 << tail
        if (tail, head) in self.residual:
            self.residual[head, tail] += 1
            self.residual[tail, head] -= 1
            if self.residual[tail, head]:
                return
        self.arcs[tail] ^= 1 << head

    def _add_arc(self, tail: int, head: int, lower: int, amount: int, upper: int) -> None:
        """Add an arc of cost 0 that carries `amount` now, and may carry `lower` to `upper`."""
        self.residual[tail, head] = upper - amount
        self.residual[head, tail] = amount - lower
        if amount < upper:
            self.arcs[tail] |= 1 << head
        if amount > lower:
            self.arcs[head] |= 1 << tail
        self.excess[tail] -= amount
        self.excess[head] += amount

    def _lower_potentials(self, nodes: int) -> None:
        """Lower by 1 the potential of each node in a bitset."""
        self.potentials = [
            potential - (nodes >> node & 1) for node, potential in enumerate(self.potentials)
        ]

    def _push_along_admissible_arcs(self) -> int:
        """Push the excess along arcs of zero reduced cost, with the others removed meanwhile.

        Return the bitset of the nodes that the remaining excess can reach along such arcs.
        """
        size = self.flow.size
        all_lines = (1 << 2 * size) - 1
        nodes_at: dict[int, int] = {}  # This has a bitset of nodes for each potential.
        for node, potential in enumerate(self.potentials):
            nodes_at[potential] = nodes_at.get(potential, 0) | 1 << node
        removed = []
        for node, potential in enumerate(self.potentials):
            admissible = nodes_at[potential]
            if node < 2 * size:
                # An arc between two lines is a slot, which costs 1 to empty and -1 to fill.
                slot_cost = 1 if node < size else -1
                admissible &= ~all_lines
                admissible |= nodes_at.get(potential + slot_cost, 0) & all_lines
            removed.append(self.arcs[node] & ~admissible)
            self.arcs[node] &= admissible
        reached = self.push(self.excess)
        self.arcs = list(map(int.__or__, self.arcs, removed))
        return reached
