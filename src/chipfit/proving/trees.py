"""A tree of cases, which are closed in any order and written out depth first."""

from __future__ import annotations

from operator import mul

from chipfit.proving import flows
from chipfit.proving.constraints import Fact, Facts
from chipfit.proving.script import TOTAL, Script
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.relaxation import Relaxation, Terms

REFUTED = "refuted"


class Tree:
    """One relaxation's `cases` in one step of the descent. Each is some steps and other cases."""

    def __init__(self, relaxation: Relaxation, facts: Facts) -> None:
        self.relaxation = relaxation
        self.facts = facts
        self.cases: dict[int, tuple[str | int, ...]] = {}
        self.depths: dict[int, int] = {}  # the assumptions under which each case stands
        self.draft = Script(relaxation.rules.size, facts.labels)  # counts all, holds one case's
        # For each constraint that is cited. Leaves come by the ten thousand, so these are kept.
        self.reasons: dict[int, Fact | str] = {}
        self.labels: dict[int, str] = {}
        self.totals: dict[int, int] = {}  # its coefficient of the total
        self.lengths: dict[int, int] = {}
        self.cited_terms = 0
        self.flow_lines = 0

    def branch(self, case: int, column: int, count: int, child: int) -> None:
        assumption = f"assume {self.draft.names[column]} >= {count + 1}"
        self.draft.add(assumption, REFUTED)
        self.draft.steps.clear()
        self.cases[case] = assumption, child, REFUTED, child + 1
        depth = self.depths.get(case, 0)
        self.depths[child], self.depths[child + 1] = depth + 1, depth

    def prune_by_weights(self, case: int, weights: Terms, most: int) -> None:
        relaxation = self.relaxation
        if isinstance(relaxation, CountRelaxation):
            self._prune_by_counts(relaxation, weights, most)
        else:  # the relaxation over slots already weighs the verifier's own rules
            total = 2 * relaxation.rules.size
            lines = {rule: weight for rule, weight in weights.items() if rule < total}
            buses = {rule - total - 1: weight for rule, weight in weights.items() if rule > total}
            flows.write_weights(self.draft, lines, buses, weights[total], most)
        self.cases[case] = self._drafted()

    def prune_by_flow(self, case: int, most: int) -> None:
        rules, listed = self.relaxation.rules, self.relaxation.listed
        caps = self.relaxation.upper[: 2 * rules.size]
        flows.write_fixed_columns(self.draft, rules, listed, caps, most)
        self.flow_lines += len(self.draft.steps)
        self.cases[case] = self._drafted()

    def write(self, script: Script, most: int) -> None:
        self.facts.write(script, self.reasons.values())
        waiting: list[str | int] = [0]
        if self.draft.lines > 1:
            waiting = [REFUTED, 0, f"assume {TOTAL} >= {most + 1}"]
        steps: list[str] = []
        while waiting:
            if isinstance(part := waiting.pop(), str):
                steps.append(part)
            else:
                waiting += self.cases[part][::-1]
        script.add(*steps)
        script.depth = max(script.depth, 1 + max(self.depths.values(), default=0))
        if isinstance(self.relaxation, CountRelaxation):
            script.tree_lines += self.draft.lines - self.flow_lines
            script.tree_bytes += self.draft.bytes
            script.tree_terms += self.cited_terms

    def _prune_by_counts(self, relaxation: CountRelaxation, weights: Terms, most: int) -> None:
        if not weights.keys() <= self.reasons.keys():
            for constraint in [n for n in weights if n not in self.reasons]:
                self._cite(relaxation, constraint)
        self.cited_terms += sum(map(self.lengths.__getitem__, weights))
        labels = self.labels
        named = {labels[constraint]: weight for constraint, weight in weights.items()}
        divisor = sum(map(mul, map(self.totals.__getitem__, weights), weights.values()))
        if divisor > 0:
            self.draft.bound({TOTAL: 1}, most, named, divisor)
        else:  # the total has no part in the sum, which is absurd by itself
            self.draft.contradiction(named)

    def _cite(self, relaxation: CountRelaxation, constraint: int) -> None:
        terms = relaxation.constraints[constraint]
        self.reasons[constraint] = self.facts.reason(relaxation, constraint)
        self.labels[constraint] = self.facts.label(self.reasons[constraint])
        self.totals[constraint] = terms.get(relaxation.total, 0)
        self.lengths[constraint] = len(terms)

    def _drafted(self) -> tuple[str, ...]:
        steps, self.draft.steps = self.draft.steps, []
        return tuple(steps)
