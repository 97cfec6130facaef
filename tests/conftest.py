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
    """Runs the command in an empty folder."""

    def run(*arguments, stdin="", **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        command = [sys.executable, "-m", "chipfit", *map(str, arguments)]
        done = subprocess.run(command, input=stdin, text=True, cwd=tmp_path, timeout=120, **options)
        assert "Traceback" not in (done.stderr or "")
        return done

    return run


@pytest.fixture
def branches(monkeypatch):
    """Gains an item whenever the search over counts branches."""
    seen, choose = [], BranchAndCut.choose_column
    monkeypatch.setattr(BranchAndCut, "choose_column", lambda *a: seen.append(1) or choose(*a))
    return seen


@pytest.fixture
def counts_alone(monkeypatch):
    """The others settle most small chips at once, and would leave this search untested."""
    alone(monkeypatch, "counts")


@pytest.fixture
def sweeps(monkeypatch):
    """Every sweep that is started. They go first, and get as long as they need."""
    started, start = [], BitSlicedTree.__init__
    alone(monkeypatch, "sweep")
    monkeypatch.setattr(
        BitSlicedTree, "__init__", lambda *args: started.append(args[0]) or start(*args)
    )
    return started
