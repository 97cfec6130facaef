"""A branch-and-bound tree as the steps of a proof.

The solver prunes nodes in any order, but a proof must go through them depth first. So the steps of
each node are kept until the tree is complete.

A branch becomes `assume`, the first child's steps, `refuted`, and then the second child's steps. A
relaxation over counts has a variable for each row and column, and one over slots has a variable for
each slot. `weights` are integer dual multipliers, keyed by the constraint's index.
"""

from __future__ import annotations

from operator import mul

from chipfit.proving import flows
from chipfit.proving.constraints import Derivation, Derivations
from chipfit.proving.script import REFUTED, TOTAL, Script
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.relaxation import Relaxation, Terms


class RecordedTree:
    """The tree that one relaxation grows in one step of the descent. Its root is node 0."""

    def __init__(self, relaxation: Relaxation, derivations: Derivations) -> None:
        self.relaxation = relaxation
        self.derivations = derivations
        # Each node's part of the proof, in order: a string is a step, and a number is a child.
        self.nodes: dict[int, tuple[str | int, ...]] = {}
        self.depths: dict[int, int] = {}  # how many assumptions are open at each node
        # This script holds the steps of one node at a time, but counts the lines and bytes of all.
        self.scratch = Script(relaxation.rules.size, derivations.labels)
        # Leaves come by the ten thousand, so these four are cached for each cited constraint.
        self.premises: dict[int, Derivation | str] = {}
        self.labels: dict[int, str] = {}
        self.total_coefficients: dict[int, int] = {}
        self.term_counts: dict[int, int] = {}
        self.cited_terms = 0  # the terms of the cited constraints, summed over the leaves
        self.flow_lines = 0  # the steps of the leaves that a flow pruned

    def branch(self, node: int, column: int, count: int, child: int) -> None:
        """Record a branch: `child` has more than `count` in `column`, and `child + 1` has not."""
        assumption = self.scratch.assumption(column, count + 1)
        self.scratch.add(assumption, REFUTED)  # only to count their size
        self.scratch.steps.clear()
        self.nodes[node] = assumption, child, REFUTED, child + 1
        depth = self.depths.get(node, 0)
        self.depths[child] = depth + 1
        self.depths[child + 1] = depth

    def prune_by_weights(self, node: int, weights: Terms, max_total: int) -> None:
        """Record a leaf at which the weighted constraints bound the total by `max_total`."""
        relaxation = self.relaxation
        if isinstance(relaxation, CountRelaxation):
            self._write_count_weights(relaxation, weights, max_total)
        else:
            self._write_slot_weights(weights, max_total)
        self.nodes[node] = self._take_steps()

    def prune_by_flow(self, node: int, max_total: int) -> None:
        """Record a leaf at which the listed columns are fixed, and a flow bounds the total."""
        rules = self.relaxation.rules
        caps = self.relaxation.upper[: 2 * rules.size]
        flows.write_fixed_columns(self.scratch, rules, self.relaxation.listed, caps, max_total)
        self.flow_lines += len(self.scratch.steps)
        self.nodes[node] = self._take_steps()

    def write(self, script: Script, max_total: int) -> None:
        """Write the facts that the tree cites, and then the tree, depth first.

        A tree of several steps assumes a total above `max_total`, so that each leaf's bound is a
        contradiction.
        """
        self.derivations.write(script, self.premises.values())
        stack: list[str | int] = [0]
        if self.scratch.lines > 1:
            stack = [REFUTED, 0, f"assume {TOTAL} >= {max_total + 1}"]
        steps: list[str] = []
        while stack:
            part = stack.pop()
            if isinstance(part, str):
                steps.append(part)
            else:
                stack += self.nodes[part][::-1]
        script.add(*steps)
        script.depth = max(script.depth, 1 + max(self.depths.values(), default=0))
        if isinstance(self.relaxation, CountRelaxation):
            script.tree_lines += self.scratch.lines - self.flow_lines
            script.tree_bytes += self.scratch.bytes
            script.tree_terms += self.cited_terms

    def _write_slot_weights(self, weights: Terms, max_total: int) -> None:
        """Write a leaf of the relaxation over slots, whose constraints are the verifier's rules.

        They are numbered in this order: the lines, the total, and then the buses by row.
        """
        total_index = 2 * self.relaxation.rules.size
        lines = {rule: weight for rule, weight in weights.items() if rule < total_index}
        buses = {
            rule - total_index - 1: weight for rule, weight in weights.items() if rule > total_index
        }
        flows.write_weights(self.scratch, lines, buses, weights[total_index], max_total)

    def _write_count_weights(
        self, relaxation: CountRelaxation, weights: Terms, max_total: int
    ) -> None:
        """Write a leaf of the relaxation over counts, which cites buses and learnt constraints."""
        if not weights.keys() <= self.premises.keys():
            for constraint in [index for index in weights if index not in self.premises]:
                self._cite(relaxation, constraint)
        self.cited_terms += sum(map(self.term_counts.__getitem__, weights))
        labels = self.labels
        named = {labels[constraint]: weight for constraint, weight in weights.items()}
        # The divisor is the total's coefficient in the weighted sum.
        divisor = sum(map(mul, map(self.total_coefficients.__getitem__, weights), weights.values()))
        if divisor > 0:
            self.scratch.add_bound({TOTAL: 1}, max_total, named, divisor)
        else:  # the sum does not involve the total, and is a contradiction by itself
            self.scratch.contradiction(named)

    def _cite(self, relaxation: CountRelaxation, constraint: int) -> None:
        """Cache what a leaf needs in order to cite the constraint."""
        terms = relaxation.constraints[constraint]
        self.premises[constraint] = self.derivations.premise(constraint)
        self.labels[constraint] = self.derivations.label(self.premises[constraint])
        self.total_coefficients[constraint] = terms.get(relaxation.total_index, 0)
        self.term_counts[constraint] = len(terms)

    def _take_steps(self) -> tuple[str, ...]:
        """Remove the current node's steps from the scratch script, and return them."""
        steps = tuple(self.scratch.steps)
        self.scratch.steps = []
        return steps
