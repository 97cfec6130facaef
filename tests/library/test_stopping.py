"""Time limits, Ctrl-C and progress."""

import argparse
import json
import os
import signal
import subprocess
import sys
from itertools import count
from threading import Event

import clocks
import pytest
from chips import ENDLESS, IMPOSSIBLE, deep_mixture, many, set_cover, small_chip, some, triangle
from portfolios import new_task
from reference import is_legal

import chipfit
from chipfit.cli.main import main
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.solver.descent import Descent
from chipfit.solver.gap import Gap
from chipfit.solver.lp import background, highs
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.lp.slots.relaxation import SlotRelaxation
from chipfit.solver.portfolio.members import CountSearch
from chipfit.solver.repair import offer_repaired
from chipfit.solver.repair_start import RepairStart
from chipfit.solver.rules import Rules


@pytest.fixture(autouse=True)
def counted_clocks(monkeypatch):
    """A stopped run gets a short time to find a layout, which a busy machine could use up."""
    clocks.install(monkeypatch.setattr)


def test_a_stop_at_any_step_proves_bounds_on_the_true_answer(monkeypatch):
    texts = [IMPOSSIBLE, set_cover(1, 20), deep_mixture(1)]
    texts += [small_chip(seed, 8) for seed in range(many(30, 80))]
    stopped = []
    for text in texts:
        chip = chipfit.parse(text)
        truth = chipfit.solve(chip)
        for steps in 0, 3, 10, 30, 100:
            left = iter(range(steps))

            def tick(_, left=left):
                if next(left, None) is None:
                    raise OutOfTimeError

            with monkeypatch.context() as patch:
                patch.setattr("chipfit.library.solve.SolverRun.tick", tick)
                result = chipfit.verify(chip, chipfit.prove(chip))
            if result.status != "stopped":
                assert str(result) == str(truth)
                continue
            stopped.append(result.added)
            assert "not proven" in str(result)
            assert result.added != result.upper_bound
            assert result.upper_bound >= (truth.added or 0)
            assert result.layout is None or is_legal(text, result.layout)
    assert None in stopped
    assert 2 * sum(map(bool, stopped)) > len(stopped)


def stopped_after(monkeypatch, text, work):
    """Time is counted in work here, so that the machine's speed plays no part."""

    def tick(run):
        if sum(run.statistics.work.values()) > work:
            raise OutOfTimeError

    with monkeypatch.context() as patch:
        patch.setattr("chipfit.library.solve.SolverRun.tick", tick)
        patch.setattr("chipfit.library.solve.REPAIR_SECONDS", 600)
        result = chipfit.solve(chipfit.parse(text))
    assert is_legal(text, result.layout)
    return result.added


@pytest.mark.parametrize(
    ("family", "size", "seed", "best", "percent"),
    some(
        [
            ("medley", 500, 7, 5549, 97),
            ("medley", 500, 1, 1211, 94),  # the greedy's layout, trimmed: the swaps start later
            ("medley", 500, 6, 7408, 97),
            ("deep", 400, 1, 1345, 97),
            ("medley", 400, 9, 2087, 97),
        ],
        2,
    ),
)
def test_a_large_chip_soon_has_a_good_layout(monkeypatch, family, size, seed, best, percent):
    added = stopped_after(monkeypatch, chipfit.generate(size, seed, family), 2e6)
    assert 100 * added >= percent * best


@pytest.mark.parametrize(("size", "seed", "least"), [(500, 1, 81_143), (450, 5, 39_000)])
def test_trimming_alone_gives_a_shaped_chip_a_good_layout(size, seed, least):
    rules = Rules(chipfit.parse(text := chipfit.generate(size, seed, "shaped")))
    gap = Gap(rules, lambda _: None)
    offer_repaired(gap, RepairStart(rules), lambda: None)
    assert is_legal(text, gap.layout())
    assert "".join(gap.layout()).count("W") >= least


def test_the_clock_is_read_inside_a_turn(monkeypatch):
    steps = count()

    def endless(_):
        while next(steps) < 1000:
            yield 0
        pytest.fail("its turn was not stopped")

    monkeypatch.setattr(CountSearch, "steps", endless)
    monkeypatch.setattr("chipfit.solver.portfolio.members.SEARCHES", [CountSearch])
    monkeypatch.setattr(
        "chipfit.library.solve.SolverRun.tick", lambda _: next(steps) > 900 and Clock(0).tick()
    )
    assert chipfit.solve(chipfit.parse(set_cover(1, 20))).status == "stopped"


