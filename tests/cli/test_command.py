import json
import os
import subprocess
import sys

import pytest
from chips import ICPC, IMPOSSIBLE, SAMPLE

from chipfit.cli.arguments import COMMANDS

NO_BUS = "1\n.\n0\n1\n1\n"


@pytest.fixture(autouse=True)
def files(tmp_path):
    texts = {"a.in": SAMPLE, "b.in": IMPOSSIBLE, "icpc.in": ICPC, "bad.in": "5\nCC", "empty.in": ""}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "binary.in").write_bytes(bytes(range(256)))
    (tmp_path / "folder").mkdir()


@pytest.mark.parametrize(("text", "output"), [(SAMPLE, "7\n"), (IMPOSSIBLE, "impossible\n")])
def test_one_chip_prints_only_the_answer(run, text, output):
    done = run(stdin=text)
    assert (done.returncode, done.stdout, done.stderr) == (0, output, "")


def test_a_bad_file_does_not_lose_the_others(run):
    done = run("a.in", "bad.in", "--engine=simplex", "b.in")
    assert (done.returncode, done.stdout) == (2, "a.in: 7\nb.in: impossible\n")
    assert done.stderr == "chipfit: bad.in: line 2: expected 5 slots in row 1, found 2: 'CC'\n"


def test_json_has_one_object_for_each_chip(run):
    reports = list(map(json.loads, run("--json", "a.in", "icpc.in").stdout.splitlines()))
    assert [report["added"] for report in reports] == [7, 0, 1, None]
    assert reports[2].pop("statistics").keys() == {"seconds", "events", "searches"}
    assert reports[2] == {
        "file": "icpc.in",
        "case": 2,
        "status": "optimal",
        "added": 1,
        "upper_bound": 1,
        "layout": ["/W", "C/"],
    }


def test_the_reading_of_an_empty_list_is_told_unless_chosen(run):
    unchosen, free, zero = (
        run(*flag, stdin=NO_BUS) for flag in ([], ["--empty-bus=free"], ["--empty-bus=zero"])
    )
    assert (unchosen.stdout, free.stdout, zero.stdout) == ("1\n", "1\n", "0\n")
    assert unchosen.stderr.count("\n") == 1
    assert "--empty-bus zero" in unchosen.stderr
    assert free.stderr == zero.stderr == ""


@pytest.mark.parametrize("name", ["missing.in", "empty.in", "binary.in", "folder"])
@pytest.mark.parametrize("command", [["solve"], ["explain"], ["draw", "a.in"]])
def test_an_unusable_file_is_named(run, command, name):
    done = run(*command, name)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"chipfit: {name}: ")


@pytest.mark.parametrize(
    "arguments",
    [
        "--time-limit=nan",
        "--time-limit=-1",
        "--format=icpc a.in",
        "generate --size=501 --seed=1",
        "draw a.in -o a.in",
        "draw a.in -o nowhere/a.svg",
        "draw icpc.in",
        "draw icpc.in --case=4",
        "check - -",
        "validate missing.in",
    ],
)
def test_bad_usage(run, arguments):
    done = run(*arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr


def test_check_and_validate_exit_statuses(run):
    assert run("check", "a.in", "-", stdin=run("a.in").stdout).returncode == 0
    assert run("check", "b.in", "-", stdin=run("a.in").stdout).returncode == 1
    assert [run("validate", name).returncode for name in ("a.in", "bad.in")] == [0, 1]


def test_a_picture_leaves_nothing_else_behind(run, tmp_path):
    assert run("draw", "icpc.in", "--case=2", "-o", "folder/a.svg").returncode == 0
    assert os.listdir(tmp_path / "folder") == ["a.svg"]


@pytest.mark.parametrize("command", ["a.in", "bundle", "--help", "draw a.in"])
def test_a_closed_pipe_is_quiet(run, command):
    reader, writer = os.pipe()
    os.close(reader)
    done = run(*command.split(), stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_bare_at_a_terminal_shows_help():
    ends = os.openpty()
    shown = subprocess.check_output([sys.executable, "-m", "chipfit"], stdin=ends[1], timeout=60)
    for end in ends:
        os.close(end)
    assert all(example.encode() in shown for _, example in COMMANDS.values())


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(run, command):
    assert "example:\n  chipfit " in run(command, "--help").stdout


def test_a_plain_solve_loads_nothing_heavy():
    program = (
        "import sys; before = set(sys.modules); from chipfit.cli.main import main; main([]);"
        "print(*set(sys.modules) - before)"
    )
    output = subprocess.check_output([sys.executable, "-c", program], input=SAMPLE, text=True)
    answer, *loaded = output.split()
    assert answer == "7"
    heavy = {
        "highspy",
        "numpy",
        "rich",
        "svg",
        "dataclasses",
        "json",
    }
    assert not heavy & set(loaded)


@pytest.mark.skipif(os.name != "posix", reason="needs such names")
@pytest.mark.parametrize(
    "arguments",
    [
        "{} a.in",
        "-v {} a.in",
        "{}x",
        "validate {}",
        "check {} eight",
        "--x{}",
        "draw a.in -o {}.svg",
        "verify {} {}",
        "stress {} -- true",
        "prove {} -o {}",
    ],
)
def test_a_files_name_cannot_steer_the_terminal(run, tmp_path, arguments):
    (tmp_path / (name := "\x1b[2J\x9b\r.in")).write_text(SAMPLE)
    (tmp_path / "eight").write_text("8")
    done = run(*[word.replace("{}", name) for word in arguments.split()])
    said = done.stdout + done.stderr
    assert said.replace("\n", "").isprintable()
    assert r"\x1b[2J\x9b\r.in" in said or "explain CHIP" in said
