"""The relaxation's constraints as facts, and their weighted sums as steps."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from chipfit.proving.script import TOTAL, Script, bus_name
from chipfit.solver.flow.network import members
from chipfit.solver.lp.relaxation import Relaxation, Terms


class Fact(NamedTuple):
    """The weights of some `rules` and of earlier `facts` show `terms` <= `limit`."""

    terms: Terms
    limit: int
    rules: dict[str, int]
    facts: Terms
    divisor: int


class Facts:
    """A fact is known by its position. A bottleneck becomes a new one whenever the caps fall."""

    def __init__(self) -> None:
        self.facts: list[Fact | str] = []  # a string names a bus, which the verifier knows
        self.current: dict[int, int] = {}  # each constraint's fact
        self.labels: dict[int, str] = {}  # of those that have been written

    def add_bottleneck(
        self, script: Script, relaxation: Relaxation, constraint: int, lines: int, is_goal: bool
    ) -> None:
        rules = script.named({line: -1 if line < script.size else 1 for line in members(lines)})
        rules["columns"] = int(is_goal)
        terms, limit = relaxation.constraints[constraint], relaxation.upper[constraint]
        self._add(constraint, Fact(terms, limit, rules, {}, 1))

    def add_cut(
        self, relaxation: Relaxation, constraint: int, weights: Terms, divisor: int
    ) -> None:
        terms, limit = relaxation.constraints[constraint], relaxation.upper[constraint]
        self._add(constraint, Fact(terms, limit, {}, self.cited(relaxation, weights), divisor))

    def cited(self, relaxation: Relaxation, weights: Terms) -> Terms:
        """The same weights, of the facts that now stand for those constraints."""
        for constraint in weights.keys() - self.current.keys():
            self._add(constraint, bus_name(relaxation.rows[constraint - relaxation.total - 1]))
        return {self.current[constraint]: weight for constraint, weight in weights.items()}

    def write(self, script: Script, cited: Iterable[int]) -> None:
        """State the `cited` facts and all that they rest on, unless that has been done."""
        needed = set(cited)
        for position in reversed(range(max(needed, default=-1) + 1)):
            if position in needed and isinstance(fact := self.facts[position], Fact):
                needed.update(fact.facts)
        for position in sorted(needed - self.labels.keys()):
            self.labels[position] = self._stated(script, self.facts[position])

    def write_closure(self, script: Script, weights: Terms, divisor: int, most: int) -> None:
        """`divisor` is the total's coefficient in the sum. Without one, the sum is absurd."""
        if divisor > 0:
            script.bound({TOTAL: 1}, most, self._named(weights), divisor)
        else:
            script.contradiction(self._named(weights))

    def _add(self, constraint: int, fact: Fact | str) -> None:
        self.facts.append(fact)
        self.current[constraint] = len(self.facts) - 1

    def _stated(self, script: Script, fact: Fact | str) -> str:
        if isinstance(fact, str):
            return fact
        weights = fact.rules | self._named(fact.facts)
        return script.fact(script.named(fact.terms), fact.limit, weights, fact.divisor)

    def _named(self, weights: Terms) -> dict[str, int]:
        return {self.labels[position]: weight for position, weight in weights.items()}
