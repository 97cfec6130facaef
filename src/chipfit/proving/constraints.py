"""The relaxations' constraints as the facts of a proof."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count

from chipfit.proving.script import Script, bus_name
from chipfit.solver.bitsets import members
from chipfit.solver.relaxation import Relaxation, Terms


@dataclass(eq=False)
class Fact:
    """It shows `terms` <= `limit`: as the bottleneck of some `lines`, or as a cut of `reasons`."""

    serial: int  # above that of each of its reasons
    terms: Terms
    limit: int
    lines: int
    is_goal: bool
    reasons: dict[Fact | str, int]  # a string names a bus, which the verifier knows
    divisor: int
    label: str = ""


class Facts:
    """A bottleneck becomes a new fact whenever the caps fall. One that nothing cites is let go."""

    def __init__(self, labels: Iterator[str]) -> None:
        self.labels = labels
        self.serials = count()
        self.current: dict[int, Fact] = {}  # by constraint

    def add_bottleneck(
        self, relaxation: Relaxation, constraint: int, lines: int, is_goal: bool
    ) -> None:
        claim = relaxation.constraints[constraint], relaxation.upper[constraint]
        self.current[constraint] = Fact(next(self.serials), *claim, lines, is_goal, {}, 1)

    def add_cut(
        self, relaxation: Relaxation, constraint: int, weights: Terms, divisor: int
    ) -> None:
        claim = relaxation.constraints[constraint], relaxation.upper[constraint]
        reasons = {self.reason(relaxation, n): weight for n, weight in weights.items()}
        self.current[constraint] = Fact(next(self.serials), *claim, 0, False, reasons, divisor)

    def reason(self, relaxation: Relaxation, constraint: int) -> Fact | str:
        first_bus = relaxation.total + 1
        return self.current.get(constraint) or bus_name(relaxation.rows[constraint - first_bus])

    def label(self, reason: Fact | str) -> str:
        if isinstance(reason, str):
            return reason
        reason.label = reason.label or next(self.labels)
        return reason.label

    def write(self, script: Script, cited: Iterable[Fact | str]) -> None:
        """State the `cited` facts and all that they rest on, unless the script has done so."""
        needed: set[Fact] = set()
        waiting: list[Fact | str] = list(cited)
        while waiting:
            fact = waiting.pop()
            if isinstance(fact, Fact) and fact not in needed and fact.label not in script.stated:
                needed.add(fact)
                waiting += fact.reasons
        for fact in sorted(needed, key=lambda fact: fact.serial):
            weights = script.named({n: -1 if n < script.size else 1 for n in members(fact.lines)})
            weights["columns"] = int(fact.is_goal)
            weights |= {self.label(reason): weight for reason, weight in fact.reasons.items()}
            terms = script.named(fact.terms)
            script.fact(terms, fact.limit, weights, fact.divisor, self.label(fact))
