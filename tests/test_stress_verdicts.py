"""Both verdicts of `chipfit stress` can be believed, and its report is of the user's failure."""

import signal
import subprocess
import sys
import time
from argparse import Namespace
from functools import cache
from itertools import islice

import pytest
from chips import IMPOSSIBLE, SAMPLE, many
from compiled import built
from reference import is_legal
from short_arrays import SHORT
from test_stress import is_running, posix, stress_of

import chipfit
from chipfit.cli.stress_report import all_clear, report
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.stressing import search
from chipfit.stressing.program import Outcome
from chipfit.stressing.samples import DESIGNED, drawn, is_designed_to_be_hard, sample_of, samples

LATE = Outcome(None, b"", b"")
ARGS = Namespace(run_limit=2, output="a.in", empty_bus=None)
UNUSABLE_CHIP = "1\n/\n0\n1\n1\n"


@cache
def right(text):
    return str(chipfit.solve(chipfit.parse(text)))


def size_of(text):
    return int(text.split()[0])


def said_of(program, text=SAMPLE):
    """The report on one chip, shrunk as far as it goes."""
    stress = stress_of(program)
    stress.from_chip(sample_of(text))
    stress.repeat_the_smallest()
    lines = (
        report(stress.smallest, stress, "", ARGS) if stress.smallest else all_clear(stress, ARGS)
    )
    return "\n".join(lines)


def only_on(text, outcome):
    return lambda given: outcome if given == text else right(given)


@pytest.fixture
def on_a_script(run, tmp_path):
    def on_a_script(script, *options, text=UNUSABLE_CHIP, **settings):
        (tmp_path / "a.in").write_text(text)
        return run("stress", "a.in", *options, "--", "sh", "-c", script, **settings)

    return on_a_script


@posix
def test_a_late_run_counts_though_time_runs_out_while_it_is_repeated(on_a_script):
    done = on_a_script("sleep 99", "--time-limit=1.8", "--run-limit=1")
    assert (done.returncode, done.stdout[:19]) == (1, "Too slow (over 1 s)")


@pytest.mark.parametrize("stage", ["again", "under_both_readings"])
def test_a_signal_after_a_failure_does_not_lose_it(stage):
    def press(*_):
        raise KeyboardInterrupt

    stress = stress_of(lambda _: LATE if stage == "again" else 99)
    setattr(stress.trials, stage, press)
    with pytest.raises(KeyboardInterrupt):
        stress.from_drawn_chips()
    assert stress.smallest


def test_a_run_that_is_late_only_once_is_mentioned_and_is_no_failure():
    outcomes = [7, LATE]
    assert said_of(lambda _: outcomes.pop()).splitlines() == [
        "No failure on 1 chip, up to N = 5.",
        "It took over 2 s on 1 chip, but was right in time when run again.",
    ]


def test_a_late_run_that_is_wrong_when_repeated_is_a_failure():
    outcomes = [LATE]
    assert said_of(lambda _: outcomes.pop() if outcomes else 99).startswith("Wrong answer")


@pytest.mark.parametrize(
    ("subtask", "name"), [(subtask, name) for name in SHORT for subtask in SHORT[name][1]]
)
def test_arrays_that_are_too_short_fail_by_the_end_of_the_extremes(subtask, name):
    program, _ = SHORT[name]
    first = list(islice(samples(subtask, 1), 75))
    extremes = [sample.text() for kind, sample in first if "_" in kind]
    assert any(program(text) != right(text) for text in extremes)


def test_shrinking_gives_up_on_a_step_that_only_repeats_itself(monkeypatch):
    """As on a large chip whose lines are all alike, where any choice of them gives one chip."""
    offers = iter(range(100_000))
    monkeypatch.setattr(search, "fewer_lines", lambda failure, *_: (failure.sample for _ in offers))
    assert said_of(only_on(SAMPLE, 99)).startswith("Wrong answer")
    assert next(offers, 100_000) < 10_000


def test_the_time_limit_holds_among_chips_that_were_tried_already(monkeypatch):
    stress = stress_of(lambda _: 99)

    def repeats(failure, *_):
        stress.trials.clock = Clock(0)
        yield failure.sample
        pytest.fail("it went on after its time was up")

    monkeypatch.setattr(search, "fewer_lines", repeats)
    with pytest.raises(OutOfTimeError):
        stress.from_chip(sample_of(SAMPLE))


