"""Programs for `score` and `stress` to try, and ways to run those commands."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

import chipfit
from chipfit.judging.program import Outcome
from chipfit.reading.strict import require_subtask
from chipfit.solver.clock import Clock
from chipfit.stressing.inputs import given_input
from chipfit.stressing.samples import Test, contest_tests, package_tests
from chipfit.stressing.search import Stress
from chipfit.stressing.trials import Trials

posix = pytest.mark.skipif(os.name != "posix", reason="its programs are shell scripts")
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and /proc")

# Clocks for `run_on_clock`. A busy machine moves neither.
PROCESSOR_CLOCK = "time.process_time()"
FILE_CLOCK = "1e9 * os.path.exists('time-is-up')"


class Function:
    """A program without a process. Every chip that it is given must be valid."""

    def __init__(self, function, subtask="any"):
        self.function, self.subtask = function, subtask

    seconds = 1
    command = ("./mine",)

    def run(self, text, chips=1, tick=None):
        if not text.endswith("\n0 0 0\n") or len(text.split("\n")[0]) < 5:
            chipfit.validate(text)
            require_subtask(chipfit.parse(text), self.subtask)
        try:
            given = self.function(text)
            return given if isinstance(given, Outcome) else Outcome(0, str(given), "")
        except (IndexError, SystemExit):
            return Outcome(1, "", "")


def stress_of(function, subtask="any"):
    return Stress(Trials(Function(function, subtask), "free", Clock(None)), subtask, 1)


def drawing(subtask="any"):
    return contest_tests(subtask, 1, package_tests(subtask))


def only(text):
    return [Test(given_input(text, "auto", "any"), origin="a.in", is_required=True)]


def is_running(process):
    with suppress(FileNotFoundError):
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


def python(source):
    """The command that runs `source`, with as little start-up as there can be."""
    return [sys.executable, "-I", "-S", "-c", source]


def run_on_clock(clock, *arguments, cwd):
    """Runs chipfit with its time limits read from `clock`, which is an expression."""
    driver = (
        "import os, sys, time, chipfit.solver.clock, chipfit.cli.main\n"
        f"chipfit.solver.clock.monotonic = lambda: {clock}\n"
        "sys.exit(chipfit.cli.main.main())"
    )
    command = [sys.executable, "-c", driver, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, text=True, capture_output=True)


def wait_for_text(path, process):
    """Returns what a program writes to `path`, while `process` goes on running."""
    while not (path.exists() and path.read_text()):
        assert process.poll() is None
        time.sleep(0.01)
    return path.read_text().strip()
