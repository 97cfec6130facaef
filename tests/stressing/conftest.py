"""Keeps the wall clock out of these tests, which must pass on a busy machine."""

import time

import pytest

from chipfit.solver import clock


@pytest.fixture(autouse=True)
def processor_clock(monkeypatch):
    """Time limits within the test's own process count processor time."""
    monkeypatch.setattr(clock, "monotonic", time.process_time)


@pytest.fixture
def run(run):
    """Runs the command. A search has no time limit, unless the test names one."""

    def run_without_a_limit(command, *arguments, **options):
        limit = ["--time-limit=inf"] if command == "stress" else []
        return run(command, *limit, *arguments, **options)

    return run_without_a_limit
