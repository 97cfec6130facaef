"""Where a search has decided on a small chip: a list of cases that a person can go through."""

from __future__ import annotations

from itertools import product
from math import prod
from operator import le
from typing import NamedTuple

from chipfit.explaining.steps import Step, Steps
from chipfit.solver.flow.layout import Flow

MOST_CASES = 30
MOST_CHOICES = 2_000  # of the listed columns' counts: each is tried by a flow
LARGEST_SIZE = 12

Counts = tuple[int, ...]


class Case(NamedTuple):
    """The columns hold at most `counts`, which gives lower caps and this `cut` under them.

    With no cut, they cannot hold exactly those: the buses then leave some rows too little.
    """

    counts: Counts
    cut: Step | None


class Cases:
    """Fuller columns never hurt a bus, so only the fullest ways to fill `columns` need a case."""

    def __init__(self, steps: Steps, step: Step) -> None:
        self.steps = steps
        self.step = step
        self.rules = rules = steps.rules
        listed = set().union(*map(rules.all_buses.__getitem__, step.buses))
        self.columns = sorted(n for n in listed if rules.old[n] < step.caps[n])

    def listed(self) -> list[Case] | None:
        """Or None, if they are too many."""
        ranges = [range(self.step.caps[n], self.rules.old[n] - 1, -1) for n in self.columns]
        if self.rules.size > LARGEST_SIZE or prod(map(len, ranges)) > MOST_CHOICES:
            return None
        flow, cases = Flow(self.rules, lambda: None), list[Case]()
        for counts in product(*ranges):  # each comes before all that it covers
            if any(case.cut and all(map(le, counts, case.counts)) for case in cases):
                continue
            if self._can_fill(flow, counts, self.step.caps):
                cases.append(Case(counts, self._cut(flow, counts)))
                if len(cases) > MOST_CASES:
                    return None
        return cases

    def _cut(self, flow: Flow, counts: Counts) -> Step | None:
        rules, caps = self.rules, self._with(self.step.caps, counts)
        for row in self.step.buses:
            caps[row] = min(caps[row], sum(caps[column] for column in rules.all_buses[row]))
        if lines := rules.overfull_lines(caps):
            return self.step._replace(kind="overfull", caps=caps, lines=lines[:1], most=-1)
        if (most := sum(caps[: rules.size])) <= self.step.most:
            cut = (1 << rules.size) - 1
        else:
            cut = flow.min_cut(caps)
            most = flow.total()
        if most <= self.step.most:
            return self.steps.by_flow(cut)._replace(caps=caps, most=most)
        assert not self._can_fill(flow, counts, caps), "a layout beats the search's bound"
        return None

    def _can_fill(self, flow: Flow, counts: Counts, caps: list[int]) -> bool:
        flow.max_flow(caps)
        flow.shift_towards(self._with(self.rules.old, counts), caps)
        return all(map(le, counts, map(flow.counts.__getitem__, self.columns)))

    def _with(self, lines: list[int], counts: Counts) -> list[int]:
        changed = dict(zip(self.columns, counts, strict=True))
        return [changed.get(line, count) for line, count in enumerate(lines)]