def stress_on(monkeypatch, chips, program):
    monkeypatch.setattr(search, "samples", lambda *_: iter(chips))
    stress = stress_of(program)
    stress.from_drawn_chips()
    return stress


def test_lateness_on_a_large_designed_chip_hides_no_wrong_answer(monkeypatch):
    kinds = [("planes", 40), ("planes", 20), ("planes", 7), ("cliques", 20), ("mixed", 3)]
    chips, sizes = [(kind, drawn(kind, size, "any", "1")) for kind, size in kinds], []

    def slow(text):
        sizes.append(size_of(text))
        return LATE if size_of(text) > 12 else right(text)

    stress = stress_on(monkeypatch, chips, slow)
    assert (stress.smallest, sizes) == (None, [40, 7, 20, 3])
    assert "designed to be hard (planes, cliques)" in list(all_clear(stress, ARGS))[-1]
    stress = stress_on(monkeypatch, chips, lambda text: 99 if size_of(text) < 4 else slow(text))
    assert stress.smallest.kind == "wrong answer"


@pytest.mark.parametrize(("kind", "size"), [("mixed", 40), ("all_open", 40), ("planes", 12)])
def test_lateness_on_an_ordinary_or_small_chip_is_a_failure(monkeypatch, kind, size):
    monkeypatch.setattr(search.Stress, "_any_fails", lambda *_: False)
    stress = stress_on(monkeypatch, [(kind, drawn(kind, size, "any", "1"))], lambda _: LATE)
    assert stress.smallest.kind == "too slow"


def test_a_designed_chip_excuses_neither_a_crash_nor_lateness_once_it_is_named(monkeypatch):
    monkeypatch.setattr(search.Stress, "_any_fails", lambda *_: False)
    chip = drawn("planes", 40, "any", "1")
    assert is_designed_to_be_hard("planes", 40)
    assert stress_on(monkeypatch, [("planes", chip)], lambda _: Outcome(1, b"", b"")).smallest
    assert said_of(lambda _: LATE, chip.text()).startswith("Too slow")
    assert all(chipfit.generate(8, 1, family) for family in DESIGNED)


def test_the_cpp_example_passes(run):
    done = run("stress", f"--time-limit={many(2, 20)}", "--", built("solution")[0])
    assert (done.returncode, done.stdout[:13]) == (0, "No failure on")


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")
@pytest.mark.parametrize(
    ("soft", "hard", "given"), [(8, 1024, 512), (8, 64, 64), (600, 1024, 600)], ids=str
)
def test_the_program_gets_a_judges_stack_if_it_can(on_a_script, soft, hard, given):
    import resource

    if 0 <= resource.getrlimit(resource.RLIMIT_STACK)[1] < hard << 20:
        pytest.skip("this shell's own limit is lower")
    limit = resource.RLIMIT_STACK, (soft << 20, hard << 20)
    done = on_a_script("ulimit -s", preexec_fn=lambda: resource.setrlimit(*limit))
    assert f"Your program printed: {given << 10}\n" in done.stdout


def test_the_help_says_that_memory_is_not_checked(run):
    assert "Memory use is not checked" in run("stress", "--help").stdout


def test_a_right_answer_with_a_failing_status_is_a_crash():
    said = said_of(lambda text: Outcome(3, right(text).encode(), b""))
    assert said.startswith("Crash (exit status 3)")


def test_a_status_of_windows_is_shown_in_hex():
    assert "(exit status 0xC0000005)" in said_of(lambda _: Outcome(0xC0000005, b"", b""))


def python_crash(name):
    frames = b'Traceback (most recent call last):\n  File "a.py", line 1, in f\n    x[1]\n    ~^\n'
    return Outcome(1, b"", frames + name + b"\n")


def cpp_crash(name):
    return Outcome(-6, b"", b"terminate called after throwing an instance of '%s'\n" % name)


def java_crash(name):
    return Outcome(1, b"", b'Exception in thread "main" java.lang.%s\n\tat Main.main\n' % name)


