"""Both verdicts of `chipfit stress` can be believed, and its report is of the user's failure."""

import shlex
import signal
import subprocess
import sys
from functools import cache
from itertools import islice

import pytest
import solution
from chips import IMPOSSIBLE, SAMPLE, many
from compiled import compile_program
from programs import (
    FILE_CLOCK,
    PROCESSOR_CLOCK,
    drawing,
    is_running,
    only,
    posix,
    run_on_clock,
    stress_of,
    wait_for_text,
)
from reference import is_legal

import chipfit
from chipfit.judging.program import Outcome
from chipfit.solver.clock import Clock, OutOfTimeError
from chipfit.stressing import search
from chipfit.stressing.report import all_clear, report
from chipfit.stressing.samples import DESIGNED, drawn, package_tests

LATE = Outcome(None, "", "", "too slow")
UNUSABLE_CHIP = "1\n/\n0\n1\n1\n"


@cache
def right(text):
    return str(chipfit.solve(chipfit.parse(text)))


def size_of(text):
    return int(text.split()[0])


def said_of(program, text=SAMPLE):
    """Return the report on one chip, shrunk as far as it goes."""
    stress = stress_of(program)
    stress.run(only(text))
    stress.repeat_the_smallest()
    stress.try_the_other_reading()
    lines = report(stress, "", "a.in") if stress.smallest else all_clear(stress, 1, "files")
    return "\n".join(lines)


def verdict_in(said):
    """Return the line before the next step."""
    return said.splitlines()[-2]


def only_on(text, outcome):
    return lambda given: outcome if given == text else right(given)


@pytest.fixture
def on_a_script(run, tmp_path):
    def on_a_script(script, *options, text=UNUSABLE_CHIP, **settings):
        (tmp_path / "a.in").write_text(text)
        return run("stress", "a.in", *options, "--", "sh", "-c", script, **settings)

    return on_a_script


@posix
def test_a_late_run_counts_though_time_runs_out_while_it_is_repeated(tmp_path):
    (tmp_path / "a.in").write_text(UNUSABLE_CHIP)
    script = "[ -e once ] && touch time-is-up; touch once; sleep 99"
    arguments = "stress", "a.in", "--run-limit=0.1", "--", "sh", "-c", script
    done = run_on_clock(FILE_CLOCK, *arguments, cwd=tmp_path)
    assert (done.returncode, verdict_in(done.stdout)[:8]) == (1, "Too slow")
    assert (tmp_path / "time-is-up").exists()


@pytest.mark.parametrize("stage", ["again", "under_both_readings"])
def test_a_signal_after_a_failure_does_not_lose_it(stage):
    def press(*_):
        raise KeyboardInterrupt

    stress = stress_of(lambda _: LATE if stage == "again" else 99)
    setattr(stress.trials, stage, press)
    with pytest.raises(KeyboardInterrupt):
        stress.run(drawing())
    assert stress.smallest


def test_a_run_that_is_late_only_once_is_mentioned_and_is_no_failure():
    outcomes = [7, LATE]
    assert said_of(lambda _: outcomes.pop()).splitlines() == [
        "It was late on 1 chip, but right in time when run again.",
        "Slowest time: 0.000 s, at N = 5, on a.in",
        "Most memory: 0 MB, at N = 5, on a.in",
        "No failure on 1 chip, up to N = 5.",
    ]


def test_a_late_run_that_is_wrong_when_repeated_is_a_failure():
    outcomes = [LATE]
    said = said_of(lambda _: outcomes.pop() if outcomes else 99)
    assert verdict_in(said).startswith("Wrong answer")


def test_shrinking_gives_up_on_a_step_that_only_repeats_itself(monkeypatch):
    """A step repeats itself on a chip whose lines are all alike: any choice gives one chip."""
    offers = iter(range(100_000))
    monkeypatch.setattr(search, "fewer_lines", lambda failing, *_: (failing.chip for _ in offers))
    assert verdict_in(said_of(only_on(SAMPLE, 99))).startswith("Wrong answer")
    assert next(offers, 100_000) < 10_000


def test_the_time_limit_holds_among_chips_that_were_tried_already(monkeypatch):
    stress = stress_of(lambda _: 99)

    def repeats(failing, *_):
        stress.trials.clock = Clock(0)
        yield failing.chip
        pytest.fail("it went on after its time was up")

    monkeypatch.setattr(search, "fewer_lines", repeats)
    with pytest.raises(OutOfTimeError):
        stress.run(only(SAMPLE))


