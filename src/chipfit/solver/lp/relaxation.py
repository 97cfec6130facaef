"""The linear relaxation under fixed caps, and the integer proofs that are drawn from it."""

from __future__ import annotations

from chipfit.solver.flow.layout import Flow
from chipfit.solver.flow.network import bitset, members
from chipfit.solver.rules import Buses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    Number = TypeVar("Number", int, float)

SCALE = 1 << 30  # multipliers are rounded to whole multiples of 1 / SCALE

Terms = dict[int, int]  # each variable's coefficient


class Relaxation:
    """Maximise `costs`, the total, over variables between `lower` and `upper`, subject to

        for each line:  count - its open slots = its old components
        for each bus:   unused + the row's count - the listed columns' counts = 0

    Variable n < 2N is line n's count. The `free` lines need no equation. `start` is a triangular
    basis whose multipliers are the flow's minimum cut and whose solution, with the `filled` slots
    at their upper bounds, is the flow. Only the `broken` buses are left to mend.
    """

    def __init__(self, flow: Flow, caps: list[int], buses: Buses) -> None:
        cut = flow.maximise(caps)
        size, old = flow.size, flow.rules.old
        self.lines = 2 * size
        self.broken = sum([flow.counts[row] > flow.rules.supply(row, flow.counts) for row in buses])
        self.filled: dict[int, int] = {}
        self.free = free_lines(flow, caps)
        slots: dict[int, list[int]] = {line: [] for line in range(self.lines) if flow.open[line]}
        for row in sorted(set(range(size)) - self.free):
            flow.tick()
            for column in members(flow.open[row]):
                slot = self.lines + len(self.filled)
                slots[row].append(slot)
                slots[column].append(slot)
                self.filled[slot] = flow.arcs[row] >> column & 1
        slots = {line: slots[line] for line in slots if line not in self.free}
        count = self.lines + len(self.filled)
        self.costs = [1] * size + [0] * (count - size)
        self.lower = old + [0] * (count - self.lines)
        self.upper = caps + [1] * (count - self.lines)
        self.equations = [{line: 1, **dict.fromkeys(slots[line], -1)} for line in slots]
        self.constants = [old[line] for line in slots] + [0] * len(buses)
        self.counted = list(slots)  # the lines that have an equation; those of the buses follow
        self.buses = buses
        self.start = list(slots)
        for index, line in enumerate(slots):
            if cut >> line & 1:
                # A variable fixed at 0 may have any cost. As a basic one, it sets the multiplier.
                self.start[index] = self._variable(self.costs[line] - 1, 0)
                self.equations[index][self.start[index]] = 1
        for row, columns in buses.items():
            self.start.append(self._variable(0, flow.rules.supply(row, caps)))
            self.equations.append({self.start[-1]: 1, row: 1, **dict.fromkeys(columns, -1)})

    def reduced(self, costs: list[Number], multipliers: list[Number]) -> list[Number]:
        reduced = costs[:]
        for multiplier, terms in zip(multipliers, self.equations, strict=True):
            if multiplier:
                for variable, coefficient in terms.items():
                    reduced[variable] -= multiplier * coefficient
        return reduced

    def prove(self, multipliers: list[float], weight: int) -> int:
        """A bound on `weight` times the total, in integers.

        It holds for any multipliers at all: poor ones only make it weak. With a weight of 0, a
        negative bound shows that nothing lies between `lower` and `upper`.
        """
        whole = scaled(multipliers)
        reduced = self.reduced([cost * weight for cost in self.costs], whole)
        ranges = zip(reduced, self.lower, self.upper, strict=True)
        bound = sum([cost * (high if cost > 0 else low) for cost, low, high in ranges if cost])
        return bound + sum(map(int.__mul__, whole, self.constants))

    def _variable(self, cost: int, upper: int) -> int:
        self.costs.append(cost)
        self.lower.append(0)
        self.upper.append(upper)
        return len(self.costs) - 1


def free_lines(flow: Flow, caps: list[int]) -> set[int]:
    """The columns that no cap or bus concerns, and the rows that have open slots only there."""
    roomy = {n for n in range(flow.size, 2 * flow.size) if caps[n] == flow.rules.usable[n]}
    columns = roomy.difference(*flow.rules.buses.values())
    others = ~bitset(columns)
    return columns | {row for row in range(flow.size) if not flow.open[row] & others}


def scaled(multipliers: list[float]) -> list[int]:
    return [round(value * SCALE) if abs(value) < SCALE else 0 for value in multipliers]
