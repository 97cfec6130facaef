"""The steps of a descent, recorded with the numbers that a person needs to check them.

The *descent* is the solver's outer loop: each step lowers the upper bound on the total number of
components. A *cap* is the most that a line can hold under the current bound. Lines are numbered
rows first: 0 to N - 1 are the rows, and N to 2N - 1 the columns. *Old* components are those on the
chip from the start. `rules.open[row]` is the bitset of the columns, numbered as lines, in which the
row has an open slot.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

from chipfit.solver.bitsets import members
from chipfit.solver.bounds import Bound, ByCaps, ByFlow, BySearch, Overfull
from chipfit.solver.flow.circulation import ByCirculation, Circulation
from chipfit.solver.gap import Gap
from chipfit.solver.proof_log import ProofLog

# This table turns a row into binary digits, with 1 for an old component.
OLD_BITS = str.maketrans("./C", "001")
MAX_NAMED_SLOTS = 12  # more slots than this are not named one by one

# How a step lowers the bound: a line's old components exceed its cap, a minimum cut, the presolve,
# a weighted sum of inequalities, or one of the searches.
StepKind = Literal["overfull", "cut", "presolve", "sum", "search"]
CapCause = Literal["slots", "heat", "bus"]


class RuleId(NamedTuple):
    """One rule of a chip: the bus of the row `line`, or else the heat rule of `line`."""

    is_bus: bool
    line: int


class WeightedSum(NamedTuple):
    """A circulation's dual prices, as the weights of inequalities that a reader can add up.

    The inequalities are some buses, some caps, and one *slot inequality*. The slot inequality
    bounds a weighted sum of counts by what the old components and the open slots can give it.
    """

    bounds_total: bool  # the left sides add up to the total, or else to 0
    bus_weights: dict[int, int]  # by row
    cap_weights: dict[int, int]  # by line
    line_weights: dict[int, int]  # the left side of the slot inequality, by line
    from_old: int  # the value of that left side with only the old components
    from_open: int  # the most that the open slots can add to it
    named_slots: dict[tuple[int, int], int]  # what each (row, column line) adds, if they are few


class DescentStep(NamedTuple):
    """One step of the descent, from the upper bound `old_bound` on the total to `new_bound`."""

    kind: StepKind
    old_bound: int
    new_bound: int
    caps: list[int]  # the caps of all lines under `old_bound`
    usable: list[int]  # the number of usable slots in each line at that time
    lines: list[int]  # the lines whose caps the step rests on
    buses: list[int]  # the rows whose buses the step rests on
    outside: int = 0  # for a cut, the usable slots that lie in none of `lines`
    counted_twice: int = 0  # for a cut, the old components where two of `lines` cross
    weights: WeightedSum | None = None  # for a sum


class StepLog(ProofLog):
    """A proof log that keeps the descent's steps for an explanation.

    Of consecutive steps with the same caps it keeps only the last, which shows the most.
    """

    def __init__(self, gap: Gap) -> None:
        self.gap = gap
        self.rules = gap.rules
        self.steps: list[DescentStep] = []
        self.caps: list[int] = []  # of the descent's current step
        rows = self.rules.lines[: self.rules.size]
        # For each row, the columns of its old components, as a bitset of lines.
        self.old_columns = [int(row.translate(OLD_BITS)[::-1], 2) << len(rows) for row in rows]

    def begin_step(self, caps: list[int]) -> None:
        """Note the caps under which the descent's next step works."""
        self.caps = caps

    def end_step(self, bound: Bound) -> None:
        """Record the step that has shown `bound`."""
        step = self._step_for(bound)._replace(new_bound=bound.max_total)
        if self.steps and self.steps[-1].caps == step.caps and self.steps[-1].kind != "presolve":
            self.steps[-1] = step._replace(old_bound=self.steps[-1].old_bound)
        else:
            self.steps.append(step)

    def presolve(self, rows: list[int]) -> None:
        """Record that `rows` lose their open slots outside the columns that they list."""
        # The step rests on the lines that have open slots, but no room under their caps.
        full = [line for line, cap in enumerate(self.caps) if cap == self.rules.old[line]]
        full = [line for line in full if self.caps[line] < self.rules.usable[line]]
        self.steps.append(self._new_step("presolve", full, rows))

    def _new_step(self, kind: StepKind, lines: list[int], buses: list[int]) -> DescentStep:
        """Return a step under the current caps, whose new bound is still the current bound."""
        bound = self.gap.upper_bound
        return DescentStep(kind, bound, bound, self.caps, self.rules.usable, lines, buses)

    def _step_for(self, bound: Bound) -> DescentStep:
        """Return the step that tells the reason for one of the solver's bounds."""
        size = self.rules.size
        caps = self.caps
        match bound:
            case Overfull():
                return self._new_step("overfull", self.rules.overfull_lines(caps)[:1], buses=[])
            case ByCaps():  # all the rows, or all the columns, form a cut
                first = 0 if sum(caps[:size]) <= sum(caps[size:]) else size
                return self._new_step("cut", list(range(first, first + size)), buses=[])
            case ByFlow():
                return self.cut_step(bound.cut)
            case ByCirculation():
                return self._sum_step(bound.circulation)
            case BySearch():
                return self._new_step("search", list(range(2 * size)), bound.rows)
        raise NotImplementedError(f"no argument is written for {type(bound).__name__}")

    def cut_step(self, cut: int) -> DescentStep:
        """Return the step for a cut of the flow, which is given as a bitset of lines.

        The total is at most the caps of those lines, plus the usable slots in none of them, less
        the old components that lie in two of them.
        """
        outside = 0
        counted_twice = 0
        for row, old in enumerate(self.old_columns):
            if cut >> row & 1:
                counted_twice += (old & cut).bit_count()
            else:
                outside += ((old | self.rules.open[row]) & ~cut).bit_count()
        step = self._new_step("cut", sorted(members(cut)), buses=[])
        return step._replace(outside=outside, counted_twice=counted_twice)

    def _sum_step(self, circulation: Circulation) -> DescentStep:
        """Return the step for a min-cost circulation, with its prices as a weighted sum."""
        rules = self.rules
        size = rules.size
        # The dual prices of the lines, as a list, and of the buses, by row.
        by_line, by_bus = circulation.weights()
        bus_weights = {row: weight for row, weight in by_bus.items() if weight}

        # Start from the total, which is the sum of the rows, and subtract each weighted bus,
        # row - columns <= 0. `coefficients` has each line's coefficient in what remains.
        # A circulation with trapped nodes is infeasible, and the sum then starts from 0.
        bounds_total = not circulation.trapped_nodes
        coefficients = [int(bounds_total)] * size + [0] * size
        for row, weight in bus_weights.items():
            coefficients[row] -= weight
            for column in rules.buses[row]:
                coefficients[column] += weight

        # Subtract count <= cap until the coefficient is down to the line's dual price. A cap that
        # equals the line's usable slots is skipped, since the slot inequality implies it.
        cap_weights = {}
        for line, weight in enumerate(by_line):
            if coefficients[line] > weight and self.caps[line] < rules.usable[line]:
                cap_weights[line] = coefficients[line] - weight
                coefficients[line] = weight

        # Bound the rest slot by slot: filling a slot adds its row's and its column's coefficients.
        slots = {
            (row, column): coefficients[row] + coefficients[column]
            for row in range(size)
            for column in sorted(members(rules.open[row]))
            if coefficients[row] + coefficients[column] > 0
        }
        weights = WeightedSum(
            bounds_total,
            bus_weights,
            cap_weights,
            line_weights={line: weight for line, weight in enumerate(coefficients) if weight},
            from_old=sum(map(int.__mul__, coefficients, rules.old)),
            from_open=sum(slots.values()),
            named_slots=slots if len(slots) <= MAX_NAMED_SLOTS else {},
        )
        return self._new_step("sum", list(cap_weights), list(bus_weights))._replace(weights=weights)

    def cap_cause(self, step: DescentStep, line: int) -> CapCause:
        """Return what sets a line's cap in a step: its usable slots, its heat rule or its bus."""
        if step.caps[line] == step.usable[line]:
            return "slots"
        numerator, denominator = self.rules.shares[line]
        return "heat" if step.caps[line] == numerator * step.old_bound // denominator else "bus"

    def rules_used(self) -> set[RuleId]:
        """Return a set of rules that suffices for every step.

        A share of 1 is left out, because no line can exceed the total anyway.
        """
        used = set()
        for step in self.steps:
            capped_by_bus = [line for line in step.lines if self.cap_cause(step, line) == "bus"]
            lines = set(step.lines).union(*map(self.rules.all_buses.__getitem__, capped_by_bus))
            used |= {
                RuleId(is_bus=False, line=line)
                for line in lines
                if self.cap_cause(step, line) == "heat"
            }
            used |= {RuleId(is_bus=True, line=row) for row in (*capped_by_bus, *step.buses)}
        return {rule for rule in used if rule.is_bus or self.rules.shares[rule.line] != (1, 1)}

    def has_search(self) -> bool:
        """Return whether some step rests on a search, which is hard to check by hand."""
        return any(step.kind == "search" for step in self.steps)
