"""A journal that keeps the solver's reasons, and writes them out once the run is over."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import groupby

from chipfit.proving import flows
from chipfit.proving.constraints import Facts
from chipfit.proving.picks import Trees, write_sweep
from chipfit.proving.script import TOTAL, Script
from chipfit.solver.flow.circulation import Circulation
from chipfit.solver.journal import Journal
from chipfit.solver.lp.relaxation import Relaxation, Terms
from chipfit.solver.rules import Rules
from chipfit.solver.supply.shortage import Shortage
from chipfit.solver.supply.tables import Table

Reason = Callable[[int], object]  # writes its steps, given the bound that they are to show


@dataclass
class Descending:
    """One step of the descent, whose `cases` show that no total exceeds `most`."""

    caps: list[int]
    most: int = -1
    cases: list[Reason] = field(default_factory=list)
    cited: set[int] = field(default_factory=set)  # the facts that they rest on


class Recorder(Journal):
    """Most reasons are never written: their step is stopped, reaches its target, or is outdone.

    So each hook only copies what the solver will change, and leaves the work for `write`.
    """

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.script = Script(rules.size)
        self.trees = Trees(self.script)
        self.facts = Facts()
        self.step = Descending(rules.usable)
        self.concluded: list[Descending] = []
        self.swept = 0  # nodes times their size, which a verifier's own search will be near

    def write(self) -> list[str]:
        """It starts afresh, since Ctrl-C may have ended an earlier call halfway."""
        self.script = Script(self.rules.size)
        self.trees = Trees(self.script)
        self.facts.labels = {}
        steps = self.script.steps
        # Of the steps with the same caps, the last shows the most.
        for _, (*_, step) in groupby(self.concluded, key=lambda step: step.caps):
            steps.append("heat")
            self.facts.write(self.script, step.cited)
            steps += [f"assume {TOTAL} >= {step.most + 1}"] * (len(step.cases) > 1)
            for reason in step.cases:
                reason(step.most)
            steps += ["refuted"] * (len(step.cases) > 1)
        return steps

    def begin(self, caps: list[int]) -> None:
        self.step = Descending(caps)

    def conclude(self, most: int) -> None:
        self.step.most = most
        self.concluded.append(self.step)

    def bottleneck(
        self, relaxation: Relaxation, constraint: int, lines: int, is_goal: bool
    ) -> None:
        self.facts.add_bottleneck(self.script, relaxation, constraint, lines, is_goal)

    def cut(self, relaxation: Relaxation, constraint: int, weights: Terms, divisor: int) -> None:
        self.facts.add_cut(relaxation, constraint, weights, divisor)

    def branch(self, column: int, count: int) -> None:
        step = f"assume {self.script.names[column]} >= {count + 1}"
        self.step.cases.append(lambda _: self.script.steps.append(step))

    def backtrack(self) -> None:
        self.step.cases.append(lambda _: self.script.steps.append("refuted"))

    def by_caps(self) -> None:
        caps = self.step.caps
        self.step.cases.append(lambda most: flows.write_caps(self.script, caps, most))

    def by_flow(self, cut: int) -> None:
        self.step.cases.append(lambda most: flows.write_minimum_cut(self.script, cut, most))

    def by_circulation(self, circulation: Circulation) -> None:
        prices, rows, stuck = circulation.prices, list(circulation.buses), circulation.stuck
        if stuck:
            prices = [-(stuck >> node & 1) for node in range(len(prices))]
        self.step.cases.append(
            lambda most: flows.write_prices(self.script, prices, rows, None if stuck else most)
        )

    def by_table(self, shortage: Shortage, table: Table, budget: int) -> None:
        caps = self.step.caps
        self._outdo(lambda most: self.trees.write_bound(shortage, caps, table, budget, most))

    def by_sweep(self, shortage: Shortage, visited: int) -> None:
        self.swept += visited * sum(map(len, shortage.served)) * len(shortage.goals)
        self._outdo(lambda most: write_sweep(self.script, shortage, most))

    def by_multipliers(self, relaxation: Relaxation, weights: Terms) -> None:
        constraints, total = relaxation.constraints, relaxation.total
        divisor = sum(weight * constraints[n].get(total, 0) for n, weight in weights.items())
        cited = self.facts.cited(relaxation, weights)
        self.step.cited.update(cited)
        self.step.cases.append(
            lambda most: self.facts.write_closure(self.script, cited, divisor, most)
        )

    def by_fixed_columns(self, upper: list[int], listed: list[int]) -> None:
        rules, caps, wanted = self.rules, upper[: 2 * self.rules.size], self.rules.old[:]
        for column in listed:
            wanted[column] = upper[column]
        self.step.cases.append(
            lambda most: flows.write_fixed_columns(self.script, rules, wanted, caps, most)
        )

    def _outdo(self, reason: Reason) -> None:
        """This reason closes the whole step, so the linear search's cases are not needed."""
        self.step.cases, self.step.cited = [reason], set()
