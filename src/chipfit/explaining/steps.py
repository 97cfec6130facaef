"""A journal that keeps each step of a descent as a person would check it, and the rules it used."""

from __future__ import annotations

from typing import Literal, NamedTuple

from chipfit.solver.flow.circulation import Circulation
from chipfit.solver.flow.network import members
from chipfit.solver.gap import Gap
from chipfit.solver.journal import Journal
from chipfit.solver.lp.relaxation import Relaxation
from chipfit.solver.supply.shortage import Shortage
from chipfit.solver.supply.tables import Table

OLD_BITS = str.maketrans("./C", "001")

Kind = Literal["overfull", "cut", "closing", "scores", "search"]
Cause = Literal["slots", "heat", "bus"]


class Scores(NamedTuple):
    """A circulation's prices, as a score for each component.

    It is `base`, less the weight of its row's bus, plus that of the bus that lists its column, less
    the `tolls` of its two lines. The old components score `old`, and new ones at most `new`.
    """

    base: int
    buses: dict[int, int]
    tolls: dict[int, int]
    old: int
    new: int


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
    scores: Scores | None = None


class Steps(Journal):
    """Of the steps with the same caps, only the last is `kept`: it shows the most."""

    def __init__(self, gap: Gap) -> None:
        self.gap = gap
        self.rules = gap.rules
        self.kept: list[Step] = []

    def begin(self, caps: list[int]) -> None:
        overfull = [line for line, cap in enumerate(caps) if cap < self.rules.old[line]]
        self.step = Step("overfull", self.gap.bound, -1, caps, self.rules.usable, overfull[:1], [])

    def conclude(self, most: int) -> None:
        step = self.step._replace(most=most)
        if self.kept and self.kept[-1].caps == step.caps and self.kept[-1].kind != "closing":
            self.kept[-1] = step._replace(bound=self.kept[-1].bound)
        else:
            self.kept.append(step)

    def close(self, rows: list[int]) -> None:
        step = self.step
        full = [line for line, cap in enumerate(step.caps) if cap == self.rules.old[line]]
        full = [line for line in full if step.caps[line] < step.usable[line]]
        self.kept.append(step._replace(kind="closing", most=step.bound, lines=full, buses=rows))

    def by_caps(self) -> None:
        size, caps = self.rules.size, self.step.caps
        first = 0 if sum(caps[:size]) <= sum(caps[size:]) else size
        self.step = self.step._replace(kind="cut", lines=list(range(first, first + size)))

    def by_flow(self, cut: int) -> None:
        rules, size = self.rules, self.rules.size
        outside = twice = 0
        for row in range(size):
            old = int(rules.lines[row].translate(OLD_BITS)[::-1], 2) << size
            if cut >> row & 1:
                twice += (old & cut).bit_count()
            else:
                outside += ((old | rules.open[row]) & ~cut).bit_count()
        lines = sorted(members(cut))
        self.step = self.step._replace(kind="cut", lines=lines, outside=outside, twice=twice)

    def by_circulation(self, circulation: Circulation) -> None:
        rules, size, base = self.rules, self.rules.size, int(not circulation.stuck)
        by_line, by_bus = circulation.weights()
        buses = {row: weight for row, weight in by_bus.items() if weight}
        parts = [base] * size + [0] * size  # what each line gives to a component's score
        for row, weight in buses.items():
            parts[row] -= weight
            for column in rules.buses[row]:
                parts[column] += weight
        tolls = {n: parts[n] - weight for n, weight in enumerate(by_line) if parts[n] > weight}
        # A toll on a line that only its slots limit gains nothing.
        tolls = {n: toll for n, toll in tolls.items() if self.cause(self.step, n) != "slots"}
        parts = [part - tolls.get(line, 0) for line, part in enumerate(parts)]
        old = sum(map(int.__mul__, parts, rules.old))
        slots = ((row, column) for row in range(size) for column in members(rules.open[row]))
        new = sum(max(parts[row] + parts[column], 0) for row, column in slots)
        scores = Scores(base, buses, tolls, old, new)
        self.step = self.step._replace(
            kind="scores", lines=list(tolls), buses=list(buses), scores=scores
        )

    def by_tree(self, relaxation: Relaxation) -> None:
        self._by_search(relaxation.rows)

    def by_table(self, shortage: Shortage, table: Table, budget: int) -> None:
        self._by_search(list(shortage.needs))

    def by_sweep(self, shortage: Shortage, visited: int) -> None:
        self._by_search(list(shortage.needs))

    def cause(self, step: Step, line: int) -> Cause:
        """What sets a line's cap."""
        top, bottom = self.rules.shares[line]
        if step.caps[line] == step.usable[line]:
            return "slots"
        return "heat" if step.caps[line] == top * step.bound // bottom else "bus"

    def rules_used(self) -> set[int]:
        """Rule n < 2N is the heat of line n, and 2N + row is that row's bus.

        They suffice for every step. A share of 1 is no rule: no line exceeds the total anyway.
        """
        first_bus, used = 2 * self.rules.size, set()
        for step in self.kept:
            supplied = [line for line in step.lines if self.cause(step, line) == "bus"]
            lines = set(step.lines).union(*map(self.rules.all_buses.__getitem__, supplied))
            used |= {line for line in lines if self.cause(step, line) == "heat"}
            used |= {first_bus + row for row in (*supplied, *step.buses)}
        return {rule for rule in used if rule >= first_bus or self.rules.shares[rule] != (1, 1)}

    def _by_search(self, buses: list[int]) -> None:
        lines = list(range(2 * self.rules.size))
        self.step = self.step._replace(kind="search", lines=lines, buses=buses)
