"""`chipfit stress`: what it finds, and what a program cannot do to it."""

import io
import signal
import subprocess
import sys
from itertools import islice
from pathlib import Path
from random import Random

import pytest
import wrong_bisection
import wrong_greedy
import wrong_no_buses
import wrong_one_flow
from chips import ENDLESS, ICPC, ROOT, SAMPLE, chip_text, many
from programs import drawing, is_running, only, posix, stress_of, wait_for_text
from reference import brute_force

import chipfit
from chipfit.reading.strict import SUBTASKS
from chipfit.reading.writing import spell
from chipfit.stressing.inputs import Input
from chipfit.stressing.report import report
from chipfit.stressing.samples import fixed_icpc_tests, icpc_tests
from chipfit.stressing.shrinking import (
    fewer_lines,
    fewer_slots,
    rounder_shares,
    shorter_lists,
    simpler_inputs,
)


def changed(text, buses=None, column_shares=None):
    chip = chipfit.parse(text)
    buses = list(map(buses, chip.buses)) if buses else chip.buses
    shares = list(map(column_shares, chip.column_shares)) if column_shares else chip.column_shares
    return chipfit.solve(chipfit.Chip(chip.grid, buses, chip.row_shares, shares))


MISTAKES = {  # each with its kind of failure, and the least size at which it shows
    "greedy": (wrong_greedy.solve, "wrong answer", 2),
    "bisection": (wrong_bisection.solve, "wrong answer", 2),
    "no buses": (wrong_no_buses.solve, "wrong answer", 2),
    "one flow": (wrong_one_flow.solve, "wrong answer", 2),
    "first column": (lambda text: changed(text, lambda bus: bus and bus[:1]), "wrong answer", 2),
    "cold columns": (lambda text: changed(text, column_shares=lambda _: 1), "wrong answer", 1),
    "long lists": (lambda text: changed(text, lambda bus: ([bus] * 6)[len(bus or ())]), "crash", 6),
    "second line": (lambda text: str(changed(text)).replace("ble", "ble\n-1"), "surplus output", 1),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_each_mistake_ends_on_a_tiny_chip(mistake):
    function, kind, least = MISTAKES[mistake]
    stress = stress_of(function)
    stress.run(drawing())
    failure = stress.smallest
    assert failure.verdict == kind
    assert failure.input.size <= max(least, 4)
    assert stress.trials.tried < 600
    if kind == "wrong answer":
        text = failure.input.text()
        assert str(failure.right[0]) == brute_force(text) != str(function(text))


@pytest.mark.parametrize("family", ["mixed", "diagonal", "planes"])
def test_a_large_chip_shrinks(family):
    subtask = "diagonal" if family == "diagonal" else "any"
    stress = stress_of(wrong_no_buses.solve, subtask)
    stress.run(only(chipfit.generate(40, 3, family)))
    assert stress.smallest.input.size <= 5


@pytest.mark.parametrize("subtask", SUBTASKS)
def test_every_chip_is_valid_and_in_its_subtask(subtask):
    trials, sizes = stress_of(lambda _: 99, subtask).trials, set()
    for test in islice(drawing(subtask), many(110, 300)):
        sizes.add(test.input.size)
        if failure := trials.failure_on(test.input, 0.1):
            for step in fewer_lines, fewer_slots, rounder_shares, shorter_lists:
                for simpler in islice(simpler_inputs(step, failure, subtask, Random(0)), 4):
                    trials.program.run(simpler.text())
    assert (min(sizes), max(sizes)) == (1, 4 if subtask == "small" else 40)


def test_an_answer_that_is_not_proven_judges_no_one():
    trials = stress_of(lambda _: pytest.fail("it was run")).trials
    assert trials.failure_on(Input((spell(chipfit.parse(ENDLESS)),)), 0) is None
    assert (trials.tried, trials.unproven) == (0, 1)


def icpc_program(change):
    """Return a program that solves each chip after `change`, which sees the last chip too."""

    def program(text):
        chips = chipfit.read_all(io.StringIO(text))
        results = map(chipfit.solve, map(change, chips, [None, *chips]))
        return "".join(f"Case {case}: {result}\n" for case, result in enumerate(results, 1))

    return program


def test_a_right_icpc_program_passes_and_state_left_over_shows():
    def stale(chip, last):
        shares = [(last or chip).row_shares[0]] * chip.size
        return chipfit.Chip(chip.grid, chip.buses, shares, shares)

    right, wrong = stress_of(icpc_program(lambda chip, _: chip)), stress_of(icpc_program(stale))
    right.run(islice(icpc_tests(1, fixed_icpc_tests()), 43))
    assert (right.smallest, right.trials.largest) == (None, 40)
    wrong.run(icpc_tests(1, []))
    assert (len(wrong.smallest.input.chips), wrong.smallest.input.size <= 3) == (2, True)
    assert "--case 2" in list(report(wrong, "", "a.in"))[-1]


def test_icpc_files_and_folders_are_taken(run, tmp_path):
    (tmp_path / "tests/deep").mkdir(parents=True)
    for name, text in {"1.in": SAMPLE, "1.out": "7", "deep/2.in": ICPC}.items():
        (tmp_path / "tests" / name).write_text(text)
    done = run("stress", "tests", "tests/1.in", "--", sys.executable, "-m", "chipfit")
    assert done.returncode == 0
    assert done.stdout.endswith("\nNo failure on 5 chips, up to N = 5.\n")
    done = run("stress", "tests", "--", sys.executable, "-c", "print(7)")
    assert done.returncode == 1
    assert f"It first failed on {Path('tests/deep/2.in')}." in done.stdout


def test_two_commands_lead_from_a_wrong_program_to_its_reason(run, tmp_path):
    done = run("stress", "-o", "a b.in", "--", sys.executable, ROOT / "examples/wrong_no_buses.py")
    text = (tmp_path / "a b.in").read_text()
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.startswith(f"{text}\nThe right answer: {brute_force(text)}\n")
    assert done.stdout.splitlines()[-2].startswith("Wrong answer on the chip above")
    assert done.stdout.endswith("To see why: chipfit explain 'a b.in'\n")


def test_a_right_program_passes_and_the_other_reading_is_named(run, tmp_path):
    (tmp_path / "a.in").write_bytes(b"1\r\n.\r\n0\r\n1\r\n1")
    program = "--", sys.executable, "-m", "chipfit", "--empty-bus=zero"
    passed, failed = (
        run("stress", "a.in", "--empty-bus=zero", *program),
        run("stress", "a.in", *program),
    )
    assert passed.returncode == 0
    assert passed.stdout.endswith("\nNo failure on 1 chip, up to N = 1.\n")
    assert (
        "40 more, it is right under the other reading of T = 0, which is --empty-bus zero"
        in failed.stdout
    )
    assert failed.stdout.endswith("echo 1 . 0 1 1 | chipfit draw\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--", "no-such-program"], "no-such-program: cannot be started"),
        (["python", "mine.py"], "expected -- and then the command"),
        (["a.in", "--subtask=small", "--", "x"], "a.in: line 1: expected N up to 4"),
        (["--test=0", "--", "x"], "expected a number from 1 to 48, found 0"),
        (["--test=49", "--", "x"], "expected a number from 1 to 48, found 49"),
        (["--test=12", "--subtask=small", "--", "x"], "belongs to the subtask no-buses"),
        (["a.in", "--test=1", "--", "x"], "--test cannot be used with files"),
        (["a.in", "-o", "a.in", "--", "x"], "it is the chip's own file"),
        (["-o", "a.in", "--", "python", "a.in"], "it is the program's own file"),
    ],
)
def test_what_cannot_be_done_is_refused(run, tmp_path, arguments, message):
    (tmp_path / "a.in").write_text(SAMPLE)
    done = run("stress", *arguments)
    assert (done.returncode, done.stdout, (tmp_path / "a.in").read_text()) == (2, "", SAMPLE)
    assert message in done.stderr