def test_a_cancelled_highs_stops_in_a_later_solve_too():
    task = new_task(triangle(100))
    relaxation = SlotRelaxation(task.flow, task.caps, task.buses, set())
    engine = highs.Highs(relaxation, lambda: None)
    list(engine.solve(None, 0))
    relaxation.upper[:200] = [cap * 2 // 3 for cap in task.caps]
    engine._cancel()
    list(engine.solve(None, 0))
    assert engine.highs.getModelStatus().name in ("kTimeLimit", "kInterrupt")


def test_highs_stops_inside_a_linear_program(monkeypatch):
    monkeypatch.setattr(background, "TICK_SECONDS", 0)
    rules = Rules(chipfit.parse(set_cover(1, 500)))
    relaxation = CountRelaxation(rules, rules.caps(400), rules.buses)
    relaxation.add_constraint(dict.fromkeys(relaxation.listed, 1), 90)
    engine, cancelled = highs.Highs(relaxation, Clock(0).tick), Event()
    run, cancel = engine._run, engine._cancel
    # Otherwise HiGHS's thread might finish before this one gets to read the clock.
    monkeypatch.setattr(engine, "_run", lambda: [run(), cancelled.wait(60)])
    monkeypatch.setattr(engine, "_cancel", lambda: [cancel(), cancelled.set()])
    with pytest.raises(OutOfTimeError):
        list(engine.solve(None, 0))
    assert cancelled.is_set()


@pytest.mark.parametrize("engine", ["simplex", "highs"])
def test_a_time_limit_is_labelled_and_a_pipe_gets_no_progress(engine):
    done = clocks.run_counted(
        "--time-limit=1.3", "--empty-bus=free", "--engine", engine, "--layout", stdin=ENDLESS
    )
    label, *layout = done.stdout.splitlines()
    assert (done.returncode, done.stderr) == (3, "")
    assert label.startswith("stopped, not proven: best so far")
    assert is_legal(ENDLESS, layout)


@pytest.mark.parametrize("command", ["solve", "draw", "explain"])
def test_every_command_labels_a_stop(command):
    done = clocks.run_counted(command, "--time-limit=0", stdin=IMPOSSIBLE)
    assert done.returncode == 3
    assert done.stdout.startswith("stopped, not proven")


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
@pytest.mark.parametrize("engine", ["simplex", "highs"])
def test_a_terminal_sees_progress_and_ctrl_c_reports(tmp_path, engine):
    (path := tmp_path / "chip.in").write_text(ENDLESS)
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [*clocks.COMMAND, path, "--json", "--engine", engine],
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # CI may ignore it
    ) as process:
        os.close(terminal)
        shown = b""
        while b"bound" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        report = json.loads(process.communicate()[0])
    os.close(screen)
    assert (process.returncode, report["status"]) == (130, "stopped")
    assert report["added"] < report["upper_bound"]
    assert is_legal(ENDLESS, report["layout"])


@pytest.fixture
def stopped_clock():
    """A gate, and the options of Popen by which a command's clock waits until that is closed."""
    reader, writer = os.pipe()
    with open(reader, "rb"), open(writer, "wb") as gate:
        yield gate, {"pass_fds": [reader], "env": os.environ | {clocks.GATE_VARIABLE: str(reader)}}


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_a_run_that_gets_no_signal_outlives_its_terminal(tmp_path, stopped_clock):
    (tmp_path / "a.in").write_text(ENDLESS)
    screen, terminal = os.openpty()
    gate, clock_options = stopped_clock
    command = [*clocks.COMMAND, "prove", "a.in", "-o", "p", "--time-limit=2"]
    streams = {"stdout": subprocess.PIPE, "stderr": terminal}
    with subprocess.Popen(command, cwd=tmp_path, **streams, **clock_options) as run:
        os.close(terminal)
        while b"T = 0" not in os.read(screen, 1000):
            pass
        os.close(screen)
        gate.close()
        said = run.communicate()[0].decode()
    proven = chipfit.verify(chipfit.parse(ENDLESS), (tmp_path / "p").read_text())
    assert (run.returncode, said) == (3, f"{proven}\n")


def bound_of_the_answer(monkeypatch, stop):
    """A chip whose run can lower its bound to the answer, and then only waits to be stopped."""
    chip = chipfit.parse(triangle(8, [1, 2, 3]))
    best, attempt = chipfit.solve(chip).added, Descent._attempt

    def stalling(descent, caps):
        while descent.gap.upper_bound == best + descent.rules.old_total:
            stop(descent)
        return attempt(descent, caps)

    monkeypatch.setattr(Descent, "_attempt", stalling)
    return chip, best


def test_a_layout_that_meets_the_bound_ends_the_run(monkeypatch):
    monkeypatch.setattr("chipfit.solver.clock.FIRST_REPORT_SECONDS", 0)
    chip, best = bound_of_the_answer(monkeypatch, lambda descent: descent.monitor.tick())
    reports = []
    result = chipfit.verify(chip, chipfit.prove(chip, progress=reports.append))
    assert (result.status, result.added) == ("optimal", best)
    assert all(report.added != report.upper_bound for report in reports)


