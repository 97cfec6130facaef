"""A journal that keeps the solver's reasons, and writes them out once the run is over."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import groupby

from chipfit.proving import flows
from chipfit.proving.multipliers import write_closure
from chipfit.proving.picks import Trees, write_sweep
from chipfit.proving.script import TOTAL, Script
from chipfit.solver.flow.circulation import Circulation
from chipfit.solver.journal import Journal
from chipfit.solver.lp.relaxation import Relaxation, scaled
from chipfit.solver.rules import Rules
from chipfit.solver.supply.shortage import Shortage
from chipfit.solver.supply.tables import Table

Reason = Callable[[int], object]  # writes its steps, given the bound that they are to show


@dataclass
class Descending:
    """One step of the descent, whose `cases` show that no total exceeds `most`."""

    caps: list[int]
    most: int = -1  # below every total, unless the step ends with a bound
    cases: list[Reason] = field(default_factory=list)


class Recorder(Journal):
    """Most reasons are never written: their step is stopped, reaches its target, or is outdone.

    So each hook only copies what the solver will change, and leaves the work for `write`.
    """

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.script = Script(rules.size)
        self.trees = Trees(self.script)
        self.step = Descending(rules.usable)
        self.concluded: list[Descending] = []
        self.swept = 0  # nodes times their size, which a verifier's own search will be near

    def write(self) -> list[str]:
        """It starts afresh, since Ctrl-C may have ended an earlier call halfway."""
        self.script = Script(self.rules.size)
        self.trees = Trees(self.script)
        steps = self.script.steps
        # Of the steps with the same caps, the last shows the most.
        for _, (*_, step) in groupby(self.concluded, key=lambda step: step.caps):
            steps.append("heat")
            steps += [f"assume {TOTAL} >= {step.most + 1}"] * (len(step.cases) > 1)
            for reason in step.cases:
                reason(step.most)
            steps += ["refuted"] * (len(step.cases) > 1)
        return steps

    def begin(self, caps: list[int]) -> None:
        self.step = Descending(caps)

    def conclude(self, most: int | None) -> None:
        if most is not None:
            self.step.most = most
        self.concluded.append(self.step)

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

    def by_table(self, shortage: Shortage, table: Table) -> None:
        self.step.cases.append(lambda most: self.trees.write_bound(shortage, table, most))

    def by_sweep(self, shortage: Shortage, visited: int) -> None:
        self.swept += visited * sum(map(len, shortage.served)) * len(shortage.goals)
        self.step.cases = [lambda most: write_sweep(self.script, shortage, most)]

    def by_multipliers(self, relaxation: Relaxation, multipliers: list[float], weight: int) -> None:
        whole = scaled(multipliers)
        self.step.cases.append(
            lambda most: write_closure(self.script, relaxation, whole, most if weight else None)
        )

    def by_fixed_columns(self, upper: list[int], listed: list[int]) -> None:
        rules, caps, wanted = self.rules, upper[: 2 * self.rules.size], self.rules.old[:]
        for column in listed:
            wanted[column] = upper[column]
        self.step.cases.append(
            lambda most: flows.write_fixed_columns(self.script, rules, wanted, caps, most)
        )
