"""How `score` and `stress` both start, measure and end a program."""

import json
import os
import shlex
import signal
import subprocess
import sys

import pytest
from programs import is_running, linux, posix, python

from chipfit.judging.wording import command_line

MEGABYTE = 1 << 20
# Both commands start on the first test of the package.
COMMANDS = {"score": ["score"], "stress": ["stress", "--time-limit=inf", "--test=1"]}


@pytest.fixture(params=COMMANDS)
def judge(request, run):
    """Runs each of the two commands on a program."""
    return lambda *words, **options: run(*COMMANDS[request.param], *words, **options)


def one_run(command, seconds=60, before="", **options):
    """Judge one run in a separate process, and return its exceeded limit and its usage."""
    driver = (
        f"import json, sys\nfrom chipfit.judging.program import Program\n{before}\n"
        f"outcome = Program(sys.argv[1:], {seconds}).run('', 1, lambda _: None)\n"
        "print(json.dumps({'excess': outcome.excess, **outcome.usage._asdict()}))"
    )
    return json.loads(subprocess.check_output([sys.executable, "-c", driver, *command], **options))


@linux
def test_a_child_that_holds_too_much_and_goes_on_running_is_seen(judge, tmp_path):
    """The child grows only on the first test, to keep this quick."""
    (tmp_path / "grow.py").write_text(
        "import sys, time\n"
        "if sys.stdin.read().split()[:5] == ['1', 'C', '1', '1', '1']:\n"
        "    held = b'x' * (700 << 20)\n"
        "    time.sleep(999)\n"
    )
    done = judge("--run-limit=60", "--", "sh", "-c", '"$0" -IS grow.py; true', sys.executable)
    assert done.returncode == 1
    assert "Too much memory (over 512 MB)" in done.stdout


@linux
def test_the_memory_of_several_children_is_added_up():
    child = shlex.join(python("import time; held = b'x' * (300 << 20); time.sleep(999)"))
    assert one_run(["sh", "-c", f"{child} & {child} & wait"])["excess"] == "too much memory"


@linux
def test_memory_that_a_fork_shares_counts_once():
    source = "import os, time; held = b'x' * (300 << 20); child = os.fork(); time.sleep(0.5)"
    usage = one_run(python(f"{source}; child and os.wait()"))
    assert usage["excess"] == ""
    assert 300 * MEGABYTE < usage["memory"] < 350 * MEGABYTE


@linux
def test_our_own_memory_is_not_taken_for_the_programs():
    usage = one_run(["true"], before="held = b'x' * (100 << 20)")
    assert 0 < usage["memory"] < 10 * MEGABYTE


@linux
@pytest.mark.parametrize("script", ["{}; true", "({} &); sleep 999"], ids=["child", "orphan"])
def test_the_time_of_a_running_child_counts(script):
    usage = one_run(["sh", "-c", script.format(shlex.join(python("while True: pass")))], 0.3)
    assert (usage["excess"], usage["seconds"] > 0.3) == ("too slow", True)


@linux
@pytest.mark.parametrize("start", ["work()", "threading.Thread(target=work).start()"])
def test_queueing_for_a_processor_is_not_waiting(start):
    """The program shares one processor with a busy loop, and gets a small part of it."""
    processor = {min(os.sched_getaffinity(0))}

    def confine():
        os.sched_setaffinity(0, processor)

    source = (
        "import os, threading, time\n"
        "def work():\n"
        "    os.nice(10)\n"
        "    while time.process_time() < 0.2: pass\n"
    )
    with subprocess.Popen(python("while True: pass"), preexec_fn=confine) as busy:
        try:
            usage = one_run(python(source + start), 0.3, preexec_fn=confine)
        finally:
            busy.kill()
    assert usage["excess"] == ""
    assert usage["waiting"] < 0.5


