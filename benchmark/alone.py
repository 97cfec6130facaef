"""What it costs that the searches take turns: the solver's time against the best one's alone.

python benchmark/alone.py SECONDS CHIP ...    prints each chip's ratio and best search
"""

from __future__ import annotations

import sys
from math import inf
from pathlib import Path
from unittest.mock import patch

from measure import START_SECONDS
from timing import CutOff, timed_solve

from chipfit.solver.searches import roster

SEARCHES = {kind.name: kind for kind in roster.SEARCHES}


class Behind(roster.CountSearch):
    """It gets a second turn only when the search before it has given up."""

    name = "behind"
    has_waited = False
    wait = 10**15

    def steps(self):
        if not self.has_waited:
            self.has_waited = True
            yield self.wait
        return (yield from self.take_over())

    def take_over(self):
        return super().steps()


class GiveUp(Behind):
    def suitability(self):
        return 0

    def take_over(self):
        raise CutOff


def seconds_alone(text: str, name: str, limit: float) -> float:
    with patch.object(roster, "SEARCHES", [SEARCHES[name], GiveUp]):
        timing = timed_solve(text, limit)
    return timing.seconds if timing.answer else inf


def cost_of_turns(text: str, limit: float) -> tuple[float, str]:
    """A search alone matters only if it is faster, so it gets no longer than they took together."""
    together = timed_solve(text, limit).seconds
    times = {"together": together} | {
        name: seconds_alone(text, name, together) for name in SEARCHES
    }
    best = min(times, key=times.__getitem__)
    return (START_SECONDS + together) / (START_SECONDS + times[best]), best


if __name__ == "__main__":
    for path in sys.argv[2:]:
        print(*cost_of_turns(Path(path).read_text(), float(sys.argv[1])))
