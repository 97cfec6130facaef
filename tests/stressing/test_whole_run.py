"""`chipfit stress` runs all that it should, and its report shows the whole run."""

import re
import subprocess
import sys
from itertools import islice

import pytest
from chips import SAMPLE
from programs import FILE_CLOCK, drawing, only, posix, python, run_on_clock, stress_of

import chipfit
from chipfit.judging.program import Outcome
from chipfit.judging.usage import Usage
from chipfit.reading.strict import SUBTASKS
from chipfit.stressing.report import all_clear, report
from chipfit.stressing.samples import EARLY_ICPC_FILES, drawn, fixed_icpc_tests, icpc_tests
from chipfit.stressing.search import Stress

EMPTY_CHIP = "1\n/\n0\n1\n1\n"
MEGABYTE = 1 << 20


def right(text):
    return str(chipfit.solve(chipfit.parse(text)))


def test_an_all_clear_names_the_slowest_chip_and_the_one_with_most_memory():
    usages = {3: Usage(0.1, 300 * MEGABYTE), 5: Usage(0.75, MEGABYTE), 4: Usage(0.2, MEGABYTE)}
    stress = stress_of(lambda text: Outcome(0, right(text), "", usage=usages[int(text[0])]))
    stress.run(drawn("mixed", size, "any", 7) for size in usages)
    assert list(all_clear(stress, 0, "")) == [
        "Slowest time: 0.750 s, at N = 5, on chipfit generate --family mixed --size 5 --seed 7",
        "Most memory: 300 MB, at N = 3, on chipfit generate --family mixed --size 3 --seed 7",
        "No failure on 3 chips, up to N = 5.",
    ]


@pytest.mark.parametrize("subtask", SUBTASKS)
def test_a_chip_is_named_by_a_command_only_if_that_writes_it(subtask):
    tests = list(islice(drawing(subtask), 120))
    assert all(test.origin for test in tests)
    for test in tests:
        if test.origin.startswith("chipfit generate"):
            family, size, seed = test.origin.split()[3::2]
            assert chipfit.generate(int(size), int(seed), family) == test.input.text()


@pytest.mark.parametrize(
    ("excess", "usage", "slowest", "largest"),
    [
        ("too slow", Usage(1.25, MEGABYTE), "1.250 s, at N = 5, on the chip above", "9 MB"),
        ("too much memory", Usage(0, 600 * MEGABYTE), "0.500 s", "600 MB, at N = 5, on the chip"),
    ],
)
def test_a_late_or_large_run_is_reported_with_its_figures(excess, usage, slowest, largest):
    def program(text):
        if text == SAMPLE:
            return Outcome(None, "", "", excess, usage)
        return Outcome(0, right(text), "", usage=Usage(0.5, 9 * MEGABYTE))

    stress = stress_of(program)
    stress.run(only(SAMPLE))
    said = "\n".join(report(stress, "", "a.in"))
    assert f"\nSlowest time: {slowest}" in said
    assert f"\nMost memory: {largest}" in said


@pytest.mark.parametrize("outcome", [0, 9999, Outcome(1, "", "error\n" * 99)], ids=str)
def test_the_verdict_and_the_next_step_follow_a_large_chip(monkeypatch, outcome):
    monkeypatch.setattr(Stress, "_any_fails", lambda *_: False)
    text = chipfit.generate(40, 1, "bare")
    stress = stress_of(lambda _: outcome)
    stress.run(only(text))
    said = "\n".join(report(stress, "", None))
    verdict, step = said.splitlines()[-2:]
    assert said.startswith(text)
    assert re.match(r"(Wrong answer|Crash .*) on the chip above", verdict)
    assert re.match(r"To .*: add -o CHIP, then ", step)


@posix
def test_the_next_step_after_a_crash_repeats_it(run, tmp_path):
    done = run("stress", "--test=1", "-o", "a b.in", "--", *python("input(); raise SystemExit(9)"))
    command = done.stdout.splitlines()[-1].removeprefix("To run it again: ")
    assert subprocess.run(command, shell=True, cwd=tmp_path).returncode == 9


def test_each_fixed_icpc_file_reaches_the_largest_size_whatever_the_seed():
    fixed = fixed_icpc_tests()
    assert [test.input.size for test in fixed] == [40, 40, 40]
    for seed in 1, 2:
        tests = islice(icpc_tests(seed, fixed_icpc_tests()), EARLY_ICPC_FILES + len(fixed))
        assert [test for test in tests if test.is_required] == fixed


@posix
@pytest.mark.parametrize(
    ("runs", "status"), [(3, 3), (EARLY_ICPC_FILES + 2, 3), (EARLY_ICPC_FILES + 3, 0)]
)
def test_an_icpc_search_gives_no_all_clear_before_the_fixed_files(tmp_path, runs, status):
    script = f'echo >> runs; [ $(wc -l < runs) -lt {runs} ] || touch time-is-up; "$0" -m chipfit'
    options = "--format=icpc", "--time-limit=1", "--run-limit=30"
    arguments = "stress", *options, "--", "sh", "-c", script, sys.executable
    done = run_on_clock(FILE_CLOCK, *arguments, cwd=tmp_path)
    assert done.returncode == status
    assert ("of the 3 fixed ICPC files" in done.stdout) == (status == 3)
    assert status == 3 or done.stdout.endswith("up to N = 40.\n")


@pytest.fixture
def folder(tmp_path):
    """A folder of tests with one chip, whose answer is 0."""
    (tmp_path / "tests").mkdir()
    (tmp_path / "tests/1.in").write_text(EMPTY_CHIP)
    return tmp_path / "tests"


@posix
def test_the_tests_in_a_linked_folder_are_run(run, folder, tmp_path):
    (tmp_path / "more").mkdir()
    (tmp_path / "more/2.in").write_text(SAMPLE)
    (folder / "link").symlink_to("../more")
    done = run("stress", "tests", "--", "echo", "0")
    assert done.returncode == 1
    assert "It first failed on tests/link/2.in." in done.stdout


@posix
def test_a_circle_of_links_ends_and_runs_each_test_once(run, folder, tmp_path):
    (tmp_path / "more").mkdir()
    (tmp_path / "more/2.in").write_text(EMPTY_CHIP)
    (tmp_path / "more/back").symlink_to("../tests")
    for name, target in {"on": "../more", "again": "../more", "here": ".", "knot": "knot"}.items():
        (folder / name).symlink_to(target)
    done = run("stress", "tests", "--", "echo", "0")
    assert done.returncode == 0
    assert "No failure on 2 chips" in done.stdout
    assert done.stderr == "chipfit: tests/knot: passed over, since this link leads nowhere\n"


def test_hidden_files_are_passed_over_unless_they_are_named(run, folder):
    (folder / "__MACOSX").mkdir()
    (folder / ".backup").mkdir()
    for name in "._1.in", "__MACOSX/._1.in", ".backup/1.in":
        (folder / name).write_bytes(b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X")
    done = run("stress", "tests", "--", *python("print(0)"))
    assert done.returncode == 0
    assert "No failure on 1 chip," in done.stdout
    assert run("stress", "tests/._1.in", "--", *python("print(0)")).returncode == 2
