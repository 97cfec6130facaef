"""A proof_log that keeps each step of a descent as a person would check it, and the rules it used."""

from __future__ import annotations

from typing import Literal, NamedTuple

from chipfit.solver.bitsets import members
from chipfit.solver.bounds import Bound, ByCaps, ByFlow, BySearch, Overfull
from chipfit.solver.flow.circulation import ByCirculation, Circulation
from chipfit.solver.gap import Gap
from chipfit.solver.proof_log import ProofLog

OLD_BITS = str.maketrans("./C", "001")
MOST_SLOTS = 12  # that are named one by one

Kind = Literal["overfull", "cut", "closing", "sum", "search"]
Cause = Literal["slots", "heat", "bus"]


class Which(NamedTuple):
    """One rule: the bus of a `line` that is a row, or else the line's heat."""

    is_bus: bool
    line: int


class Sum(NamedTuple):
    """A circulation's prices, as the weights of inequalities that add up to `base` totals.

    They are the `buses` of some rows, the `caps` of some lines, and one on the slots, which weighs
    each line by its entry in `lines`. There the old components weigh `old`, and open slots could
    add `new`. If those are few they are `named`, by row and column, with what each would add.
    """

    base: int
    buses: dict[int, int]
    caps: dict[int, int]
    lines: dict[int, int]
    old: int
    new: int
    named: dict[tuple[int, int], int]


class Step(NamedTuple):
    """With a total of at most `bound`, the `caps` hold, and so the total is at most `most`.

    It rests on the caps of its `lines`, and on the `buses` of some rows. For a cut, those lines
    hold all components but `outside`, and `twice` old ones lie where two of them cross.
    """

    kind: Kind
    bound: int
    most: int
    caps: list[int]
    usable: list[int]
    lines: list[int]
    buses: list[int]
    outside: int = 0
    twice: int = 0
    weights: Sum | None = None


class Steps(ProofLog):
    """Of the steps with the same caps, only the last is `kept`: it shows the most."""

    def __init__(self, gap: Gap) -> None:
        self.gap = gap
        self.rules = gap.rules
        self.kept: list[Step] = []
        self.caps: list[int] = []
        rows = self.rules.lines[: self.rules.size]
        # For each row, the columns of its old components.
        self.old = [int(row.translate(OLD_BITS)[::-1], 2) << len(rows) for row in rows]

    def begin_step(self, caps: list[int]) -> None:
        self.caps = caps

    def end_step(self, bound: Bound) -> None:
        step = self._step_of(bound)._replace(most=bound.max_total)
        if self.kept and self.kept[-1].caps == step.caps and self.kept[-1].kind != "closing":
            self.kept[-1] = step._replace(bound=self.kept[-1].bound)
        else:
            self.kept.append(step)

    def presolve(self, rows: list[int]) -> None:
        full = [line for line, cap in enumerate(self.caps) if cap == self.rules.old[line]]
        full = [line for line in full if self.caps[line] < self.rules.usable[line]]
        self.kept.append(self._step("closing", full, rows))

    def _step(self, kind: Kind, lines: list[int], buses: list[int]) -> Step:
        bound = self.gap.upper_bound
        return Step(kind, bound, bound, self.caps, self.rules.usable, lines, buses)

    def _step_of(self, bound: Bound) -> Step:
        size, caps = self.rules.size, self.caps
        match bound:
            case Overfull():
                return self._step("overfull", self.rules.overfull_lines(caps)[:1], [])
            case ByCaps():
                first = 0 if sum(caps[:size]) <= sum(caps[size:]) else size
                return self._step("cut", list(range(first, first + size)), [])
            case ByFlow():
                return self.by_flow(bound.cut)
            case ByCirculation():
                return self._by_circulation(bound.circulation)
            case BySearch():
                return self._step("search", list(range(2 * size)), bound.rows)
        raise NotImplementedError(f"no argument is written for {type(bound).__name__}")

    def by_flow(self, cut: int) -> Step:
        outside = twice = 0
        for row, old in enumerate(self.old):
            if cut >> row & 1:
                twice += (old & cut).bit_count()
            else:
                outside += ((old | self.rules.open[row]) & ~cut).bit_count()
        return self._step("cut", sorted(members(cut)), [])._replace(outside=outside, twice=twice)

    def _by_circulation(self, circulation: Circulation) -> Step:
        rules, size, base = self.rules, self.rules.size, int(not circulation.stuck)
        by_line, by_bus = circulation.weights()
        buses = {row: weight for row, weight in by_bus.items() if weight}
        parts = [base] * size + [0] * size  # each line's weight on the slots
        for row, weight in buses.items():
            parts[row] -= weight
            for column in rules.buses[row]:
                parts[column] += weight
        capped = {n: parts[n] - weight for n, weight in enumerate(by_line) if parts[n] > weight}
        # The cap of a line that only its slots limit gains nothing.
        capped = {n: weight for n, weight in capped.items() if self.caps[n] < rules.usable[n]}
        parts = [part - capped.get(line, 0) for line, part in enumerate(parts)]
        old = sum(map(int.__mul__, parts, rules.old))
        slots = (
            (row, column) for row in range(size) for column in sorted(members(rules.open[row]))
        )
        new = {(i, j): weight for i, j in slots if (weight := parts[i] + parts[j]) > 0}
        lines = {line: part for line, part in enumerate(parts) if part}
        named = new if len(new) <= MOST_SLOTS else {}
        weights = Sum(base, buses, capped, lines, old, sum(new.values()), named)
        return self._step("sum", list(capped), list(buses))._replace(weights=weights)

    def cause(self, step: Step, line: int) -> Cause:
        """What sets a line's cap."""
        top, bottom = self.rules.shares[line]
        if step.caps[line] == step.usable[line]:
            return "slots"
        return "heat" if step.caps[line] == top * step.bound // bottom else "bus"

    def rules_used(self) -> set[Which]:
        """They suffice for every step. A share of 1 is no rule: no line exceeds the total."""
        used = set()
        for step in self.kept:
            supplied = [line for line in step.lines if self.cause(step, line) == "bus"]
            lines = set(step.lines).union(*map(self.rules.all_buses.__getitem__, supplied))
            used |= {Which(False, line) for line in lines if self.cause(step, line) == "heat"}
            used |= {Which(True, row) for row in (*supplied, *step.buses)}
        return {rule for rule in used if rule.is_bus or self.rules.shares[rule.line] != (1, 1)}
