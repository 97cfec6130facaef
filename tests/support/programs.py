"""Programs for `stress` to try."""

import os
from contextlib import suppress
from pathlib import Path

import pytest

import chipfit
from chipfit.reading.strict import require_subtask
from chipfit.solver.clock import Clock
from chipfit.stressing.inputs import given_input
from chipfit.stressing.program import Outcome
from chipfit.stressing.samples import Test, contest_tests, package_tests
from chipfit.stressing.search import Stress
from chipfit.stressing.trials import Trials

posix = pytest.mark.skipif(os.name != "posix", reason="its programs are shell scripts")


class Function:
    """A program without a process. Every chip that it is given must be valid."""

    def __init__(self, function, subtask="any"):
        self.function, self.subtask = function, subtask

    seconds = 1

    def naming_hint(self):
        return ""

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
