"""A journal that turns the solver's reasons into the steps of a proof."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import NamedTuple
from warnings import warn

from chipfit.proving import flows
from chipfit.proving.constraints import Fact, Facts, write_slot_closure
from chipfit.proving.picks import write_sweep, write_table
from chipfit.proving.script import TOTAL, Script
from chipfit.solver.flow.circulation import Circulation
from chipfit.solver.journal import Journal
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.lp.relaxation import Relaxation, Terms
from chipfit.solver.rules import Rules
from chipfit.solver.supply.shortage import Shortage
from chipfit.solver.supply.tables import Table
from chipfit.verifying import limits

Reason = Callable[[Script, int], object]  # writes its steps, given the bound that they are to show

OUTGROWN = (
    "the record of the search has outgrown what verify takes, and is no longer kept;"
    " the proof may hold only the bounds so far"
)


class Step(NamedTuple):
    """One step of the descent, whose `reason` shows that no total exceeds `most`."""

    caps: list[int]
    most: int
    reason: Reason | None  # None: the caps alone rule every layout out


class Record(NamedTuple):
    """The `script` shows `most`. The `last` step is held back, as the next one may outdo it."""

    script: Script
    most: int
    last: Step | None


class Tree(NamedTuple):
    """One relaxation's cases in the present step, and the facts that they cite."""

    script: Script
    cited: set[Fact]


class Recorder(Journal):
    """It keeps only what can still go into a proof, as text, and no more than the verifier takes.

    The `record` is only ever replaced whole, so Ctrl-C cannot leave it torn.
    """

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.labels = map("f{}".format, count(1))
        self.facts = Facts(self.labels)
        self.record = Record(Script(rules.size, self.labels), sum(rules.usable[: rules.size]), None)
        self.caps: list[int] = []
        self.reason: Reason | None = None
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

    def begin(self, caps: list[int]) -> None:
        self.caps, self.reason, self.trees = caps, None, {}

    def conclude(self, most: int) -> None:
        if not self.is_full:
            self._hold(Step(self.caps, most, self.reason))

    def close(self, rows: list[int]) -> None:
        self._hold(None)
        self._hold(Step([], self.record.most, lambda script, _: script.close(rows)))

    def bottleneck(
        self, relaxation: CountRelaxation, constraint: int, lines: int, is_goal: bool
    ) -> None:
        self.facts.add_bottleneck(relaxation, constraint, lines, is_goal)

    def cut(
        self, relaxation: CountRelaxation, constraint: int, weights: Terms, divisor: int
    ) -> None:
        self.facts.add_cut(relaxation, constraint, weights, divisor)

    def branch(self, relaxation: Relaxation, column: int, count: int) -> None:
        if tree := self._tree(relaxation):
            tree.script.add(f"assume {tree.script.names[column]} >= {count + 1}")

    def backtrack(self, relaxation: Relaxation) -> None:
        if tree := self._tree(relaxation):
            tree.script.add("refuted")

    def case_by_weights(self, relaxation: Relaxation, weights: Terms, most: int) -> None:
        if not (tree := self._tree(relaxation)):
            return
        if isinstance(relaxation, CountRelaxation):
            tree.cited.update(self.facts.write_closure(tree.script, relaxation, weights, most))
        else:
            write_slot_closure(tree.script, weights, most)

    def case_by_flow(self, relaxation: Relaxation, most: int) -> None:
        if tree := self._tree(relaxation):
            caps = relaxation.upper[: 2 * self.rules.size]
            flows.write_fixed_columns(tree.script, self.rules, relaxation.listed, caps, most)

    def by_tree(self, relaxation: Relaxation) -> None:
        if tree := self._tree(relaxation):
            self.reason = lambda script, most: self._write_tree(script, tree, most)
        else:
            self.is_full = True

    def by_caps(self) -> None:
        caps = self.caps
        self.reason = lambda script, most: flows.write_caps(script, caps, most)

    def by_flow(self, cut: int) -> None:
        self.reason = lambda script, most: flows.write_minimum_cut(script, cut, most)

    def by_circulation(self, circulation: Circulation) -> None:
        (lines, buses), stuck = circulation.weights(), circulation.stuck
        self.reason = lambda script, most: flows.write_prices(
            script, lines, buses, None if stuck else most
        )

    def by_table(self, shortage: Shortage, table: Table, budget: int) -> None:
        caps = self.caps
        self.reason = lambda script, most: write_table(script, shortage, caps, table, budget, most)

    def by_sweep(self, shortage: Shortage, visited: int) -> None:
        self.swept += visited * sum(map(len, shortage.served)) * len(shortage.goals)
        self.reason = lambda script, most: write_sweep(script, shortage, most)

    def _hold(self, step: Step | None) -> None:
        """Write the last step down, unless this one has the same caps and so shows more."""
        script, most, last = self.record
        if last and not (step and step.caps == last.caps):
            script, most = script.continued(), last.most
            script.add("heat")
            if last.reason:
                last.reason(script, most)
            if self._is_too_large(script):
                script, most, _ = self.record
                self.is_full = True
        self.record = Record(script, most, None if self.is_full else step)

    def _tree(self, relaxation: Relaxation) -> Tree | None:
        if self.is_full:
            return None
        if relaxation not in self.trees:
            self.trees[relaxation] = Tree(Script(self.rules.size, self.labels), set())
        if (tree := self.trees[relaxation]) and self._is_too_large(self.record.script, tree.script):
            self.trees[relaxation] = None
        return self.trees[relaxation]

    def _write_tree(self, script: Script, tree: Tree, most: int) -> None:
        self.facts.write(script, tree.cited)
        has_cases = len(tree.script.steps) > 1
        if has_cases:
            script.add(f"assume {TOTAL} >= {most + 1}")
        for step in tree.script.steps:
            script.add(step)
        if has_cases:
            script.add("refuted")

    def _is_too_large(self, *scripts: Script) -> bool:
        is_too_long = sum(script.lines for script in scripts) > limits.MAX_LINES
        if not is_too_long and sum(script.bytes for script in scripts) <= limits.MAX_PROOF_BYTES:
            return False
        if not self.has_warned:
            self.has_warned = True
            warn(OUTGROWN, RuntimeWarning, stacklevel=1)
        return True