@pytest.mark.parametrize(
    ("first", "elsewhere", "is_alike"),
    [
        (Outcome(0, b"99", b""), Outcome(1, b"99", b""), False),
        (Outcome(0, b"99", b""), LATE, False),
        (Outcome(-11, b"", b""), Outcome(-8, b"", b""), False),
        (Outcome(1, b"", b""), Outcome(2, b"", b""), False),
        (python_crash(b"IndexError: list"), python_crash(b"ZeroDivisionError: by 0"), False),
        (python_crash(b"StopIteration"), python_crash(b"Broken"), False),
        (cpp_crash(b"std::out_of_range"), cpp_crash(b"std::bad_alloc"), False),
        (java_crash(b"ArithmeticException"), java_crash(b"NullPointerException"), False),
        (python_crash(b"KeyError: 39"), python_crash(b"KeyError: 2"), True),
        (Outcome(-11, b"", b"at 5"), Outcome(-11, b"", b"at 1"), True),
    ],
)
def test_shrinking_keeps_to_the_failure(first, elsewhere, is_alike):
    stress = stress_of(lambda text: first if text == SAMPLE else elsewhere)
    stress.from_chip(sample_of(SAMPLE))
    assert (stress.smallest.sample.size < 5) == is_alike
    assert is_alike or stress.smallest.outcome == first


@pytest.mark.parametrize("failing_runs", [1, 3, 99])
def test_a_failure_that_does_not_repeat_is_called_so(failing_runs):
    runs = iter(range(failing_runs))

    def erratic(text):
        return 99 if text == SAMPLE and next(runs, None) is not None else right(text)

    said = said_of(erratic)
    assert said.startswith("Wrong answer")
    assert ("did not repeat" in said) == (failing_runs < 99)


@posix
def test_the_last_words_follow_any_amount_of_standard_error(on_a_script):
    flood = "yes | head -c 3000000 >&2; sleep 0.1; echo last words >&2; exit 1"
    assert "  y\n  last words\n" in on_a_script(flood).stdout


@pytest.mark.parametrize(
    ("text", "outcome", "command"),
    [
        (SAMPLE, 8, "explain"),
        (IMPOSSIBLE, 0, "explain"),
        (SAMPLE, 6, "draw"),
        (SAMPLE, -1, "draw"),
        (SAMPLE, "impossible", "draw"),
        (IMPOSSIBLE, -1, None),
        (SAMPLE, "seven", None),
        (SAMPLE, "7 8", None),
        (SAMPLE, LATE, None),
        (SAMPLE, Outcome(1, b"8", b""), None),
    ],
    ids=lambda value: str(value)[-12:],
)
def test_the_next_step_suits_the_failure(text, outcome, command):
    said = said_of(only_on(text, outcome), text)
    assert [name for name in ("explain", "draw") if f"chipfit {name} a.in" in said] == (
        [command] if command else []
    )
    if command == "draw":
        layout = said.split("new components:")[1].split()[:5]
        assert is_legal(text, layout)
        assert "".join(layout).count("W") == 7


@pytest.mark.parametrize(("claim", "is_named"), [(0, True), (5, False)])
def test_only_the_other_readings_answer_is_called_so(claim, is_named):
    text = "1\n.\n0\n1\n1\n"
    assert ("other reading" in said_of(only_on(text, claim), text)) == is_named


def test_only_a_program_that_never_prints_is_told_of_freopen():
    assert "freopen" in said_of(lambda _: "")
    assert "freopen" in said_of(lambda _: Outcome(-11, b"", b""))
    assert "freopen" not in said_of(only_on(SAMPLE, ""))
    assert "freopen" not in said_of(lambda _: python_crash(b"NameError: x"))


@posix
@pytest.mark.parametrize(
    ("name", "status", "hint"),
    [
        ("mine", 2, "write ./mine"),
        ("test", 1, "found on the path; to run the test in this folder, write ./test"),
        ("mine.py", 2, "name its interpreter"),
        ("python mine.py", 2, "give its words without quotes"),
    ],
)
def test_a_misnamed_program_gets_a_hint(run, tmp_path, name, status, hint):
    for file, mode in ("mine", 0o755), ("test", 0o755), ("mine.py", 0o644):
        (tmp_path / file).write_text("#!/bin/sh\necho 0\n")
        (tmp_path / file).chmod(mode)
    done = run("stress", "--", name)
    assert done.returncode == status
    assert hint in done.stdout + done.stderr


@posix
def test_sigquit_ends_the_program_too(tmp_path):
    command = [sys.executable, "-m", "chipfit", "stress", "--run-limit=99", "--", "sh", "-c"]
    with subprocess.Popen(
        [*command, "echo $$ > hung; exec sleep 99"],
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGQUIT, signal.SIG_DFL),  # CI may ignore it
    ) as process:
        while not ((hung := tmp_path / "hung").exists() and hung.read_text()):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(signal.SIGQUIT)
    assert process.returncode == 128 + signal.SIGQUIT
    assert not is_running(hung.read_text().strip())
