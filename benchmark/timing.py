"""The solver's own time on chips, inside one process.

    python benchmark/timing.py SECONDS [CHIP ...]

Prints each chip's seconds and answer, a line each. With no CHIP, it reads their names as they come.
"""

from __future__ import annotations

import sys
import time

from measure import CONTEST_SIZE

import chipfit
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.solver.descent import Descent
from chipfit.solver.lp.choice import engine_maker
from chipfit.solver.rules import Rules
from chipfit.solver.watch import Watch


def timed_solve(chip: chipfit.Chip, limit: float) -> tuple[float, str]:
    """With the engine that the benchmark gives such a chip, and no time spent on heuristics."""
    watch = Watch()
    watch.tick = Clock(limit).tick
    engine = engine_maker("simplex" if chip.size <= CONTEST_SIZE else "auto")
    start = time.process_time()
    try:
        layout = Descent(Rules(chip), watch, engine).run()
    except OutOfTimeError:
        return limit, "stopped"
    answer = "impossible" if layout is None else "".join(layout).count("W")
    return time.process_time() - start, str(answer)


if __name__ == "__main__":
    for path in sys.argv[2:] or map(str.strip, sys.stdin):
        print(*timed_solve(chipfit.read(path), float(sys.argv[1])), flush=True)
