"""What it costs that the searches take turns: the solver's time against the best one's alone.

python benchmark/alone.py SECONDS CHIP ...    prints each chip's ratio and best search
"""

from __future__ import annotations

import sys
from math import inf
from unittest.mock import patch

from measure import START_SECONDS
from timing import timed_solve

import chipfit
from chipfit.solver import searches, turns
from chipfit.solver.clock import OutOfTimeError

NAMES = "linear", "tables", "sweep"  # in the order in which `take_turns` gets them


def seconds_alone(chip: chipfit.Chip, name: str, limit: float) -> float:
    def take_turns(contenders, gap, tick):
        chosen = contenders[NAMES.index(name)]

        def tick_while_it_runs():
            if not chosen.steps:
                raise OutOfTimeError
            tick()

        return turns.take_turns([chosen], gap, tick_while_it_runs)

    with patch.object(searches, "take_turns", take_turns):
        seconds, answer = timed_solve(chip, limit)
    return inf if answer == "stopped" else seconds


def cost_of_turns(chip: chipfit.Chip, limit: float) -> tuple[float, str]:
    """A search alone matters only if it is faster, so it gets no longer than they took together."""
    together, _ = timed_solve(chip, limit)
    times = {"together": together} | {name: seconds_alone(chip, name, together) for name in NAMES}
    best = min(times, key=times.__getitem__)
    return (START_SECONDS + together) / (START_SECONDS + times[best]), best


if __name__ == "__main__":
    for path in sys.argv[2:]:
        print(*cost_of_turns(chipfit.read(path), float(sys.argv[1])))
