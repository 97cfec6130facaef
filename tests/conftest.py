"""The fixtures and settings that all tests share."""

import subprocess
import sys

import pytest
from hypothesis import settings
from portfolios import alone

from chipfit.solver.lp.counts.branch_and_cut import BranchAndCut
from chipfit.solver.multicover.bitsliced.search import BitSlicedTree

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.fixture
def run(tmp_path):
    """Return a function that runs the command in an empty folder, and fails on a traceback."""

    def run(*arguments, stdin="", **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        command = [sys.executable, "-m", "chipfit", *map(str, arguments)]
        done = subprocess.run(command, input=stdin, text=True, cwd=tmp_path, timeout=120, **options)
        assert "Traceback" not in (done.stderr or "")
        return done

    return run


@pytest.fixture
def branches(monkeypatch):
    """Return a list that gains an item whenever the search over counts branches."""
    seen = []
    choose_column = BranchAndCut.choose_column

    def recording(*args):
        seen.append(1)
        return choose_column(*args)

    monkeypatch.setattr(BranchAndCut, "choose_column", recording)
    return seen


@pytest.fixture
def counts_alone(monkeypatch):
    """Run only the search over counts, because the others settle most small chips first."""
    alone(monkeypatch, "counts")


@pytest.fixture
def bitsliced_trees(monkeypatch):
    """Give the bit-sliced search all the time, and return a list of the trees that it starts."""
    started = []
    initialise = BitSlicedTree.__init__

    def recording(tree, *args):
        started.append(tree)
        initialise(tree, *args)

    alone(monkeypatch, "sweep")
    monkeypatch.setattr(BitSlicedTree, "__init__", recording)
    return started
