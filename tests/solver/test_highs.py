"""Tests of the HiGHS engine in threads, under Ctrl-C, and where it cannot be imported."""

import os
import signal
import subprocess
import sys
import threading

import pytest
from chips import ENDLESS, SAMPLE, triangle
from reference import outside_solver

import chipfit

NEEDS_HIGHS = triangle(100)
INTERRUPT = "import os, signal, time\ntry:\n os.kill(os.getpid(), signal.SIGINT); time.sleep(0.3)\n"


@pytest.fixture
def with_highspy(run, tmp_path):
    """Return a function that runs the command with the given source in place of `highspy`."""

    def with_highspy(source, *arguments, stdin=NEEDS_HIGHS):
        (tmp_path / "highspy.py").write_text(source)
        return run(
            *arguments,
            "--empty-bus=free",
            stdin=stdin,
            env=os.environ | {"PYTHONPATH": str(tmp_path)},
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # CI may ignore it
        )

    return with_highspy


@pytest.mark.parametrize("error", ["ImportError", "OSError", "ValueError"])
def test_auto_falls_back_with_a_note(with_highspy, error):
    done = with_highspy(f"raise {error}('undefined symbol')")
    assert (done.returncode, done.stdout.strip()) == (0, outside_solver(NEEDS_HIGHS))
    assert done.stderr.count("\n") == 1
    assert done.stderr.startswith("chipfit: ")
    assert "undefined symbol" in done.stderr
    assert "built-in simplex" in done.stderr


@pytest.mark.parametrize("command", ["solve", "prove"])
def test_asking_for_highs_gives_a_clear_error(with_highspy, command):
    done = with_highspy("raise ImportError('no luck')", command, "--engine=highs", stdin=SAMPLE)
    assert (done.returncode, done.stdout) == (2, "")
    assert "highspy, which cannot be imported (no luck)" in done.stderr


@pytest.mark.parametrize("engine", ["auto", "highs"])
@pytest.mark.parametrize(
    "source",
    [
        INTERRUPT + "finally: pass",
        INTERRUPT + "except KeyboardInterrupt: pass\nraise ImportError('initialization failed')",
        "raise ImportError('initialization failed') from KeyboardInterrupt()",
    ],
    ids=["plain", "swallowed", "wrapped"],
)
def test_ctrl_c_during_the_import_is_a_normal_stop(with_highspy, source, engine):
    done = with_highspy(source, "--engine", engine)
    assert (done.returncode, done.stdout[:19], done.stderr) == (130, "stopped, not proven", "")


def printed_by(program):
    """Return the output of a Python program whose input is a chip that needs HiGHS."""
    command = [sys.executable, "-c", program]
    return subprocess.check_output(command, input=NEEDS_HIGHS, text=True).strip()


def test_a_thread_that_outlives_the_main_one_can_solve():
    program = (
        "import sys, threading, chipfit\n"
        "def late(chip):\n"
        "    threading.main_thread().join()\n"
        "    print(chipfit.solve(chip, engine='highs'))\n"
        "threading.Thread(target=late, args=[chipfit.read(sys.stdin)]).start()"
    )
    assert printed_by(program) == outside_solver(NEEDS_HIGHS)


def test_highs_solves_where_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't create new thread at interpreter shutdown")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    result = chipfit.solve(chipfit.parse(NEEDS_HIGHS), engine="highs")
    assert str(result) == outside_solver(NEEDS_HIGHS)


@pytest.mark.parametrize("text", [NEEDS_HIGHS, ENDLESS], ids=["solved", "stopped"])
def test_no_thread_is_left_behind(text):
    before = threading.enumerate()
    chipfit.solve(chipfit.parse(text), engine="highs", time_limit=0.5)
    assert threading.enumerate() == before


@pytest.mark.parametrize("engine", ["auto", "highs"])
def test_a_run_that_fails_falls_back_to_the_simplex(monkeypatch, engine):
    import highspy

    failed = []
    monkeypatch.setattr(
        highspy.Highs, "run", lambda _: failed.append(1) or highspy.HighsStatus.kError
    )
    with pytest.warns(RuntimeWarning, match="HiGHS failed.*built-in simplex"):
        result = chipfit.solve(chipfit.parse(NEEDS_HIGHS), engine=engine)
    assert (str(result), failed) == (outside_solver(NEEDS_HIGHS), [1])


def test_the_callers_own_highs_may_have_another_thread_count():
    program = (
        "import sys, threading, highspy, chipfit\n"
        "theirs = highspy.Highs()\n"
        "theirs.setOptionValue('output_flag', False); theirs.setOptionValue('threads', 3)\n"
        "theirs.addVar(0, 1); theirs.run()\n"
        "def refuse(_): raise RuntimeError('no thread')\n"
        "threading.Thread.start = refuse\n"
        "print(chipfit.solve(chipfit.read(sys.stdin), engine='highs', time_limit=60))"
    )
    assert printed_by(program) == outside_solver(NEEDS_HIGHS)


def test_the_library_installs_no_signal_handler(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(signal, "signal", lambda *_: pytest.fail("a handler was installed"))
        assert "answer" in chipfit.prove(chipfit.parse(NEEDS_HIGHS), engine="highs")


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")
def test_the_command_solves_where_a_sandbox_leaves_no_room_for_threads(run):
    import resource

    def confine():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        for limit in resource.RLIMIT_AS, resource.RLIMIT_STACK:
            resource.setrlimit(limit, (512 << 20, 512 << 20))

    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    done = run("--empty-bus=free", stdin=NEEDS_HIGHS, preexec_fn=confine, env=environment)
    assert (done.returncode, done.stdout.strip()) == (0, outside_solver(NEEDS_HIGHS))


def test_the_library_leaves_the_environment_alone(monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    before = dict(os.environ)
    chipfit.solve(chipfit.parse(NEEDS_HIGHS), engine="highs")
    assert dict(os.environ) == before
