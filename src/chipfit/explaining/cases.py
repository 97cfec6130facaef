"""An argument by cases, which replaces a search's step on a small chip.

Each case fixes how much the listed columns hold. The buses are then only caps on the rows, so a
minimum cut bounds the total, and a person can check it.

A *listed* column is on some row's bus. A line's *cap* is the most that it can hold, and
`rules.old[line]` is what it holds from the start. Lines are numbered rows first: 0 to N - 1 are the
rows, and N to 2N - 1 the columns.
"""

from __future__ import annotations

from itertools import product
from math import prod
from operator import le
from typing import NamedTuple

from chipfit.explaining.steps import DescentStep, StepLog
from chipfit.solver.flow.layout import Flow

MAX_CASES = 30
MAX_COMBINATIONS = 2_000  # of the listed columns' counts; each one costs a flow
MAX_SIZE_FOR_CASES = 12

ColumnCounts = tuple[int, ...]  # one count for each of `CaseAnalysis.columns`


class ColumnCase(NamedTuple):
    """The case that the columns hold at most `counts`, and the `step` that bounds its total.

    With no step, the case only says that the columns cannot hold exactly `counts`: the buses would
    leave the rows too little to fill them.
    """

    counts: ColumnCounts
    step: DescentStep | None


class CaseAnalysis:
    """The cases that together show what one search step has shown.

    They differ in the counts of `columns`, the listed columns that are below their caps. A fuller
    column never breaks a bus, so only the maximal vectors of counts need a case.
    """

    def __init__(self, log: StepLog, step: DescentStep) -> None:
        self.log = log
        self.step = step
        self.rules = log.rules
        listed = set().union(*map(self.rules.all_buses.__getitem__, step.buses))
        self.columns = sorted(line for line in listed if self.rules.old[line] < step.caps[line])

    def list_cases(self) -> list[ColumnCase] | None:
        """Return the cases, or None if the chip is too large or the cases are too many."""
        ranges = [
            range(self.step.caps[line], self.rules.old[line] - 1, -1) for line in self.columns
        ]
        if self.rules.size > MAX_SIZE_FOR_CASES or prod(map(len, ranges)) > MAX_COMBINATIONS:
            return None
        flow = Flow(self.rules, lambda: None)  # these few flows need no check of the clock
        cases: list[ColumnCase] = []
        for counts in product(*ranges):  # counts fall, so a case comes before all that it covers
            if any(case.step and all(map(le, counts, case.counts)) for case in cases):
                continue
            if self._can_fill(flow, counts, self.step.caps):
                cases.append(ColumnCase(counts, self._bound_case(flow, counts)))
                if len(cases) > MAX_CASES:
                    return None
        return cases

    def _bound_case(self, flow: Flow, counts: ColumnCounts) -> DescentStep | None:
        """Return a step that shows the search's bound when the columns hold at most `counts`.

        If no cut shows it, then the columns cannot hold exactly `counts`, and None is returned.
        """
        rules = self.rules
        caps = self._with_counts(self.step.caps, counts)
        for row in self.step.buses:
            caps[row] = min(caps[row], sum(caps[column] for column in rules.all_buses[row]))
        overfull = rules.overfull_lines(caps)
        if overfull:
            return self.step._replace(kind="overfull", caps=caps, lines=overfull[:1], new_bound=-1)
        max_total = sum(caps[: rules.size])
        if max_total <= self.step.new_bound:
            cut = (1 << rules.size) - 1  # all the rows, which is the simplest cut to read
        else:
            cut = flow.min_cut(caps)  # a bitset of lines; the call leaves `flow` at its maximum
            max_total = flow.total()
        if max_total <= self.step.new_bound:
            return self.log.cut_step(cut)._replace(caps=caps, new_bound=max_total)
        assert not self._can_fill(flow, counts, caps), "a layout beats the search's bound"
        return None

    def _can_fill(self, flow: Flow, counts: ColumnCounts, caps: list[int]) -> bool:
        """Return whether some layout under `caps` has at least `counts` in the columns."""
        # Both calls change `flow`: the first fills it, and the second raises the counts of the
        # columns towards `counts`.
        flow.max_flow(caps)
        flow.shift_towards(self._with_counts(self.rules.old, counts), caps)
        return all(map(le, counts, map(flow.counts.__getitem__, self.columns)))

    def _with_counts(self, by_line: list[int], counts: ColumnCounts) -> list[int]:
        """Return a copy of `by_line` in which the entries of the columns are `counts`."""
        changed = dict(zip(self.columns, counts, strict=True))
        return [changed.get(line, count) for line, count in enumerate(by_line)]
