"""Clocks that count their own readings, so that a time limit stands for a fixed amount of work.

As a script, this runs the chipfit command on such clocks.
"""

import os
import select
import subprocess
import sys
from itertools import count

from chipfit.cli import signals
from chipfit.library import statistics
from chipfit.solver import clock

SECONDS_PER_READING = 0.001
COMMAND = [sys.executable, __file__]
# The start of a program for `python -c`.
PRELUDE = f"import runpy; runpy.run_path({__file__!r})['install'](setattr)\n"
# It names a pipe's descriptor. The solver's clock stands still until the other end is closed.
GATE_VARIABLE = "CLOCK_GATE"


def install(set_attribute):
    """Replace the clocks with `setattr`, or with that of pytest's `monkeypatch`."""
    readings = count()
    gates = [int(os.environ[GATE_VARIABLE])] if GATE_VARIABLE in os.environ else []

    def monotonic():
        if gates and not select.select(gates, [], [], 0)[0]:
            return 0.0
        return next(readings) * SECONDS_PER_READING

    set_attribute(clock, "monotonic", monotonic)
    # These stand still: no summary of events goes stale, and a second signal is always an echo.
    set_attribute(statistics, "perf_counter", lambda: 0.0)
    set_attribute(signals, "monotonic", lambda: 0.0)


def run_counted(*arguments, stdin="", cwd=None):
    """Run the command on these clocks, and return the finished process."""
    command = [*COMMAND, *arguments]
    done = subprocess.run(command, input=stdin, cwd=cwd, text=True, capture_output=True)
    assert "Traceback" not in done.stderr
    return done


if __name__ == "__main__":
    from chipfit.cli.main import main

    install(setattr)
    sys.exit(main())