@posix
@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("sleep 99", "Too slow (asleep or blocked for over 1.6 s)"),
        ("yes", "Too much output (over 8 MiB)"),
        ("yes >&2", "Too slow"),
        ("kill -SEGV $$", "Crash (SIGSEGV)"),
        ("printf '\\033[2J%s' \"$0\" >&2; exit 3", "Its standard error: \\x1b[2J* $HOME"),
        ("sleep 99 & echo $! >> children; echo 5", "Your program printed: 5"),
        (
            "rm -f up; setsid sh -c 'echo $$ >> children; touch up; exec sleep 99' &"
            " until [ -e up ]; do sleep 0.01; done",
            "printed: nothing",
        ),
    ],
)
def test_no_program_hangs_it_or_is_left_running(run, tmp_path, script, said):
    (tmp_path / "a.in").write_text("1\n/\n0\n1\n1\n")
    (tmp_path / "children").touch()
    limit = "0.3" if "slow" in said else "60"
    done = run("stress", "a.in", "--run-limit", limit, "--", "sh", "-c", script, "* $HOME")
    assert done.returncode == 1
    assert said in done.stdout
    assert len(done.stdout) < 3000
    assert not any(map(is_running, (tmp_path / "children").read_text().split()))


@posix
def test_a_signal_keeps_the_smallest_chip_so_far(tmp_path):
    script = "if [ -e first ]; then echo $$ > hung; exec sleep 99; fi; touch first; echo 99"
    options = "--time-limit=inf", "--run-limit=99", "-o", "small.in"
    command = [sys.executable, "-m", "chipfit", "stress", *options]
    with subprocess.Popen(
        [*command, "--", "sh", "-c", script], cwd=tmp_path, stdout=subprocess.PIPE, text=True
    ) as process:
        hung = wait_for_text(tmp_path / "hung", process)
        process.send_signal(signal.SIGTERM)
        assert "cut short (interrupted)" in process.stdout.read()
    assert (process.returncode, (tmp_path / "small.in").read_text()) == (143, SAMPLE)
    assert not is_running(hung)


def test_the_time_limit_ends_a_search_that_finds_nothing(run):
    done = run("stress", "--time-limit=0", "--", "never-started")
    assert (done.returncode, done.stdout) == (
        3,
        "No chip was tried before the search was stopped.\n"
        "For a verdict, run it again with a longer --time-limit.\n",
    )


@pytest.mark.parametrize(
    ("subtask", "said"),
    [
        ("small", "line 1: expected N up to 4 in the subtask small, found 5"),
        ("no-buses", "line 7: expected T = 0 for row 1"),
        ("diagonal", "valid"),
        ("any", "valid"),
    ],
)
def test_validate_refuses_a_chip_outside_a_subtask(run, subtask, said):
    done = run("validate", "--subtask", subtask, stdin=SAMPLE)
    assert (done.returncode, said in done.stdout) == (int(said != "valid"), True)


def test_a_failure_that_needs_most_lines_still_sheds_the_others():
    stress = stress_of(lambda text: [changed(text)][len(chipfit.parse(text).buses[0] or ()) // 14])
    stress.run(only(chip_text(["/" * 16] * 16, [range(16), *[[]] * 15], [1] * 16, [1] * 16)))
    assert stress.smallest.input.size == 14
