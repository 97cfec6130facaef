"""The derivations of the learnt constraints, which a proof states as labelled facts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count

from chipfit.proving.script import Script, bus_name
from chipfit.solver.bitsets import members
from chipfit.solver.relaxation import Relaxation, Terms


@dataclass(eq=False)
class Derivation:
    """The reason why a learnt constraint, `terms` <= `limit`, holds.

    A bottleneck follows from the `lines` of a minimum cut. A Chvátal-Gomory cut is the weighted sum
    of its `premises`, divided by `divisor` and rounded down.
    """

    serial: int  # greater than the serial of each premise
    terms: Terms
    limit: int
    lines: int  # a bitset, which is empty for a Chvátal-Gomory cut
    is_goal: bool  # true of a bottleneck that bounds the total
    premises: dict[Derivation | str, int]  # a string names a bus, which the verifier knows
    divisor: int
    label: str = ""  # given when the constraint is first cited


class Derivations:
    """The current derivation of each learnt constraint.

    A bottleneck gets a new derivation whenever the caps fall. The old derivation is freed unless
    something cites it.
    """

    def __init__(self, labels: Iterator[str]) -> None:
        self.labels = labels
        self.serials = count()
        self.current: dict[int, Derivation] = {}  # by the constraint's index in the relaxation

    def add_bottleneck(
        self, relaxation: Relaxation, constraint: int, lines: int, is_goal: bool
    ) -> None:
        """Record that the constraint follows from the minimum cut through `lines`."""
        self.current[constraint] = Derivation(
            serial=next(self.serials),
            terms=relaxation.constraints[constraint],
            limit=relaxation.upper[constraint],
            lines=lines,
            is_goal=is_goal,
            premises={},
            divisor=1,
        )

    def add_cut(
        self, relaxation: Relaxation, constraint: int, weights: Terms, divisor: int
    ) -> None:
        """Record that the constraint is a Chvátal-Gomory cut of the constraints in `weights`."""
        self.current[constraint] = Derivation(
            serial=next(self.serials),
            terms=relaxation.constraints[constraint],
            limit=relaxation.upper[constraint],
            lines=0,
            is_goal=False,
            premises={self.premise(relaxation, n): weight for n, weight in weights.items()},
            divisor=divisor,
        )

    def premise(self, relaxation: Relaxation, constraint: int) -> Derivation | str:
        """Return the derivation of a learnt constraint, or the name of a bus constraint."""
        first_bus = relaxation.total_index + 1
        return self.current.get(constraint) or bus_name(relaxation.rows[constraint - first_bus])

    def label(self, premise: Derivation | str) -> str:
        """Return the name by which steps cite a premise. A derivation is labelled on first use."""
        if isinstance(premise, str):
            return premise
        premise.label = premise.label or next(self.labels)
        return premise.label

    def write(self, script: Script, cited: Iterable[Derivation | str]) -> None:
        """State the `cited` constraints and all that they rest on, unless the script has them."""
        needed: set[Derivation] = set()
        stack: list[Derivation | str] = list(cited)
        while stack:
            premise = stack.pop()
            if isinstance(premise, str) or premise in needed or premise.label in script.stated:
                continue
            needed.add(premise)
            stack += premise.premises
        for derivation in sorted(needed, key=lambda derivation: derivation.serial):
            self._write_one(script, derivation)

    def _write_one(self, script: Script, derivation: Derivation) -> None:
        """State one constraint as a `sum` step. Its premises must be in the script already."""
        signs = {line: -1 if line < script.size else 1 for line in members(derivation.lines)}
        weights = script.by_name(signs)
        weights["columns"] = int(derivation.is_goal)
        for premise, weight in derivation.premises.items():
            weights[self.label(premise)] = weight
        terms = script.by_name(derivation.terms)
        script.add_fact(
            terms, derivation.limit, weights, derivation.divisor, self.label(derivation)
        )
