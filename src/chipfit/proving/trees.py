"""A tree of cases, which are closed in any order and written out depth first."""

from __future__ import annotations

from chipfit.proving import flows
from chipfit.proving.constraints import Fact, Facts
from chipfit.proving.script import TOTAL, Script
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.lp.relaxation import Relaxation, Terms

REFUTED = "refuted"


class Tree:
    """One relaxation's `cases` in one step of the descent. Each is some steps and other cases."""

    def __init__(self, relaxation: Relaxation, facts: Facts) -> None:
        self.relaxation = relaxation
        self.facts = facts
        self.cited: set[Fact] = set()
        self.cases: dict[int, tuple[str | int, ...]] = {}
        self.draft = Script(relaxation.rules.size, facts.labels)  # of the case at hand

    @property
    def lines(self) -> int:
        return self.draft.lines

    @property
    def bytes(self) -> int:
        return self.draft.bytes

    def branch(self, case: int, column: int, count: int, child: int) -> None:
        self.draft.add(f"assume {self.draft.names[column]} >= {count + 1}")
        self.draft.add(REFUTED)
        assumption, refuted = self._drafted()
        self.cases[case] = assumption, child, refuted, child + 1

    def close_by_weights(self, case: int, weights: Terms, most: int) -> None:
        relaxation = self.relaxation
        if isinstance(relaxation, CountRelaxation):
            self.cited.update(self.facts.write_closure(self.draft, relaxation, weights, most))
        else:  # the relaxation over slots already weighs the verifier's own rules
            total = 2 * relaxation.rules.size
            lines = {rule: weight for rule, weight in weights.items() if rule < total}
            buses = {rule - total - 1: weight for rule, weight in weights.items() if rule > total}
            flows.write_weights(self.draft, lines, buses, weights[total], most)
        self.cases[case] = self._drafted()

    def close_by_flow(self, case: int, most: int) -> None:
        rules, listed = self.relaxation.rules, self.relaxation.listed
        caps = self.relaxation.upper[: 2 * rules.size]
        flows.write_fixed_columns(self.draft, rules, listed, caps, most)
        self.cases[case] = self._drafted()

    def write(self, script: Script, most: int) -> None:
        self.facts.write(script, self.cited)
        waiting: list[str | int] = [0]
        if self.lines > 1:
            waiting = [REFUTED, 0, f"assume {TOTAL} >= {most + 1}"]
        while waiting:
            if isinstance(part := waiting.pop(), str):
                script.add(part)
            else:
                waiting += reversed(self.cases[part])

    def _drafted(self) -> tuple[str, ...]:
        steps, self.draft.steps = self.draft.steps, []
        return tuple(steps)
