"""Time limits, Ctrl-C and progress."""

import argparse
import json
import os
import signal
import subprocess
import sys
from itertools import count

import pytest
from chips import DESIGNED, ENDLESS, IMPOSSIBLE, deep_mixture, many, set_cover, small_chip
from reference import is_legal, outside_solver

import chipfit
from chipfit.cli.main import main
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.solver.descent import Descent
from chipfit.solver.gap import Gap
from chipfit.solver.heuristics.aims import Aims
from chipfit.solver.lp import background, highs
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.rules import Rules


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
                patch.setattr("chipfit.library.solve.Run.tick", tick)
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


@pytest.mark.parametrize("kind", ["designed", "deep"])
def test_swaps_bring_a_stopped_layout_near_the_optimum(monkeypatch, kind):
    """Time is counted in ticks here, so that the machine's speed plays no part."""
    monkeypatch.setattr("chipfit.solver.clock.monotonic", count().__next__)
    for seed in range(many(6, 20)):
        text = chipfit.generate(40, seed, DESIGNED[seed % 5])
        text = deep_mixture(seed, strays=False) if kind == "deep" else text
        gap = Gap(Rules(chipfit.parse(text)))
        Aims(gap).improve(5_000)
        if (best := outside_solver(text)) != "impossible":
            assert is_legal(text, gap.layout())
            assert "".join(gap.layout()).count("W") >= 0.95 * int(best)


def test_highs_stops_inside_a_linear_program(monkeypatch):
    monkeypatch.setattr(background, "TICK_SECONDS", 0)
    rules = Rules(chipfit.parse(set_cover(1, 500)))
    relaxation = CountRelaxation(rules, rules.caps(400), rules.buses)
    relaxation.add(dict.fromkeys(relaxation.listed, 1), 90)
    with pytest.raises(OutOfTimeError):
        list(highs.Highs(relaxation, Clock(0).tick).solve(None, 0))


@pytest.mark.parametrize("engine", ["simplex", "highs"])
def test_a_time_limit_is_labelled_and_a_pipe_gets_no_progress(run, engine):
    done = run(
        "--time-limit=1.3", "--empty-bus=free", "--engine", engine, "--layout", stdin=ENDLESS
    )
    label, *layout = done.stdout.splitlines()
    assert (done.returncode, done.stderr) == (3, "")
    assert label.startswith("stopped, not proven: best so far")
    assert is_legal(ENDLESS, layout)


@pytest.mark.parametrize("command", ["solve", "draw", "explain"])
def test_every_command_labels_a_stop(run, command):
    done = run(command, "--time-limit=0", stdin=IMPOSSIBLE)
    assert done.returncode == 3
    assert done.stdout.startswith("stopped, not proven")


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
@pytest.mark.parametrize("engine", ["simplex", "highs"])
def test_a_terminal_sees_progress_and_ctrl_c_reports(tmp_path, engine):
    (path := tmp_path / "chip.in").write_text(ENDLESS)
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [sys.executable, "-m", "chipfit", path, "--json", "--time-limit=60", "--engine", engine],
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


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_a_run_that_gets_no_signal_outlives_its_terminal(tmp_path):
    (tmp_path / "a.in").write_text(ENDLESS)
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "chipfit", "prove", "a.in", "-o", "p", "--time-limit=2"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=terminal) as run:
        os.close(terminal)
        while b"T = 0" not in os.read(screen, 1000):
            pass
        os.close(screen)
        said = run.communicate()[0].decode()
    proven = chipfit.verify(chipfit.parse(ENDLESS), (tmp_path / "p").read_text())
    assert (run.returncode, said) == (3, f"{proven}\n")


def bound_of_the_answer(monkeypatch, stop):
    """A chip whose run can lower its bound to the answer, and then only waits to be stopped."""
    chip = chipfit.parse(set_cover(5, 30))
    best, attempt = chipfit.solve(chip).added, Descent._attempt

    def stalling(descent, caps):
        while descent.gap.bound == best + descent.rules.old_total:
            stop(descent)
        return attempt(descent, caps)

    monkeypatch.setattr(Descent, "_attempt", stalling)
    return chip, best


def test_a_layout_that_meets_the_bound_ends_the_run(monkeypatch):
    monkeypatch.setattr("chipfit.solver.clock.FIRST_REPORT_SECONDS", 0)
    chip, best = bound_of_the_answer(monkeypatch, lambda descent: descent.watch.tick())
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
    program = (
        "import os, signal, sys\n"
        "from chipfit.cli import main, target\n"
        "from chipfit.library.solve import Run\n"
        "from chipfit.proving.recorder import Recorder\n"
        "from chipfit.solver.searches.turns import Scheduler\n"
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
    (tmp_path / "layout").write_text("\n".join(chipfit.parse(ENDLESS).grid))
    files = ["a.in", "layout"] if command == "check" else ["a.in"]
    assert "not proven" in signalled(tmp_path, "Scheduler.attempt", 15, command, *files)


@pytest.mark.parametrize("number", [2, 15, 1], ids=["Ctrl-C", "SIGTERM", "SIGHUP"])
@pytest.mark.parametrize(
    "hook", ["Scheduler.attempt", "Run.so_far", "Recorder.write", "target.save_file"]
)
def test_a_signal_at_any_stage_leaves_a_proof(tmp_path, hook, number):
    (tmp_path / "a.in").write_text(ENDLESS)
    limit = "--time-limit=50" if hook.startswith("Scheduler") else "--time-limit=0"
    said = signalled(tmp_path, hook, number, "prove", "a.in", "-o", "p", limit)
    proven = chipfit.verify(chipfit.parse(ENDLESS), (tmp_path / "p").read_text())
    assert said == f"{proven}\n"
    assert proven.added > 0


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
@pytest.mark.parametrize(("handler", "status"), [("SIG_DFL", 129), ("SIG_IGN", 3)])
def test_a_terminal_that_hangs_up_leaves_a_proof_and_nohup_is_obeyed(tmp_path, handler, status):
    import fcntl
    import termios

    def take_the_terminal():
        signal.signal(signal.SIGHUP, getattr(signal, handler))
        os.setsid()
        fcntl.ioctl(0, termios.TIOCSCTTY, 0)

    (tmp_path / "a.in").write_text(ENDLESS)
    screen, terminal = os.openpty()
    limit = f"--time-limit={2 if handler == 'SIG_IGN' else 60}"
    command = [sys.executable, "-m", "chipfit", "prove", "-v", "a.in", "-o", "p", limit]
    output = subprocess.DEVNULL if handler == "SIG_IGN" else terminal  # as nohup redirects it
    streams = {"stdin": terminal, "stdout": output, "stderr": terminal}
    with subprocess.Popen(command, cwd=tmp_path, preexec_fn=take_the_terminal, **streams) as run:
        os.close(terminal)
        while b"bound" not in os.read(screen, 1000):
            pass
        os.close(screen)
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
