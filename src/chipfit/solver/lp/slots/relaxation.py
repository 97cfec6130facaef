"""The linear relaxation with a variable for each slot, and the integer bounds drawn from it."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate

from chipfit.solver.bitsets import bitset, members
from chipfit.solver.flow.layout import Flow
from chipfit.solver.relaxation import Floats, Relaxation, Terms
from chipfit.solver.rules import Buses, Rules
from chipfit.solver.tuning import WEIGHT_SCALE


class SlotRelaxation(Relaxation):
    """Each line's count less its slots is its old components, unless it is `free`. Then the buses.

    It starts from a greatest flow. The costs count each component by its line if that is in the
    flow's minimum cut (`in_cut`), and otherwise by its slot. That is still the total, less a
    constant, and makes the flow optimal at the `start`. Only its `broken` buses are left to mend.

    Weights are of a proof's rules: n < 2N is line n's equation, 2N says that the rows sum to the
    total, and 2N + 1 + row is that row's bus. `rule_of` has each constraint's.
    """

    def __init__(self, flow: Flow, caps: list[int], buses: Buses, free: set[int]) -> None:
        rules = flow.rules
        super().__init__(rules, caps, buses)
        cut = flow.min_cut(caps)
        self.in_cut = [n < rules.size if n in free else cut >> n & 1 for n in self.counts]
        self.costs = list(map(float, self.in_cut))
        self.starts_at_upper = self.in_cut[:]
        self.broken = [row for row in buses if flow.counts[row] > rules.supply(row, flow.counts)]
        listed = bitset(self.listed)  # a row that fills these may break other buses as it is mended
        self.entangled = [row for row in self.broken if rules.open[row] & listed]
        self.rule_of: Terms = {}
        for line, terms in self._add_slots(flow, free).items():
            equation = self.add_constraint(terms, rules.old[line], rules.old[line])
            self.rule_of[equation] = line
            self.start_basis.append(equation if self.in_cut[line] else line)
        for row, columns in buses.items():
            bus = self.add_constraint(
                {row: 1, **dict.fromkeys(columns, -1)}, 0, -rules.supply(row, caps)
            )
            self.rule_of[bus] = self.total + 1 + row
            self.start_basis.append(bus)

    def total_at(self, values: Floats) -> float:
        return sum([values[row] for row in range(self.rules.size)])

    def integer_weights(self, multipliers: Floats, *, is_solved: bool) -> Terms:
        """With no solution they are a ray, in which the total has no part."""
        unit, size = WEIGHT_SCALE * is_solved, self.rules.size
        weights = {line: unit * ((line < size) - self.in_cut[line]) for line in self.counts}
        weights[self.total] = unit
        for constraint, value in multipliers.items():
            rule = self.rule_of[constraint]
            if abs(value) < WEIGHT_SCALE and (value > 0 or rule < self.total):
                weights[rule] = weights.get(rule, 0) + round(value * WEIGHT_SCALE)
        return weights

    def safe_bound(self, weights: Terms) -> int:
        """As the verifier's sum rule has it."""
        rules, divisor = self.rules, weights[self.total]
        by_line = [weights[line] for line in self.counts]
        remainder = [divisor * (line < rules.size) - weight for line, weight in enumerate(by_line)]
        for row in self.rows:
            if weight := weights.get(self.total + 1 + row):
                remainder[row] -= weight
                for column in rules.buses[row]:
                    remainder[column] += weight
        most = sum(map(int.__mul__, by_line, rules.old)) + self.max_in_ranges(remainder)
        most += self._most_from_slots(by_line)
        if divisor:
            return max(most // divisor, -1)
        return -1 if most < 0 else sum(self.upper[: rules.size])

    def _most_from_slots(self, weights: list[int]) -> int:
        """A slot is filled if its two lines' weights sum to more than 0. Each line adds its own."""
        ordered = sorted(weights)
        lines = sorted(self.counts, key=weights.__getitem__)
        lightest = [0, *accumulate([1 << line for line in lines])]
        most = 0
        for weight, slots in zip(weights, self.rules.open, strict=True):
            most += weight * (slots & ~lightest[bisect_right(ordered, -weight)]).bit_count()
        return most

    def _add_slots(self, flow: Flow, free: set[int]) -> dict[int, Terms]:
        """Returns the left side of each line's equation."""
        equations = {line: {line: 1} for line in self.counts}
        for row in sorted(set(range(flow.size)) - free):
            flow.tick()
            columns, filled = list(members(flow.open[row])), flow.filled(row)
            for slot, column in enumerate(columns, len(self.costs)):
                equations[row][slot] = equations[column][slot] = -1
            self.costs += [1 - self.in_cut[row] - self.in_cut[column] for column in columns]
            self.starts_at_upper += [filled >> column & 1 for column in columns]
        slots = len(self.costs) - len(self.lower)
        self.lower += [0] * slots
        self.upper += [1] * slots
        return {line: terms for line, terms in equations.items() if line not in free}


def free_lines(rules: Rules, caps: list[int]) -> set[int]:
    """The lines that need no equation.

    They are the columns that no cap or bus concerns, and the lines with open slots only in those.
    """
    roomy = {n for n in range(rules.size, 2 * rules.size) if caps[n] == rules.usable[n]}
    columns = roomy.difference(*rules.buses.values())
    others = ~bitset(columns)
    return columns | {line for line, slots in enumerate(rules.open) if not slots & others}
