"""`chipfit score`: its table, its JSON, its statuses, and the command that it suggests."""

import json
import os
import re
import signal
import subprocess
import sys

import pytest
from chips import ROOT
from programs import Function, is_running, posix, python, wait_for_text

import chipfit
from chipfit import to_text
from chipfit.judging import package
from chipfit.judging.program import Outcome
from chipfit.judging.scorecard import scorecard_lines, scorecard_object
from chipfit.judging.scoring import score
from chipfit.judging.usage import Usage

TEXTS = [to_text(chip) for _, _, chip in package.tests()]
MEGABYTE = 1 << 20
LATE = Outcome(None, "", "", "too slow", Usage(1.01, MEGABYTE))


def scored(outcomes):
    """Score a right program, with the runs of some tests replaced by `outcomes`, by number."""

    def answer(text):
        if planned := outcomes.get(TEXTS.index(text) + 1):
            return planned.pop(0)
        right = str(chipfit.solve(chipfit.parse(text)))
        return Outcome(0, right, "", usage=Usage(len(text) / 100_000, 3 * MEGABYTE))

    program = Function(answer)
    return score(program, lambda _: None), program


def test_a_subtask_is_all_or_nothing_and_ends_at_its_first_failure():
    large = Outcome(None, "", "", "too much memory", Usage(0.5, 512 * MEGABYTE + 1))
    subtasks, program = scored({20: [Outcome(0, "x", "oh")], 22: [large], 30: [LATE, LATE]})
    lines = list(scorecard_lines(subtasks, program))
    assert lines == [
        "subtask     points  verdict             time  memory  first failure",
        "1 small        5/5  accepted         0.001 s    3 MB",
        "2 no-buses    0/45  wrong answer     0.022 s    3 MB  test 20",
        "3 diagonal    0/20  too much memory  0.500 s  513 MB  test 22",
        "4 any         0/30  too slow         1.010 s    1 MB  test 30",
        "",
        "Wrong answer on test 20, which has N = 40.",
        "The right answer: 0",
        "Your program printed: x",
        "Its standard error: oh",
        "To shrink that test: chipfit stress --subtask no-buses --test 20 -- ./mine",
        "",
        "Total: 5 of 100 points",
    ]
    result = scorecard_object(subtasks, program)
    assert result["points"] == 5
    assert [it["first_failure"] for it in result["subtasks"]] == [None, 20, 22, 30]
    assert [len(it["tests"]) for it in result["subtasks"]] == [11, 9, 2, 1]


def test_a_test_that_is_late_only_once_passes_and_is_mentioned():
    lines = list(scorecard_lines(*scored({7: [LATE]})))
    assert lines[-2:] == [
        "Test 7 was too slow once, but in time when it was run again.",
        "Total: 100 of 100 points",
    ]


def test_a_wrong_answer_gets_no_second_run():
    assert scorecard_object(*scored({48: [Outcome(0, "-5", "")]}))["points"] == 70


def test_the_suggested_command_leaves_time_for_a_long_run():
    late = LATE._replace(usage=Usage(90.5, MEGABYTE))
    subtasks, program = scored({1: [late, late]})
    program.seconds = 90.25
    command = scorecard_object(subtasks, program)["stress"]
    assert command.endswith("--test 1 --run-limit 90.25 --time-limit 905 -- ./mine")


def test_the_default_bundle_gets_full_marks(run):
    run("bundle", "-o", "main.py")
    done = run("score", "--json", "--run-limit=10", "--", sys.executable, "-IS", "main.py")
    result = json.loads(done.stdout)
    assert (done.returncode, done.stderr, result["points"], result["stress"]) == (0, "", 100, None)
    tests = [test for subtask in result["subtasks"] for test in subtask["tests"]]
    assert [test["number"] for test in tests] == list(range(1, 49))


def follow_the_advice(said, folder):
    """Runs the command that `score` has suggested, through a shell and with no time limit."""
    [arguments] = re.findall(r"(?s)To shrink that test: chipfit stress (.*)\n\nTotal", said)
    command = f'"$0" -m chipfit stress --time-limit=inf {arguments}'
    shell = ["sh", "-c", command, sys.executable]
    return subprocess.run(shell, cwd=folder, text=True, capture_output=True)


@posix
def test_the_suggested_command_shrinks_the_first_failure(run, tmp_path):
    """This program is wrong from N = 12 up, and its words need quoting."""
    source = (
        f"import sys; sys.path.append({str(ROOT / 'examples')!r}); import solution\n"
        "chip = solution.Chip(sys.stdin.read())\n"
        "print(solution.answer(chip) if chip.size < 12 else '$HOME')"
    )
    said = run("score", "--", *python(source)).stdout
    assert "Wrong answer on test 13, which has N = 25." in said
    done = follow_the_advice(said, tmp_path)
    assert (done.returncode, done.stdout.split()[0]) == (1, "12")
    assert "printed: $HOME\nIt first failed on test 13 of the problem package." in done.stdout


@posix
def test_the_suggested_command_keeps_the_run_limit(run, tmp_path):
    source = "import time\nwhile time.process_time() < 0.5: pass"
    said = run("score", "--run-limit=0.05", "--", *python(source)).stdout
    verdict = "Too slow (over 0.05 s of processor time)"
    assert f"{verdict} on test 1," in said
    assert f"{verdict} on the chip above" in follow_the_advice(said, tmp_path).stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "expected -- and then the command"),
        (["python", "mine.py"], "expected -- and then the command"),
        (["a.in", "--", "x"], "unrecognized arguments: a.in"),
        (["--run-limit=soon", "--", "x"], "expected 0 or more seconds"),
        (["--json", "--", "no-such-program"], "no-such-program: cannot be started"),
    ],
)
def test_what_cannot_be_done_is_refused(run, arguments, message):
    done = run("score", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"])
def test_a_signal_gives_no_total_and_leaves_no_process(tmp_path, name):
    number = getattr(signal, name)
    script = "[ -e once ] || { touch once; exit; }; sleep 999 & echo $$ $! > hung; wait"
    with subprocess.Popen(
        [sys.executable, "-m", "chipfit", "score", "--run-limit=999", "--", "sh", "-c", script],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # CI may ignore it
    ) as process:
        hung = wait_for_text(tmp_path / "hung", process)
        process.send_signal(number)
        assert process.stdout.read() == b""
    assert process.returncode == 128 + number
    assert not any(map(is_running, hung.split()))


@posix
def test_a_terminal_shows_progress_and_the_json_stays_clean(run):
    reader, writer = os.openpty()
    with open(reader, "rb", buffering=0) as terminal, open(writer, "wb") as stderr:
        done = run("score", "--json", "--", "true", stderr=stderr)
        assert terminal.read(1000).startswith(b"\rtest 1 of 48, subtask small")
    assert json.loads(done.stdout)["points"] == 0
