"""The derivations of the learnt constraints, which a proof states as labelled facts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count

from chipfit.proving.script import EXTENDED_VERSION, REFUTED, Script, bus_name
from chipfit.solver.bitsets import members
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.proof_log import CutTree
from chipfit.solver.relaxation import Relaxation, Terms


@dataclass(eq=False)
class Derivation:
    """The reason why a learnt constraint, `terms` <= `limit`, holds.

    A Lagrangian cut is shown by its `tree`. Any other constraint is one weighted sum, divided by
    `divisor` and rounded down: of the equations of some `lines`, or of its `premises`.
    """

    serial: int  # greater than the serial of each premise
    terms: Terms
    limit: int
    lines: int = 0  # a bitset; a row's equation has the weight -`line_weight`
    line_weight: int = 1  # the weight of a column's equation
    is_goal: bool = False  # true of a bottleneck that bounds the total
    # The constraints that it rests on, by number. A string names a bus, which the verifier knows.
    premises: dict[int, Derivation | str] = field(default_factory=dict)
    weights: Terms = field(default_factory=dict)  # of the premises
    divisor: int = 1
    tree: CutTree | None = None
    label: str = ""  # given when the constraint is first cited


class Derivations:
    """The current derivation of each learnt constraint of one relaxation.

    A constraint whose limit depends on the caps gets a new derivation whenever they fall. The old
    derivation is freed unless something cites it.
    """

    def __init__(self, relaxation: Relaxation, labels: Iterator[str]) -> None:
        self.relaxation = relaxation
        self.labels = labels
        self.serials = count()
        self.current: dict[int, Derivation] = {}  # by the constraint's number

    def add_bottleneck(self, constraint: int, lines: int, is_goal: bool) -> None:
        """Record that the constraint follows from the minimum cut through `lines`."""
        derivation = self._new_derivation(constraint)
        derivation.lines = lines
        derivation.is_goal = is_goal

    def add_line_constraint(self, constraint: int, line: int) -> None:
        """Record that a constraint on some slots of `line` follows from the line's equation."""
        derivation = self._new_derivation(constraint)
        derivation.lines = 1 << line
        derivation.line_weight = -1

    def add_cut(self, constraint: int, weights: Terms, divisor: int) -> None:
        """Record that the constraint is a Chvátal-Gomory cut of the constraints in `weights`."""
        derivation = self._new_derivation(constraint)
        derivation.premises = {n: self.premise(n) for n in weights}
        derivation.weights = weights
        derivation.divisor = divisor

    def add_lagrangian_cut(self, constraint: int, tree: CutTree) -> None:
        """Record that `tree` shows the constraint's left side never to exceed its limit."""
        derivation = self._new_derivation(constraint)
        leaves = [weights for weights, _ in tree if isinstance(weights, dict)]
        derivation.premises = {n: self.premise(n) for weights in leaves for n in weights}
        derivation.tree = tree

    def premise(self, constraint: int) -> Derivation | str:
        """Return the derivation of a learnt constraint, or the name of a bus constraint."""
        first_bus = len(self.relaxation.costs)
        return self.current.get(constraint) or bus_name(
            self.relaxation.rows[constraint - first_bus]
        )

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
            stack += premise.premises.values()
        for derivation in sorted(needed, key=lambda derivation: derivation.serial):
            if derivation.tree:
                self._write_tree(script, derivation, derivation.tree)
            else:
                self._write_sum(script, derivation)

    def _new_derivation(self, constraint: int) -> Derivation:
        """Give a constraint a new derivation with no reason yet, and return it."""
        terms = self.relaxation.constraints[constraint]
        limit = self.relaxation.upper[constraint]
        self.current[constraint] = Derivation(next(self.serials), terms, limit)
        return self.current[constraint]

    def _write_sum(self, script: Script, derivation: Derivation) -> None:
        """State one constraint as a `sum` step. Its premises must be in the script already."""
        unit = derivation.line_weight
        signs = {line: -unit if line < script.size else unit for line in members(derivation.lines)}
        weights = script.by_name(signs)
        weights["columns"] = int(derivation.is_goal)
        weights |= self._by_label(derivation, derivation.weights)
        terms = self._by_name(script, derivation.terms)
        script.add_fact(
            terms, derivation.limit, weights, derivation.divisor, self.label(derivation)
        )

    def _write_tree(self, script: Script, derivation: Derivation, tree: CutTree) -> None:
        """State a Lagrangian cut: assume that it is violated, and refute that in every leaf.

        A leaf ends the innermost open assumption, which leads on to the other side of its branch.
        """
        label = self.label(derivation)
        script.assume_terms(self._by_name(script, derivation.terms), derivation.limit + 1, label)
        depth = 1
        for node in tree:
            match node:
                case int(column), int(count):
                    script.add(script.assumption(column, count + 1))
                    depth += 1
                    script.depth = max(script.depth, depth)
                case dict(weights), int(objective_weight):
                    script.contradiction(
                        self._by_label(derivation, weights) | {label: objective_weight}
                    )
                    script.add(REFUTED)
                    depth -= 1

    def _by_label(self, derivation: Derivation, weights: Terms) -> dict[str, int]:
        """Return the `weights` of some of a derivation's premises, keyed by their labels."""
        return {self.label(derivation.premises[n]): weight for n, weight in weights.items()}

    def _by_name(self, script: Script, terms: Terms) -> dict[str, int]:
        """Return `terms` keyed by the names of their variables. A slot needs a later version."""
        assert isinstance(self.relaxation, CountRelaxation)
        named = {}
        for variable, coefficient in terms.items():
            lines = self.relaxation.slots.get(variable, (variable,))
            named["".join(script.names[line] for line in lines)] = coefficient
        if not terms.keys().isdisjoint(self.relaxation.slots):
            script.version = EXTENDED_VERSION
        return named
