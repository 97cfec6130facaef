import subprocess
import sys

import pytest
from hypothesis import settings

from chipfit.solver.lanes.sweep import Sweep
from chipfit.solver.lp.search import Search
from chipfit.solver.searches import Searches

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
    """Gains an item whenever the linear search branches."""
    seen, choose = [], Search._choose_column
    monkeypatch.setattr(Search, "_choose_column", lambda *args: seen.append(1) or choose(*args))
    return seen


@pytest.fixture
def without_picks(monkeypatch):
    """Tables and sweeps settle most small chips at once, and would leave the search untested."""
    monkeypatch.setattr(Searches, "_on_picks", lambda *_: None)


@pytest.fixture
def sweeps(monkeypatch):
    """Every sweep that is started. They go first, and get as long as they need."""
    started, start = [], Sweep.__init__
    monkeypatch.setattr(Searches, "_guess", lambda self, _: setattr(self.linear, "used", 1e12))
    monkeypatch.setattr(Searches, "_by_tables", lambda *_: iter([]))
    monkeypatch.setattr(Sweep, "__init__", lambda *args: started.append(args[0]) or start(*args))
    return started
