"""A proof_log that turns the solver's reasons into the steps of a proof."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import count
from typing import NamedTuple
from warnings import warn

from chipfit.proving import flows
from chipfit.proving.constraints import Facts
from chipfit.proving.picks import write_bitsliced_search, write_table
from chipfit.proving.script import Script
from chipfit.proving.trees import Tree
from chipfit.solver import bounds
from chipfit.solver.flow.circulation import ByCirculation
from chipfit.solver.lp.branch_and_bound import ByTree
from chipfit.solver.multicover.bitsliced.search import ByBitSlicedTree
from chipfit.solver.multicover.table_bound import ByTable
from chipfit.solver.proof_log import ProofLog
from chipfit.solver.relaxation import Relaxation, Terms
from chipfit.solver.rules import Rules
from chipfit.verifying import limits

Reason = Callable[[Script], object]  # writes its steps

OUTGROWN = (
    "the record of the search has outgrown what verify takes, and is no longer kept;"
    " the proof may hold only the bounds so far"
)


class Conclusion(NamedTuple):
    """One step of the descent, whose `reason` shows that no total exceeds `most`."""

    caps: list[int]
    most: int
    reason: Reason


class Record(NamedTuple):
    """The `script` shows `most`. The `last` step is held back, as the next one may outdo it."""

    script: Script
    most: int
    last: Conclusion | None


class ProofRecorder(ProofLog):
    """It keeps only what can still go into a proof, as text, and no more than the verifier takes.

    The `record` is only ever replaced whole, so Ctrl-C cannot leave it torn.
    """

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.labels = map("f{}".format, count(1))
        self.facts = Facts(self.labels)
        self.record = Record(Script(rules.size, self.labels), sum(rules.usable[: rules.size]), None)
        self.caps: list[int] = []
        self.trees: dict[Relaxation, Tree | None] = {}  # None: it grew too large
        self.is_full = False
        self.has_warned = False
        self.swept = 0  # nodes times their size, which a verifier's own search will be near

    def write(self) -> tuple[Script, int]:
        """All the steps, and the bound on the total that they show."""
        self.trees = {}
        try:
            self._hold(None)
        except MemoryError:
            self.record, self.is_full = self.record._replace(last=None), True
            warn("memory ran out, so the proof holds only bounds", RuntimeWarning, stacklevel=1)
        return self.record.script, self.record.most

    def begin_step(self, caps: list[int]) -> None:
        self.caps, self.trees = caps, {}

    def end_step(self, bound: bounds.Bound) -> None:
        if not self.is_full and (reason := self._reason(bound)):
            self._hold(Conclusion(self.caps, bound.max_total, reason))
        else:
            self.is_full = True

    def presolve(self, rows: list[int]) -> None:
        self._hold(None)
        self._hold(Conclusion([], self.record.most, lambda script: script.close(rows)))

    def add_bottleneck(
        self, relaxation: Relaxation, constraint: int, lines: int, is_goal: bool
    ) -> None:
        self.facts.add_bottleneck(relaxation, constraint, lines, is_goal)

    def add_cut(
        self, relaxation: Relaxation, constraint: int, weights: Terms, divisor: int
    ) -> None:
        self.facts.add_cut(relaxation, constraint, weights, divisor)

    def start_tree(self, relaxation: Relaxation) -> None:
        self.trees.pop(relaxation, None)

    def branch(
        self, relaxation: Relaxation, case: int, column: int, count: int, child: int
    ) -> None:
        if tree := self._tree(relaxation):
            tree.branch(case, column, count, child)

    def prune_by_weights(
        self, relaxation: Relaxation, closures: Iterable[tuple[int, Terms, int]]
    ) -> None:
        if tree := self._tree(relaxation):
            for closure in closures:
                tree.prune_by_weights(*closure)

    def prune_by_flow(self, relaxation: Relaxation, case: int, most: int) -> None:
        if tree := self._tree(relaxation):
            tree.prune_by_flow(case, most)

    def _reason(self, bound: bounds.Bound) -> Reason | None:
        """Or None, if its record grew too large."""
        caps, most = self.caps, bound.max_total
        match bound:
            case bounds.Overfull():
                return lambda _: None  # the heat step, which comes before each reason, shows it
            case bounds.ByCaps():
                return lambda script: flows.write_caps(script, caps, most)
            case bounds.ByFlow(cut=cut):
                return lambda script: flows.write_minimum_cut(script, cut, most)
            case ByCirculation(circulation=circulation):
                by_line, buses = circulation.weights()
                lines, divisor = dict(enumerate(by_line)), int(not circulation.stuck)
                return lambda script: flows.write_weights(script, lines, buses, divisor, most)
            case ByTree():
                tree = self._tree(bound.relaxation)
                return (lambda script: tree.write(script, most)) if tree else None
            case ByTable(multicover=multicover, table=table, budget=budget):
                return lambda script: write_table(script, multicover, caps, table, budget, most)
            case ByBitSlicedTree(multicover=multicover):
                self.swept += (
                    bound.visited * sum(map(len, multicover.served)) * len(multicover.goals)
                )
                return lambda script: write_bitsliced_search(script, multicover, most)
        raise NotImplementedError(f"no proof is written for {type(bound).__name__}")

    def _hold(self, step: Conclusion | None) -> None:
        """Write the last step down, unless this one has the same caps and so shows more."""
        script, most, last = self.record
        if last and not (step and step.caps == last.caps):
            script, most = script.continued(), last.most
            script.add("heat")
            last.reason(script)
            if self._is_too_large(script.lines, script.bytes):
                script, most, _ = self.record
                self.is_full = True
        self.record = Record(script, most, None if self.is_full else step)

    def _tree(self, relaxation: Relaxation) -> Tree | None:
        if self.is_full:
            return None
        if relaxation not in self.trees:
            self.trees[relaxation] = Tree(relaxation, self.facts)
        script, tree = self.record.script, self.trees[relaxation]
        if tree and self._is_too_large(
            script.lines + tree.draft.lines, script.bytes + tree.draft.bytes
        ):
            tree = self.trees[relaxation] = None
        return tree

    def _is_too_large(self, lines: int, size: int) -> bool:
        if lines <= limits.MAX_LINES and size <= limits.MAX_PROOF_BYTES:
            return False
        if not self.has_warned:
            self.has_warned = True
            warn(OUTGROWN, RuntimeWarning, stacklevel=1)
        return True