def stress_on(tests, program):
    stress = stress_of(program)
    stress.run(tests)
    return stress


def test_lateness_on_a_large_designed_chip_hides_no_wrong_answer(run):
    kinds = [("planes", 40), ("planes", 20), ("planes", 7), ("cliques", 20), ("mixed", 3)]
    tests, sizes = [drawn(kind, size, "any", 1) for kind, size in kinds], []

    def slow(text):
        sizes.append(size_of(text))
        return LATE if size_of(text) > 12 else right(text)

    stress = stress_on(tests, slow)
    assert (stress.smallest, sizes) == (None, [40, 7, 20, 3])
    command = [line for line in all_clear(stress, 0, "") if line.startswith("  ")][-1].split()
    assert run(*command[1:]).stdout == tests[3].input.text()
    stress = stress_on(tests, lambda text: 99 if size_of(text) < 4 else slow(text))
    assert stress.smallest.verdict == "wrong answer"


def test_lateness_on_an_ordinary_or_small_chip_or_a_test_of_the_package_fails(monkeypatch):
    monkeypatch.setattr(search.Stress, "_any_fails", lambda *_: False)
    for test in drawn("mixed", 40, "any", 1), drawn("planes", 12, "any", 1), *package_tests("any"):
        assert stress_on([test], lambda _: LATE).smallest.verdict == "too slow"


def test_a_designed_chip_excuses_neither_a_crash_nor_lateness_once_it_is_named(monkeypatch):
    monkeypatch.setattr(search.Stress, "_any_fails", lambda *_: False)
    test = drawn("planes", 40, "any", 1)
    assert test.is_designed_to_be_hard()
    assert stress_on([test], lambda _: Outcome(1, "", "")).smallest
    assert verdict_in(said_of(lambda _: LATE, test.input.text())).startswith("Too slow")
    assert all(chipfit.generate(8, 1, family) for family in DESIGNED)


@pytest.mark.parametrize("subtask", ["small", "no-buses", "diagonal"])
def test_generous_rounding_fails_early(subtask):
    class Generous(solution.Chip):
        def caps(self, total):
            return [
                min(n, int(s / 1000 * total + 1e-3))
                for n, s in zip(self.usable, self.shares, strict=True)
            ]

    stress = stress_of(lambda text: solution.answer(Generous(text)), subtask)
    stress.run(islice(drawing(subtask), 70))
    assert stress.smallest.verdict == "wrong answer"


@posix
@pytest.mark.parametrize(
    ("source", "limit", "said"),
    [
        ("while time.process_time() < 1.4: pass", [], "Too slow (over 1 s of processor time"),
        ("while time.process_time() < 1.1: pass", ["--run-limit=30"], "No failure"),
        ("time.sleep(1.1)", [], "No failure"),
        ("held = b'x' * (600 << 20)", ["--run-limit=30"], "Too much memory (over 512 MB)"),
        ("untouched = bytes(600 << 20)", ["--run-limit=30"], "No failure"),
    ],
)
@pytest.mark.parametrize("shell", ["exec {}", "{}; true"])
def test_the_problems_limits_hold(on_a_script, source, limit, said, shell):
    command = shlex.join([sys.executable, "-c", f"import time\n{source}\nprint(0)"])
    last_lines = on_a_script(shell.format(command), *limit).stdout.splitlines()[-2:]
    assert any(line.startswith(said) for line in last_lines)


@posix
def test_a_run_that_the_time_limit_cuts_off_is_told_and_is_no_success(tmp_path):
    (tmp_path / "a.in").write_text(UNUSABLE_CHIP)
    script = "[ -e once ] && touch time-is-up && exec sleep 999; touch once; echo 0"
    arguments = "stress", "a.in", "a.in", "--run-limit=999", "--", "sh", "-c", script
    done = run_on_clock(FILE_CLOCK, *arguments, cwd=tmp_path)
    assert done.returncode == 3
    assert "only 1 of the 2 files.\nA run at N = 1 had not ended" in done.stdout


@posix
def test_no_room_for_files_is_not_the_programs_fault(on_a_script):
    import resource

    def confine(most):
        return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (most, most))

    done = on_a_script("echo 7", text=SAMPLE, preexec_fn=confine(20))
    assert (done.returncode, "temporary folder" in done.stderr) == (2, True)
    assert on_a_script("printf '%999s' 0", preexec_fn=confine(20)).returncode == 0


