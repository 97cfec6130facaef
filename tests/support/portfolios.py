"""Helpers for testing one search of the portfolio without the others."""

from functools import cache
from itertools import count, islice
from unittest.mock import patch

from alone import SEARCHES, Fallback
from chips import nearly_symmetric

import chipfit
from chipfit.solver.flow.layout import Flow
from chipfit.solver.gap import Gap
from chipfit.solver.lp.counts import branch_and_cut
from chipfit.solver.monitor import Monitor
from chipfit.solver.portfolio import members
from chipfit.solver.rules import Rules
from chipfit.solver.task import Task
from chipfit.solver.tuning import MIN_TIME_SHARE


class SlowFallback(Fallback):
    """A fallback that takes a few turns alongside a heuristic, which might never give up."""

    waiting_work = 500

    def suitability(self):
        return 0

    def min_time_share(self):
        return MIN_TIME_SHARE


def admit_cuts(monkeypatch):
    """Let the cutting-plane search run on small chips, and load HiGHS for it at no charge."""
    monkeypatch.setattr(members, "MAX_SMALL_LINES", 0)
    monkeypatch.setattr("chipfit.solver.accelerator.ACCELERATOR_WORK", 0)


def alone(monkeypatch, name):
    """Reduce the portfolio to the named search, with a fallback if that search may not finish.

    The cutting-plane, table and bit-sliced searches may give up, and the heuristics prove nothing.
    """
    fallbacks = {
        "cuts": [Fallback],
        "tables": [Fallback],
        "sweep": [Fallback],
        "swaps": [SlowFallback],
        "greedy": [SlowFallback],
    }
    if name == "cuts":
        admit_cuts(monkeypatch)
    monkeypatch.setattr(members, "SEARCHES", [SEARCHES[name], *fallbacks.get(name, [])])


@cache
def branching(number):
    """Return `number` chips of each of three kinds, on which the search over counts branches.

    The chips are small, and are chosen with cuts turned off.
    """
    makers = [
        lambda seed: chipfit.generate(14 + seed % 8, seed, "deep"),
        lambda seed: chipfit.generate(16 + seed % 10, seed, "medley"),
        nearly_symmetric,
    ]

    def branches(text):
        searches = chipfit.solve(chipfit.parse(text), engine="simplex").statistics["searches"]
        return any(15 < search["nodes"] < 300 for search in searches)

    with (
        patch.object(members, "SEARCHES", [SEARCHES["counts"]]),
        patch.object(branch_and_cut, "MAX_CUT_ROUNDS", 0),
    ):
        return [
            text for make in makers for text in islice(filter(branches, map(make, count())), number)
        ]


def new_task(text, bound=None):
    """Return the task for a chip at the given upper bound, or else at its first one."""
    rules = Rules(chipfit.parse(text))
    monitor = Monitor()
    gap = Gap(rules, lambda _: None)
    if bound is not None:
        gap.upper_bound = bound
    caps = rules.caps(gap.upper_bound)
    buses = rules.breakable_buses(rules.old, caps)
    return Task(Flow(rules, monitor.tick), gap, monitor, {}, caps, buses)


def steps_by(name, result):
    """Return how many of a result's bounds and layouts the named method found."""
    return sum(event["methods"].get(name, 0) for event in result.statistics["events"])


def work_of(result):
    """Return the work of all the searches behind a result."""
    return sum(search["work"] for search in result.statistics["searches"])


def finished(steps):
    """Run a search's generator to its end, and return what it returns."""
    try:
        while True:
            next(steps)
    except StopIteration as ending:
        return ending.value
