"""The linear relaxation with a variable for each open slot, and its safe integer bounds.

The lines are rows 0 to N - 1, and then columns N to 2N - 1. A line's *count* is its number of
components, of which the *old* ones are already placed. A row's *bus* says that its count <= the sum
of the counts of the columns that it lists. A *safe* bound is computed in integers, from *weights*
that are an engine's rounded multipliers. `rules.open[line]` is the bitset of the lines that cross
`line` at an open slot.
"""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate

from chipfit.solver.bitsets import bitset, members
from chipfit.solver.flow.layout import Flow
from chipfit.solver.relaxation import Floats, Relaxation, Terms
from chipfit.solver.rules import Buses, Rules
from chipfit.solver.tuning import WEIGHT_SCALE


class SlotRelaxation(Relaxation):
    """A relaxation that describes the whole grid: a flow problem with the buses added.

    The variables are the lines' counts and then the open slots. Each line has an equation, which
    says that count - filled slots = old components. The `free` lines have none (see `free_lines`).
    The buses follow as inequalities.

    The first basis is a maximum flow. A line's count costs 1 if the line is in the flow's minimum
    cut, and 0 if not. A slot costs 1 less the number of its two lines that are in the cut, so each
    new component adds 1 in all. The objective is then still the total, less a constant, and the
    flow is optimal for it. The dual simplex has only the broken buses to repair.

    Weights are keyed by the numbers that a proof gives its rules (inequalities), not by constraint.
    Those are unrelated to `rules`, the chip's `Rules` object. Rule n < 2N is line n's equation,
    rule 2N says that the rows sum to the total, and rule 2N + 1 + row is that row's bus.

    Attributes:
        in_cut: For each line, 1 if it is in the minimum cut and 0 if not.
        broken_rows: The rows whose buses the maximum flow breaks.
        coupled_rows: The broken rows that have an open slot in a listed column. Repairing such a
            row may break other buses.
        rule_of: The proof's rule number for each constraint.
    """

    def __init__(self, flow: Flow, caps: list[int], buses: Buses, free: set[int]) -> None:
        rules = flow.rules
        super().__init__(rules, caps, buses)
        cut = flow.min_cut(caps)
        # A free row is put in the cut, so that its count stands for its slots in the objective.
        self.in_cut = [
            line < rules.size if line in free else cut >> line & 1 for line in self.counts
        ]
        self.costs = list(map(float, self.in_cut))
        self.starts_at_upper = self.in_cut[:]
        self.broken_rows = [
            row for row in buses if flow.counts[row] > rules.supply(row, flow.counts)
        ]
        listed = bitset(self.listed)
        self.coupled_rows = [row for row in self.broken_rows if rules.open[row] & listed]
        self.rule_of: Terms = {}
        for line, terms in self._add_slots(flow, free).items():
            equation = self.add_constraint(terms, upper=rules.old[line], lower=rules.old[line])
            self.rule_of[equation] = line
            self.start_basis.append(equation if self.in_cut[line] else line)
        for row, columns in buses.items():
            terms = {row: 1, **dict.fromkeys(columns, -1)}
            bus = self.add_constraint(terms, upper=0, lower=-rules.supply(row, caps))
            self.rule_of[bus] = self.total_index + 1 + row
            self.start_basis.append(bus)

    def total_at(self, values: Floats) -> float:
        """Return the sum of the rows' counts in `values`."""
        return sum([values[row] for row in range(self.rules.size)])

    def integer_weights(self, multipliers: Floats, *, is_solved: bool) -> Terms:
        """Return the multipliers as integer weights of the rules.

        The engine's objective gives a line's count the cost `in_cut[line]`, while a proof's gives a
        row 1 and a column 0. So each line's weight is its multiplier plus the proof's cost less the
        engine's. Without a solution the multipliers are a dual ray, and the costs have no part.
        """
        unit = WEIGHT_SCALE if is_solved else 0
        size = self.rules.size
        weights = {line: unit * (int(line < size) - self.in_cut[line]) for line in self.counts}
        weights[self.total_index] = unit
        for constraint, value in multipliers.items():
            rule = self.rule_of[constraint]
            is_equation = rule < self.total_index  # only an equation may have a negative weight
            if abs(value) < WEIGHT_SCALE and (value > 0 or is_equation):
                weights[rule] = weights.get(rule, 0) + round(value * WEIGHT_SCALE)
        return weights

    def safe_bound(self, weights: Terms) -> int:
        """Return the bound on the total from `weights`, as the verifier does, or -1 if infeasible.

        The weighted rules bound `divisor` times the total by a linear function of the counts and
        the slots. Each of those is then taken at the end of its range that maximises the function.
        """
        rules = self.rules
        divisor = weights[self.total_index]
        line_weights = [weights[line] for line in self.counts]
        coefficients = [
            (divisor if line < rules.size else 0) - weight
            for line, weight in enumerate(line_weights)
        ]
        for row in self.rows:
            bus_weight = weights.get(self.total_index + 1 + row)
            if bus_weight:
                coefficients[row] -= bus_weight
                for column in rules.buses[row]:
                    coefficients[column] += bus_weight
        limit = sum(map(int.__mul__, line_weights, rules.old))
        limit += self.max_in_ranges(coefficients)
        limit += self._max_from_slots(line_weights)
        if divisor:
            return max(limit // divisor, -1)
        return -1 if limit < 0 else sum(self.upper[: rules.size])

    def _max_from_slots(self, line_weights: list[int]) -> int:
        """Return the maximum weight of a set of open slots.

        A slot's weight is its row's plus its column's. The best set is the slots of positive
        weight. The sum is taken line by line: each line adds its weight once for each such slot
        that it has.
        """
        sorted_weights = sorted(line_weights)
        sorted_lines = sorted(self.counts, key=line_weights.__getitem__)
        # Item k is the bitset of the k lightest lines.
        lightest = [0, *accumulate([1 << line for line in sorted_lines])]
        result = 0
        for weight, slots in zip(line_weights, self.rules.open, strict=True):
            too_light = lightest[bisect_right(sorted_weights, -weight)]
            result += weight * (slots & ~too_light).bit_count()
        return result

    def _add_slots(self, flow: Flow, free: set[int]) -> dict[int, Terms]:
        """Add a variable for each open slot of the rows that are not free.

        Return the left side of the equation of each line that is not free.
        """
        equations = {line: {line: 1} for line in self.counts}
        for row in sorted(set(range(flow.size)) - free):
            flow.tick()
            columns = list(members(flow.open[row]))
            filled = flow.filled(row)
            for slot, column in enumerate(columns, len(self.costs)):
                equations[row][slot] = -1
                equations[column][slot] = -1
            self.costs += [1 - self.in_cut[row] - self.in_cut[column] for column in columns]
            self.starts_at_upper += [filled >> column & 1 for column in columns]
        slot_count = len(self.costs) - len(self.lower)
        self.lower += [0] * slot_count
        self.upper += [1] * slot_count
        return {line: terms for line, terms in equations.items() if line not in free}


def free_lines(rules: Rules, caps: list[int]) -> set[int]:
    """Return the lines that need no equation in the relaxation.

    A column is free if it is on no bus and its cap lets it fill every open slot. Any other line is
    free if all its open slots are in free columns. The slots of a free row need no variables,
    because no column's cap or bus depends on which of them are filled.
    """
    uncapped = {n for n in range(rules.size, 2 * rules.size) if caps[n] == rules.usable[n]}
    free_columns = uncapped.difference(*rules.buses.values())
    other_lines = ~bitset(free_columns)
    return free_columns | {line for line, slots in enumerate(rules.open) if not slots & other_lines}