@linux
def test_a_child_that_the_shell_left_to_us_is_not_ended(tmp_path):
    script = 'sleep 999 > /dev/null & echo $! > other; exec "$0" -m chipfit score -- true'
    subprocess.run(["sh", "-c", script, sys.executable], cwd=tmp_path, stdout=subprocess.DEVNULL)
    other = int((tmp_path / "other").read_text())
    assert is_running(other)
    os.kill(other, signal.SIGKILL)


@posix
def test_it_works_when_started_with_sigchld_ignored(judge):
    def ignore():
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)

    done = judge("--", "sh", "-c", "exit 5", preexec_fn=ignore)
    assert (done.returncode, done.stderr) == (1, "")
    assert "Crash (exit status 5)" in done.stdout


@linux
@pytest.mark.parametrize(
    ("soft", "hard", "given"),
    [(8, 1024, 512), (8, 64, 64), (600, 1024, 512), (None, None, 512)],
    ids=str,
)
def test_the_program_gets_a_judges_stack_if_it_can(judge, soft, hard, given):
    import resource

    limits = [size * MEGABYTE if size else resource.RLIM_INFINITY for size in (soft, hard)]
    own = resource.getrlimit(resource.RLIMIT_STACK)[1]
    if own != resource.RLIM_INFINITY and (hard is None or own < limits[1]):
        pytest.skip("this shell's own limit is lower")

    def set_limits():
        resource.setrlimit(resource.RLIMIT_STACK, limits)

    done = judge("--", "sh", "-c", "ulimit -s", preexec_fn=set_limits)
    assert f"Your program printed: {given << 10}\n" in done.stdout


@posix
@pytest.mark.parametrize(
    ("first_line", "cause"),
    [
        ("#!/bin/sh\r\n", r"ends in CRLF, so it names the interpreter '/bin/sh\r'"),
        ("#!/usr/bin/env sh\r\n", r"ends in CRLF, so it names the interpreter 'sh\r'"),
        ("#!/no/such/python -u\n", "names the interpreter '/no/such/python', which is missing"),
        ("#!/usr/bin/env no-python\n", "names the interpreter 'no-python', which is missing"),
        ("#!/usr/bin/env -S no-python -u\n", "names the interpreter 'no-python'"),
        ("", "does not begin with #!"),
    ],
)
def test_an_interpreter_is_named_as_the_cause(judge, tmp_path, first_line, cause):
    (tmp_path / "mine").write_bytes(f"{first_line}echo 0\n".encode())
    (tmp_path / "mine").chmod(0o755)
    done = judge("--", "./mine")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("chipfit: ./mine: cannot be started: ")
    assert cause in done.stderr


@posix
@pytest.mark.parametrize(
    ("script", "said"),
    [
        (b"#!/usr/bin/env sh\nexit 127\n", "Crash (exit status 127)"),
        (b"#!/bin/sh -e\r\necho 0\r\n", "Its first line ends in CRLF"),
    ],
)
def test_a_script_whose_interpreter_starts_is_judged(judge, tmp_path, script, said):
    (tmp_path / "mine").write_bytes(script)
    (tmp_path / "mine").chmod(0o755)
    done = judge("--", "./mine")
    assert done.returncode == 1
    assert said in done.stdout


def test_utf16_is_named(judge):
    done = judge("--", *python("import sys; sys.stdout.buffer.write('0'.encode('utf-16'))"))
    assert done.returncode == 1
    assert "as UTF-16 does" in done.stdout


@posix
def test_a_suggested_command_keeps_its_words_and_cannot_steer_the_terminal():
    words = ["", "a b", "it's", "$HOME *", "two\nlines\n", "\x1b[2J\r\t%s\\", "\udcff"]
    line = command_line(["printf", "%s\\0", *words])
    assert line.replace("\n", "").isprintable()
    printed = subprocess.check_output(["sh", "-c", line])
    assert printed.split(b"\0")[:-1] == list(map(os.fsencode, words))
