import ast
import io
import os
import re
import subprocess
import sys
import textwrap
import zlib
from base64 import b64decode
from functools import cache

import pytest
from chips import (
    BATCHED,
    BATCHED_ANSWER,
    BITSLICED,
    CASES,
    ICPC,
    SAMPLE,
    deep_mixture,
    graph,
    medleys,
    nearly_symmetric,
    set_cover,
    triangle,
)
from pythons import old_python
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


@pytest.mark.parametrize("flags", [[], ["--numpy"]])
def test_it_fits_the_size_limit_with_a_browsers_line_ends(run, flags):
    assert 0 < len(run("bundle", *flags).stdout.replace("\n", "\r\n").encode()) < 48_000


def unpacked(**options):
    """Return the source of all the parts of a bundle."""
    return zlib.decompress(b64decode(bundle(**options).split('"""')[1])).decode().replace("\0", "")


@pytest.mark.parametrize("numpy", [False, True])
def test_no_two_modules_define_one_name(numpy):
    names = []
    for node in ast.parse(unpacked(numpy=numpy)).body:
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


@pytest.mark.parametrize("minor", [8, 9])
def test_every_part_runs_on_an_old_python(tmp_path, minor):
    python = old_python(minor)
    # The program also names the parts that it has not needed.
    unloaded = "print(*[n for n, part in enumerate(PARTS) if n and part])"
    source = bundle().replace("sys.exit(", "print(") + unloaded
    (path := tmp_path / "main.py").write_text(source, newline="\r\n")
    texts = [
        SAMPLE,
        graph(4, 40),
        *map(nearly_symmetric, range(12)),
        *map(deep_mixture, range(12)),
        *medleys(12),
        BITSLICED,
        triangle(30),
        chipfit.generate(101, 3, "medley"),
        SAMPLE + "Output\n7",
        *(p.read_text() for p in CASES),
    ]
    expected = {text: f"{chipfit.solve(chipfit.parse(text))} 0" for text in texts}
    expected |= {"5 7": "2", SAMPLE.replace("1 2", "2 2"): "2", "1 1 1 .": "Case 1: 1 0"}
    unused = []
    for text, words in expected.items():
        output = subprocess.check_output([python, "-I", "-S", path], input=text, text=True)
        *answer, parts = output.splitlines()
        assert " ".join(answer) == words
        unused.append(set(parts.split()))
    assert not set.intersection(*unused)


@pytest.mark.parametrize("numpy", [False, True])
def test_it_is_ascii_and_has_nothing_of_proofs_or_newer_pythons(numpy):
    assert bundle(numpy=numpy).isascii()
    source = unpacked(numpy=numpy)
    assert ("import numpy" in source) == numpy
    assert not re.search(r"strict=|\.bit_count|\.remove(pre|suf)fix|\| ?None|None ?\|", source)
    assert not re.search(r"journal|ledger|proof|verif|assert ", source.lower())


@pytest.mark.parametrize("flags", [["-I"], ["-I", "-S"]], ids=["NumPy", "no NumPy"])
def test_the_numpy_bundle_answers_with_or_without_it_on_one_thread(tmp_path, flags):
    threads = "len(os.listdir('/proc/self/task')) if sys.platform == 'linux' else 1"
    report = f"import os; print('Batch' in program, {threads})"
    (path := tmp_path / "main.py").write_text(bundle(numpy=True).replace("sys.exit(", "(") + report)
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "4"}
    command = [sys.executable, *flags, path]
    output = subprocess.check_output(command, input=BATCHED, text=True, env=environment)
    assert output.split() == [BATCHED_ANSWER, str("-S" not in flags), "1"]


def test_the_verifier_takes_no_numpy(run):
    assert run("bundle", "--verifier", "--numpy").returncode == 2
    with pytest.raises(ValueError, match="no use for numpy"):
        chipfit.bundle(verifier=True, numpy=True)


GRADERS = {
    "two namespaces": "exec(source, {'__name__': '__main__'}, {})",
    "no name": "exec(source, {}, {})",
    "in a function": "def grade(): exec(source)\ngrade()",
    "indented": "exec('def grade():\\n' + indented + '\\ngrade()', {'__name__': 'grader'})",
}


@pytest.mark.parametrize("grader", GRADERS)
@pytest.mark.parametrize("text", [SAMPLE, triangle(20)], ids=["plain", "with parts"])
def test_it_runs_however_a_grader_calls_it(grader, text, tmp_path):
    sources = f"source = {bundle()!r}\nindented = {textwrap.indent(bundle(), '    ')!r}\n"
    (path := tmp_path / "grader.py").write_text(sources + GRADERS[grader])
    output = subprocess.check_output([sys.executable, "-I", "-S", path], input=text, text=True)
    assert output.strip() == outside_solver(text)


def test_a_graders_own_file_is_still_closed_at_exit(tmp_path):
    grader = f"log = open('log', 'w'); log.write('graded')\nexec({bundle()!r})\n"
    grader = "def in_a_cycle_with_the_globals(): pass\n" + grader
    (tmp_path / "grader.py").write_text(grader)
    command = [sys.executable, "-I", "-S", "grader.py"]
    assert subprocess.check_output(command, input=SAMPLE, text=True, cwd=tmp_path) == "7\n"
    assert (tmp_path / "log").read_text() == "graded"


def test_it_says_that_an_argument_is_not_read(tmp_path):
    (path := tmp_path / "main.py").write_text(bundle())
    command = [sys.executable, path, "chip.in"]
    done = subprocess.run(command, input=SAMPLE, text=True, capture_output=True)
    assert (done.stdout, done.stderr[:33]) == ("7\n", "This program reads standard input")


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


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
@pytest.mark.parametrize("redirection", ["0> /dev/null", "<&-"])
def test_it_reports_a_standard_input_that_cannot_be_read(tmp_path, redirection):
    (path := tmp_path / "main.py").write_text(bundle())
    command = ["sh", "-c", f'"$0" "$1" {redirection}', sys.executable, path]
    done = subprocess.run(command, text=True, capture_output=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert re.fullmatch("<stdin>: cannot be read: .*\n", done.stderr)


def test_it_reports_a_stream_that_a_grader_has_closed(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.StringIO(SAMPLE))
    sys.stdin.close()
    with pytest.raises(SystemExit, match="2"):
        exec(bundle(), {"__name__": "__main__"})
    assert capsys.readouterr().err.startswith("<stdin>: cannot be read: ")


@pytest.mark.parametrize("text", [SAMPLE, ICPC, f"1. Input\n{SAMPLE}Output\n7\n"])
def test_it_loads_no_slow_module(tmp_path, text):
    source = bundle().replace("sys.exit(", "(") + "print(*sys.modules)"
    (path := tmp_path / "main.py").write_text(source)
    output = subprocess.check_output([sys.executable, "-I", "-S", path], input=text, text=True)
    assert {"re", "json", "fractions", "typing", "zlib"} & set(output.split()) == {"zlib"}
