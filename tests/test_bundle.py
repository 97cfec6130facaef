import ast
import io
import os
import re
import subprocess
import sys
from functools import cache

import pytest
from chips import (
    CASES,
    ICPC,
    SAMPLE,
    SWEPT,
    deep_mixture,
    graph,
    medleys,
    nearly_symmetric,
    set_cover,
)
from reference import outside_solver

import chipfit

bundle = cache(chipfit.bundle)


@pytest.fixture
def submit(tmp_path):
    def submit(text, **options):
        (path := tmp_path / "main.py").write_text(bundle(**options))
        command = [sys.executable, "-I", "-S", path]
        done = subprocess.run(command, input=text, text=True, capture_output=True, timeout=120)
        return done.returncode, done.stdout, done.stderr

    return submit


def test_it_fits_the_size_limit_with_a_browsers_line_ends(run):
    assert 0 < len(run("bundle").stdout.replace("\n", "\r\n").encode()) < 48_000


def test_no_two_modules_define_one_name():
    *main, parts, _ = ast.parse(bundle()).body
    deferred = ast.parse("".join(ast.literal_eval(parts.value).values())).body
    assert deferred
    names = []
    for node in main + deferred:
        if isinstance(node, ast.Assign):
            names += [name.id for name in ast.walk(node.targets[0]) if isinstance(name, ast.Name)]
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
    assert len(names) == len(set(names)) > 0


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_it_prints_only_the_answer(submit, path):
    assert submit(path.read_text()) == (0, path.with_suffix(".ans").read_text(), "")


def test_it_searches(submit):
    text = set_cover(5, 40)
    assert submit(text)[1].strip() == outside_solver(text)


@pytest.mark.skipif(not os.environ.get("PYTHON39"), reason="set PYTHON39 to a Python 3.9")
def test_every_part_runs_on_python_3_9(tmp_path):
    python = os.environ["PYTHON39"]
    version = subprocess.check_output([python, "-c", "import sys; print(sys.version_info[:2])"])
    assert version.strip() == b"(3, 9)"
    # The program also names the parts that it has not needed.
    source = bundle().replace("sys.exit(submit", "print(submit") + "print(*PARTS)"
    (path := tmp_path / "main.py").write_text(source, newline="\r\n")
    texts = [
        SAMPLE,
        graph(4, 40),
        *map(nearly_symmetric, range(12)),
        *map(deep_mixture, range(12)),
        *medleys(12),
        SWEPT,
        *(p.read_text() for p in CASES),
    ]
    expected = {text: f"{chipfit.solve(chipfit.parse(text))} 0" for text in texts} | {"5 7": "2"}
    unused = []
    for text, words in expected.items():
        output = subprocess.check_output([python, "-I", "-S", path], input=text, text=True)
        *answer, parts = output.splitlines()
        assert answer == words.split()
        unused.append(set(parts.split()))
    assert not set.intersection(*unused)


def test_it_is_ascii_and_has_nothing_newer_than_python_3_9():
    source = bundle()
    assert source.isascii()
    assert not re.search(r"strict=|\.bit_count|\|None|None\|", source)


def test_it_keeps_the_reading_that_it_was_made_with(submit):
    assert [submit("1 . 0 1 1", empty_bus=name)[1] for name in ("free", "zero")] == ["1\n", "0\n"]


def test_it_answers_icpc_files(submit):
    assert submit(ICPC)[1] == "Case 1: 0\nCase 2: 1\nCase 3: impossible\n"
    assert submit(ICPC, format="contest")[0] == 2


def test_it_refuses_bad_input(submit):
    status, output, message = submit(SAMPLE.replace("1 2", "2 2"))
    assert (status, output) == (2, "")
    assert message.startswith("<stdin>: line 8")


class Typed(io.StringIO):
    """Standard input as IDLE has it: a terminal, with no bytes beneath the text."""

    def isatty(self):
        return True


@pytest.mark.parametrize(("stdin", "hints"), [(Typed, 1), (io.StringIO, 0)])
def test_it_reads_text_and_prompts_on_a_terminal_alone(monkeypatch, capsys, stdin, hints):
    monkeypatch.setattr(sys, "stdin", stdin(SAMPLE))
    with pytest.raises(SystemExit, match="0"):
        exec(bundle(), {"__name__": "__main__"})
    output, hint = capsys.readouterr()
    assert (output, hint.count("\n"), hint.count("Ctrl-D")) == ("7\n", hints, hints)
