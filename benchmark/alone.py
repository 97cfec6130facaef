"""Measure the portfolio's overhead: its time, divided by that of its best search alone.

python benchmark/alone.py SECONDS CHIP ...    prints each chip's ratio and best search
"""

from __future__ import annotations

import sys
from math import inf
from pathlib import Path
from unittest.mock import patch

from measure import START_SECONDS
from timing import CutOff, timed_solve

from chipfit.solver.portfolio import members

SEARCHES = {search.name: search for search in members.SEARCHES}


class Fallback(members.CountSearch):
    """A search over counts that stays idle until the search under test has given up.

    Its first step claims so much work that the scheduler prefers any other running search.
    """

    name = "fallback"
    has_waited = False
    waiting_work = 10**15

    def steps(self):
        if not self.has_waited:
            self.has_waited = True
            yield self.waiting_work
        return (yield from self.take_over())

    def take_over(self):
        return super().steps()


class GiveUp(Fallback):
    """A fallback that cuts the run off, so that only the search under test is timed."""

    def suitability(self):
        return 0

    def take_over(self):
        raise CutOff


def seconds_alone(text: str, name: str, limit: float) -> float:
    """Return the seconds that one search takes on a chip, or infinity if it does not finish."""
    with patch.object(members, "SEARCHES", [SEARCHES[name], GiveUp]):
        timing = timed_solve(text, limit)
    return timing.seconds if timing.answer else inf


def portfolio_overhead(text: str, limit: float) -> tuple[float, str]:
    """Return the portfolio's time divided by the best time on a chip, and that search's name.

    A single search matters only if it is faster, so it gets no longer than the portfolio took.
    """
    together = timed_solve(text, limit).seconds
    times = {"together": together}
    for name in SEARCHES:
        times[name] = seconds_alone(text, name, together)
    best = min(times, key=times.__getitem__)
    return (START_SECONDS + together) / (START_SECONDS + times[best]), best


if __name__ == "__main__":
    for path in sys.argv[2:]:
        print(*portfolio_overhead(Path(path).read_text(), float(sys.argv[1])))