def test_a_layout_that_meets_the_bound_after_ctrl_c_is_optimal(monkeypatch):
    def press(_):
        raise KeyboardInterrupt

    chip, best = bound_of_the_answer(monkeypatch, press)
    with pytest.raises(chipfit.Interrupted) as caught:
        chipfit.prove(chip)
    assert (caught.value.result.status, caught.value.result.added) == ("optimal", best)
    assert chipfit.verify(chip, caught.value.proof) == caught.value.result


def signalled(tmp_path, hook, number, *arguments):
    """Runs the command, which gets the signal twice, as from `timeout`, when it calls `hook`."""
    program = clocks.PRELUDE + (
        "import os, signal, sys\n"
        "from chipfit.cli import destination, main\n"
        "from chipfit.library.solve import SolverRun\n"
        "from chipfit.proving.recorder import ProofRecorder\n"
        "from chipfit.solver.portfolio.scheduler import Scheduler\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "signal.signal(signal.SIGHUP, signal.SIG_DFL)\n"
        f"usual = {hook}\n"
        "def hooked(*args):\n"
        f"    try: os.kill(os.getpid(), {number})\n"
        f"    finally: os.kill(os.getpid(), {number})\n"
        "    return usual(*args)\n"
        f"{hook} = hooked\n"
        "sys.exit(main.main())"
    )
    command = [sys.executable, "-c", program, *arguments, "--empty-bus=free"]
    done = subprocess.run(command, cwd=tmp_path, text=True, capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (128 + number, "")
    return done.stdout


@pytest.mark.parametrize("command", ["solve", "draw", "explain", "check"])
def test_sigterm_gets_a_report(tmp_path, command):
    (tmp_path / "a.in").write_text(ENDLESS)
    (tmp_path / "layout").write_text(
        str(chipfit.solve(chipfit.parse(ENDLESS), time_limit=0).added + 9)
    )
    files = ["a.in", "layout"] if command == "check" else ["a.in"]
    assert "not proven" in signalled(tmp_path, "Scheduler.attempt", 15, command, *files)


@pytest.mark.parametrize("number", [2, 15, 1], ids=["Ctrl-C", "SIGTERM", "SIGHUP"])
@pytest.mark.parametrize(
    "hook",
    ["Scheduler.attempt", "SolverRun.so_far", "ProofRecorder.write", "destination.replace_file"],
)
def test_a_signal_at_any_stage_leaves_a_proof(tmp_path, hook, number):
    (tmp_path / "a.in").write_text(ENDLESS)
    limit = [] if hook.startswith("Scheduler") else ["--time-limit=0"]
    said = signalled(tmp_path, hook, number, "prove", "a.in", "-o", "p", *limit)
    proven = chipfit.verify(chipfit.parse(ENDLESS), (tmp_path / "p").read_text())
    assert said == f"{proven}\n"
    assert proven.added > 0


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
@pytest.mark.parametrize(("handler", "status"), [("SIG_DFL", 129), ("SIG_IGN", 3)])
def test_a_terminal_that_hangs_up_leaves_a_proof_and_nohup_is_obeyed(
    tmp_path, stopped_clock, handler, status
):
    import fcntl
    import termios

    def take_the_terminal():
        signal.signal(signal.SIGHUP, getattr(signal, handler))
        os.setsid()
        fcntl.ioctl(0, termios.TIOCSCTTY, 0)

    (tmp_path / "a.in").write_text(ENDLESS)
    screen, terminal = os.openpty()
    gate, clock_options = stopped_clock
    limit = ["--time-limit=2"] if handler == "SIG_IGN" else []
    command = [*clocks.COMMAND, "prove", "-v", "a.in", "-o", "p", *limit]
    output = subprocess.DEVNULL if handler == "SIG_IGN" else terminal  # as nohup redirects it
    streams = {"stdin": terminal, "stdout": output, "stderr": terminal}
    options = {"cwd": tmp_path, "preexec_fn": take_the_terminal, **streams, **clock_options}
    with subprocess.Popen(command, **options) as run:
        os.close(terminal)
        while b"bound" not in os.read(screen, 1000):
            pass
        os.close(screen)
        gate.close()
    assert (run.returncode, sorted(os.listdir(tmp_path))) == (status, ["a.in", "p"])
    assert chipfit.verify(chipfit.parse(ENDLESS), (tmp_path / "p").read_text()).added > 0


def test_a_signal_while_the_arguments_are_parsed_is_a_normal_stop(monkeypatch, capsys):
    """An exception there would break argparse's own cleaning up."""
    positionals, calls = argparse.ArgumentParser._get_positional_actions, []

    def signalled(parser):
        signal.raise_signal(signal.SIGTERM)
        calls.append("went on")
        return positionals(parser)

    monkeypatch.setattr(argparse.ArgumentParser, "_get_positional_actions", signalled)
    assert main(["--layout", "no-such.in"]) == 143
    assert calls
    assert capsys.readouterr().err == "chipfit: interrupted\n"
