"""The proof log that turns the solver's reasons into the steps of a proof.

The *descent* is the solver's outer loop: each step lowers the upper bound on the total number of
components. A *cap* is the most that a line can hold under the current bound. The solver calls the
methods of `ProofLog` to report why each bound holds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import count
from typing import NamedTuple
from warnings import warn

from chipfit.proving import flows
from chipfit.proving.constraints import Derivations
from chipfit.proving.picks import write_bitsliced_search, write_table
from chipfit.proving.script import Script
from chipfit.proving.trees import RecordedTree
from chipfit.solver import bounds
from chipfit.solver.flow.circulation import ByCirculation
from chipfit.solver.lp.branch_and_bound import ByTree
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.multicover.bitsliced.search import ByBitSlicedTree
from chipfit.solver.multicover.table_bound import ByTable
from chipfit.solver.proof_log import CutTree, ProofLog
from chipfit.solver.relaxation import Relaxation, Terms
from chipfit.solver.rules import Rules
from chipfit.verifying import limits

StepWriter = Callable[[Script], object]  # adds the steps that prove one bound

TOO_LARGE_WARNING = (
    "the record of the search has outgrown what verify takes, and is no longer kept;"
    " the proof may hold only the bounds so far"
)


class PendingBound(NamedTuple):
    """A bound on the total that was found under `caps`, and is not yet written down."""

    caps: list[int]
    max_total: int
    write: StepWriter


class ProofRecord(NamedTuple):
    """The proof so far: a `script` that shows `max_total`, and perhaps a `pending` bound.

    The latest bound is held back because a lower one under the same caps would make it needless.
    """

    script: Script
    max_total: int
    pending: PendingBound | None


class ProofRecorder(ProofLog):
    """A proof log that builds the text of a proof while the solver runs.

    It keeps only what can still go into the proof, and no more than the verifier accepts. The
    `record` is only ever replaced whole, so Ctrl-C cannot leave it half updated.
    """

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.labels = map("f{}".format, count(1))
        self.derivations: dict[Relaxation, Derivations] = {}
        usable_slots = sum(rules.usable[: rules.size])
        self.record = ProofRecord(Script(rules.size, self.labels), usable_slots, None)
        self.caps: list[int] = []  # of the descent's current step
        self.trees: dict[Relaxation, RecordedTree | None] = {}  # None if the tree grew too large
        self.is_full = False  # set once a bound could not be recorded, to stop the recording
        self.has_warned = False
        # The bit-sliced searches' nodes times their size: an estimate of the verifier's own search.
        self.search_work = 0

    def write(self) -> tuple[Script, int]:
        """Finish the record, and return its steps and the bound on the total that they show."""
        self.trees = {}
        try:
            self._replace_pending(None)
        except MemoryError:
            self.is_full = True
            self.record = self.record._replace(pending=None)
            warn("memory ran out, so the proof holds only bounds", RuntimeWarning, stacklevel=1)
        return self.record.script, self.record.max_total

    def begin_step(self, caps: list[int]) -> None:
        """Note the caps of the descent's next step, and forget the last step's trees."""
        self.caps = caps
        self.trees = {}

    def end_step(self, bound: bounds.Bound) -> None:
        """Make `bound` the pending bound, or stop recording if its proof is too large."""
        writer = None if self.is_full else self._writer_for(bound)
        if writer:
            self._replace_pending(PendingBound(self.caps, bound.max_total, writer))
        else:
            self.is_full = True

    def presolve(self, rows: list[int]) -> None:
        """Record a `close` step, by which `rows` lose their slots in unlisted columns."""
        self._replace_pending(None)
        # No other step has empty caps, so none can supersede this one.
        step = PendingBound([], self.record.max_total, lambda script: script.close(rows))
        self._replace_pending(step)

    def add_bottleneck(
        self, relaxation: Relaxation, constraint: int, lines: int, is_goal: bool
    ) -> None:
        """Record that a constraint follows from the minimum cut through the bitset `lines`."""
        self._derivations_of(relaxation).add_bottleneck(constraint, lines, is_goal)

    def add_cut(
        self, relaxation: Relaxation, constraint: int, weights: Terms, divisor: int
    ) -> None:
        """Record that a constraint is a weighted sum of others, over `divisor`, rounded down."""
        self._derivations_of(relaxation).add_cut(constraint, weights, divisor)

    def add_lagrangian_cut(self, relaxation: Relaxation, constraint: int, tree: CutTree) -> None:
        """Record that a branch-and-bound `tree` has maximised a constraint's left side."""
        self._derivations_of(relaxation).add_lagrangian_cut(constraint, tree)

    def add_line_constraint(self, relaxation: Relaxation, constraint: int, line: int) -> None:
        """Record that a constraint on some slots of `line` follows from the line's equation."""
        self._derivations_of(relaxation).add_line_constraint(constraint, line)

    def start_tree(self, relaxation: Relaxation) -> None:
        """Forget the relaxation's branch-and-bound tree, because its search starts again."""
        self.trees.pop(relaxation, None)

    def branch(
        self, relaxation: Relaxation, node: int, column: int, count: int, child: int
    ) -> None:
        """Record a branch: `child` has more than `count` in `column`, and `child + 1` has not."""
        if tree := self._tree_of(relaxation):
            tree.branch(node, column, count, child)

    def prune_by_weights(
        self, relaxation: Relaxation, nodes: Iterable[tuple[int, Terms, int]]
    ) -> None:
        """Record leaves, each as its node, its weights by constraint, and the bound they give."""
        if tree := self._tree_of(relaxation):
            for node, weights, max_total in nodes:
                tree.prune_by_weights(node, weights, max_total)

    def prune_by_flow(self, relaxation: Relaxation, node: int, max_total: int) -> None:
        """Record a leaf at which a maximum flow bounds the total by `max_total`."""
        if tree := self._tree_of(relaxation):
            tree.prune_by_flow(node, max_total)

    def _derivations_of(self, relaxation: Relaxation) -> Derivations:
        """Return the derivations of a relaxation's learnt constraints, which outlast its trees.

        A relaxation over slots learns none and is often replaced, so it is not kept alive here.
        """
        derivations = self.derivations.get(relaxation) or Derivations(relaxation, self.labels)
        if isinstance(relaxation, CountRelaxation):
            self.derivations[relaxation] = derivations
        return derivations

    def _writer_for(self, bound: bounds.Bound) -> StepWriter | None:
        """Return a function that writes the proof of `bound`, or None if its tree was too large."""
        caps = self.caps
        max_total = bound.max_total
        match bound:
            case bounds.Overfull():
                return lambda _: None  # the `heat` step that comes before every bound shows it
            case bounds.ByCaps():
                return lambda script: flows.write_caps(script, caps, max_total)
            case bounds.ByFlow(cut=cut):
                return lambda script: flows.write_minimum_cut(script, cut, max_total)
            case ByCirculation(circulation=circulation):
                by_line, buses = circulation.weights()
                lines = dict(enumerate(by_line))
                divisor = 0 if circulation.trapped_nodes else 1
                return lambda script: flows.write_weights(script, lines, buses, divisor, max_total)
            case ByTree():
                tree = self._tree_of(bound.relaxation)
                return (lambda script: tree.write(script, max_total)) if tree else None
            case ByTable(multicover=multicover, table=table, budget=budget):
                return lambda script: write_table(
                    script, multicover, caps, table, budget, max_total
                )
            case ByBitSlicedTree(multicover=multicover):
                node_size = sum(map(len, multicover.served)) * len(multicover.goals)
                self.search_work += bound.visited * node_size
                return lambda script: write_bitsliced_search(script, multicover, max_total)
        raise NotImplementedError(f"no proof is written for {type(bound).__name__}")

    def _replace_pending(self, new: PendingBound | None) -> None:
        """Make `new` the pending bound, and write the old pending bound into the script.

        The old bound is dropped instead if `new` has the same caps, because `new` then shows more.
        """
        script, max_total, old = self.record
        if old and not (new and new.caps == old.caps):
            longer = script.continued()
            longer.add("heat")
            old.write(longer)
            if self._is_too_large(longer.lines, longer.bytes):
                self.is_full = True
            else:
                script = longer
                max_total = old.max_total
        self.record = ProofRecord(script, max_total, None if self.is_full else new)

    def _tree_of(self, relaxation: Relaxation) -> RecordedTree | None:
        """Return the relaxation's tree, or None if the tree or the proof has grown too large."""
        if self.is_full:
            return None
        if relaxation not in self.trees:
            self.trees[relaxation] = RecordedTree(relaxation, self._derivations_of(relaxation))
        script = self.record.script
        tree = self.trees[relaxation]
        if tree and self._is_too_large(
            script.lines + tree.scratch.lines, script.bytes + tree.scratch.bytes
        ):
            self.trees[relaxation] = None
            return None
        return tree

    def _is_too_large(self, lines: int, size: int) -> bool:
        """Return whether the verifier would refuse so many lines or bytes. Warn the first time."""
        if lines <= limits.MAX_LINES and size <= limits.MAX_PROOF_BYTES:
            return False
        if not self.has_warned:
            self.has_warned = True
            warn(TOO_LARGE_WARNING, RuntimeWarning, stacklevel=1)
        return True
