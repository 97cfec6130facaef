"""Runs in which one search has all the time."""

from functools import cache
from itertools import count, islice
from unittest.mock import patch

from alone import SEARCHES, Behind
from chips import nearly_symmetric

import chipfit
from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.lp.counts import cutting
from chipfit.solver.monitor import Monitor
from chipfit.solver.rules import Rules
from chipfit.solver.searches import roster
from chipfit.solver.task import Task
from chipfit.solver.tuning import MIN_TIME_SHARE


class Later(Behind):
    wait = 500

    def suitability(self):
        return 0

    def min_time_share(self):
        return MIN_TIME_SHARE


def alone(monkeypatch, name):
    """The tables and the sweep may give up, and two prove nothing. So another stands by."""
    behind = {"tables": [Behind], "sweep": [Behind], "swaps": [Later], "greedy": [Later]}.get(
        name, []
    )
    monkeypatch.setattr(roster, "SEARCHES", [SEARCHES[name], *behind])


@cache
def branching(number):
    """So many small chips of each of three kinds, on which the counts branch without cuts."""
    makers = [
        lambda seed: chipfit.generate(14 + seed % 8, seed, "deep"),
        lambda seed: chipfit.generate(16 + seed % 10, seed, "medley"),
        nearly_symmetric,
    ]

    def branches(text):
        searches = chipfit.solve(chipfit.parse(text), engine="simplex").statistics["searches"]
        return any(15 < search["nodes"] < 300 for search in searches)

    with (
        patch.object(roster, "SEARCHES", [SEARCHES["counts"]]),
        patch.object(cutting, "MAX_CUT_ROUNDS", 0),
    ):
        return [
            text for make in makers for text in islice(filter(branches, map(make, count())), number)
        ]


def new_task(text, bound=None):
    rules, monitor = Rules(chipfit.parse(text)), Monitor()
    gap = Gap(rules, lambda _: None)
    gap.upper_bound = gap.upper_bound if bound is None else bound
    caps = rules.caps(gap.upper_bound)
    return Task(
        Flow(rules, monitor.tick), gap, monitor, {}, caps, rules.breakable_buses(rules.old, caps)
    )


def steps_by(name, result):
    """How many of a result's bounds and layouts that method found."""
    return sum(event["methods"].get(name, 0) for event in result.statistics["events"])


def work_of(result):
    return sum(search["work"] for search in result.statistics["searches"])


def finished(steps):
    """What a search returns, once all its steps are taken."""
    try:
        while True:
            next(steps)
    except StopIteration as ending:
        return ending.value