def test_the_other_reading_is_named_only_for_a_program_that_keeps_to_it():
    def zero(text):
        return chipfit.solve(chipfit.parse(text, empty_bus="zero"))

    assert "other reading" in said_of(zero, "1\n.\n0\n1\n1\n")
    assert "other reading" not in said_of(lambda _: 0, "1\n.\n0\n1\n1\n")


def test_the_cpp_example_passes(tmp_path):
    arguments = "stress", f"--time-limit={many(2, 20)}", "--", compile_program("solution")[0]
    done = run_on_clock(PROCESSOR_CLOCK, *arguments, cwd=tmp_path)
    assert "\nNo failure on" in done.stdout
    assert done.returncode == (3 if "stopped after only" in done.stdout else 0)


def test_a_right_answer_with_a_failing_status_is_a_crash():
    said = said_of(lambda text: Outcome(3, right(text), ""))
    assert verdict_in(said).startswith("Crash (exit status 3)")


def test_a_status_of_windows_is_shown_in_hex():
    assert "(exit status 0xC0000005)" in said_of(lambda _: Outcome(0xC0000005, "", ""))


def python_crash(name):
    frames = 'Traceback (most recent call last):\n  File "a.py", line 1, in f\n    x[1]\n    ~^\n'
    return Outcome(1, "", frames + name + "\n")


def cpp_crash(name):
    return Outcome(-6, "", f"terminate called after throwing an instance of '{name}'\n")


def java_crash(name):
    return Outcome(1, "", f'Exception in thread "main" java.lang.{name}\n\tat Main.main\n')


@pytest.mark.parametrize(
    ("first", "elsewhere", "is_alike"),
    [
        (Outcome(0, "99", ""), Outcome(1, "99", ""), False),
        (Outcome(0, "99", ""), LATE, False),
        (Outcome(-11, "", ""), Outcome(-8, "", ""), False),
        (Outcome(1, "", ""), Outcome(2, "", ""), False),
        (python_crash("IndexError: list"), python_crash("ZeroDivisionError: by 0"), False),
        (python_crash("StopIteration"), python_crash("Broken"), False),
        (cpp_crash("std::out_of_range"), cpp_crash("std::bad_alloc"), False),
        (java_crash("ArithmeticException"), java_crash("NullPointerException"), False),
        (python_crash("KeyError: 39"), python_crash("KeyError: 2"), True),
        (Outcome(-11, "", "at 5"), Outcome(-11, "", "at 1"), True),
    ],
)
def test_shrinking_keeps_to_the_failure(first, elsewhere, is_alike):
    stress = stress_of(lambda text: first if text == SAMPLE else elsewhere)
    stress.run(only(SAMPLE))
    assert (stress.smallest.input.size < 5) == is_alike
    assert is_alike or stress.smallest.outcome == first


@pytest.mark.parametrize("failing_runs", [1, 3, 99])
def test_a_failure_that_does_not_repeat_is_called_so(failing_runs):
    runs = iter(range(failing_runs))

    def erratic(text):
        return 99 if text == SAMPLE and next(runs, None) is not None else right(text)

    said = said_of(erratic)
    assert verdict_in(said).startswith("Wrong answer")
    assert ("did not repeat" in said) == (failing_runs < 99)


@posix
def test_the_first_and_last_words_frame_any_amount_of_standard_error(on_a_script):
    flood = (
        "echo first words >&2; yes | head -c 3000000 >&2; sleep 0.1; echo last words >&2; exit 1"
    )
    said = on_a_script(flood).stdout
    assert "error:\n  first words\n  y\n" in said
    assert "  y\n  last words\n" in said
    assert "freopen" not in said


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
        (SAMPLE, Outcome(1, "8", ""), None),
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


def test_only_a_program_that_never_prints_is_told_of_freopen():
    assert "freopen" in said_of(lambda _: "")
    assert "freopen" in said_of(lambda _: Outcome(-11, "", ""))
    assert "freopen" not in said_of(only_on(SAMPLE, ""))
    assert "freopen" not in said_of(lambda _: python_crash("NameError: x"))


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
    limits = "--time-limit=inf", "--run-limit=99"
    command = [sys.executable, "-m", "chipfit", "stress", *limits, "--", "sh", "-c"]
    with subprocess.Popen(
        [*command, "echo $$ > hung; exec sleep 99"],
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGQUIT, signal.SIG_DFL),  # CI may ignore it
    ) as process:
        hung = wait_for_text(tmp_path / "hung", process)
        process.send_signal(signal.SIGQUIT)
    assert process.returncode == 128 + signal.SIGQUIT
    assert not is_running(hung)
