"""Each zip against its judge's documented rules, and the statements against each other."""

import re
import shutil
import zipfile
from pathlib import PurePosixPath

import build
import problem
import pytest
import typeset
import yaml
from chips import IMPOSSIBLE, SAMPLE, many
from reference import is_legal

import chipfit
from chipfit.judging import package
from chipfit.judging import problem as rules

POINTS = {1: 5, 2: 45, 3: 20, 4: 30}
STATEMENTS = [typeset.STATEMENT, "markdown/problem_en.md", "markdown/problem_zh.md"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    build.build(folder := tmp_path_factory.mktemp("package"))
    return folder


def entries(folder, suffix=""):
    with zipfile.ZipFile(folder / f"analogcircuits{suffix}.zip") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def secret_tests(folder):
    """Each one's subtask, input and answer, as problemtools has them."""
    files = entries(folder)
    found = [re.fullmatch(r"(data/secret/(\d).*)\.in", name) for name in files]
    return [(int(it[2]), files[it[0]], files[f"{it[1]}.ans"]) for it in found if it]


def test_it_is_built_the_same_each_time_and_the_zip_is_the_folder(folder, tmp_path):
    (again := tmp_path / problem.NAME).mkdir()
    (again / "stale.in").touch()
    build.build(tmp_path)
    for name in build.JUDGES:
        assert (tmp_path / f"{name}.zip").read_bytes() == (folder / f"{name}.zip").read_bytes()
    files = {
        path.relative_to(again).as_posix(): path for path in again.rglob("*") if path.is_file()
    }
    zipped = {name: data for name, data in entries(folder).items() if not name.endswith("/")}
    assert zipped == {name: path.read_bytes() for name, path in files.items()}
    assert zipped["data/sample/1.ans"] == b"7\n"
    assert len(secret_tests(folder)) == len(list(package.tests())) <= 48


def test_domjudge_finds_the_folders_and_the_limits(folder):
    files = entries(folder)
    assert "submissions/wrong_answer/wrong_greedy/" in files
    assert all(
        f"{parent}/" in files for name in files for parent in PurePosixPath(name).parents[:-1]
    )
    assert files["domjudge-problem.ini"] == b"timelimit = 1\n"
    settings = yaml.safe_load(files["problem.yaml"])
    assert (settings["name"], settings["limits"]["memory"]) == (problem.TITLE, rules.MEGABYTES)
    groups = [yaml.safe_load(files[n]) for n in files if re.match(r"data/secret/.*/testdata", n)]
    assert [(it["accept_score"], it["grader_flags"]) for it in groups] == [
        (points, "min") for points in POINTS.values()
    ]


def test_domjudge_finds_the_statement(folder):
    if not shutil.which("pdflatex"):
        many(pytest.skip, pytest.fail)("there is no pdflatex")
    assert entries(folder)["problem.pdf"].startswith(b"%PDF")


def test_without_latex_it_says_what_is_missing(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(package, "tests", lambda: [("diagonal", "sample", chipfit.parse(SAMPLE))])
    build.build(tmp_path)
    assert "problem.pdf" not in entries(tmp_path)
    assert "install pdflatex" in capsys.readouterr().out


def test_hydros_rules(folder):
    zipped = entries(folder, "-hydro")
    assert {name.split("/")[0] for name in zipped} == {"analogcircuits"}
    files = {name.split("/", 1)[1]: data for name, data in zipped.items() if name[-1] != "/"}
    data = {name[9:]: files.pop(name) for name in list(files) if name.startswith("testdata/")}
    assert set(files) == {"problem.yaml", "problem_en.md", "problem_zh.md"}
    assert yaml.safe_load(files["problem.yaml"]) == {"title": "Analog Circuits"}
    assert len(data) < 100
    config = yaml.safe_load(data.pop("config.yaml"))
    assert (config["time"], config["memory"]) == ("1s", "512m")
    assert config["time_limit_rate"] == {"java": 1, "kt.jvm": 1}
    subtasks = config["subtasks"]
    assert {it["id"]: it["score"] for it in subtasks if it["type"] == "min"} == POINTS
    tests = [
        (it["id"], data.pop(case["input"]), data.pop(case["output"]))
        for it in subtasks
        for case in it["cases"]
    ]
    assert (tests, data) == (secret_tests(folder), {})
    assert len(tests) <= 60  # seconds for all


def test_luogus_rules(folder):
    files = entries(folder, "-luogu")
    config = yaml.safe_load(files.pop("config.yml"))
    assert all(re.fullmatch(r"[a-z]*\d+\.(in|out)", name) for name in files)
    for data in files.values():  # single spaces, and no line that is empty or lacks its end
        assert re.fullmatch(rb"([!-~]+( [!-~]+)*\n)+", data)
    tests = []
    for name, settings in config.items():
        subtask = settings.pop("subtaskId")
        assert settings == {"timeLimit": 1000, "memoryLimit": 524288, "score": POINTS[subtask]}
        tests.append((subtask, files.pop(name), files.pop(name.replace(".in", ".out"))))
    assert (tests, files) == (secret_tests(folder), {})


def test_uojs_rules(folder):
    files = entries(folder, "-uoj")
    config = dict(line.split(" ") for line in files.pop("problem.conf").decode().splitlines())
    ends = [int(config.pop(f"subtask_end_{number}")) for number in POINTS]
    assert {number: int(config.pop(f"subtask_score_{number}")) for number in POINTS} == POINTS
    assert config == {
        **{"use_builtin_judger": "on", "use_builtin_checker": "wcmp"},
        **{"n_tests": "48", "n_ex_tests": "2", "n_sample_tests": "2", "n_subtasks": "4"},
        **{"input_pre": "chip", "input_suf": "in", "output_pre": "chip", "output_suf": "out"},
        **{"time_limit": "1", "memory_limit": "512"},
    }
    tests = [
        (1 + sum(end < n for end in ends), files.pop(f"chip{n}.in"), files.pop(f"chip{n}.out"))
        for n in range(1, ends[-1] + 1)
    ]
    assert (ends, tests) == ([11, 20, 29, 48], secret_tests(folder))
    assert {name: data.decode() for name, data in files.items()} == {
        **{"ex_chip1.in": SAMPLE, "ex_chip1.out": "7\n"},
        **{"ex_chip2.in": IMPOSSIBLE, "ex_chip2.out": "impossible\n"},
    }


def test_luogus_statements_say_in_bold_that_subtasks_are_scored_whole():
    assert "**本题采用捆绑测试。**" in statement(STATEMENTS[2])
    assert "**The tests are scored by subtask:**" in statement(STATEMENTS[1])


def statement(path):
    return (problem.HERE / path).read_text(encoding="utf-8")


@pytest.mark.parametrize("path", STATEMENTS)
def test_the_statements_have_the_same_limits_points_and_formulas(path):
    text = statement(path)
    assert re.findall(r"(\d+) (?:second|秒)", text) == [str(rules.SECONDS)]
    assert re.findall(r"(\d+) MB", text) == [str(rules.MEGABYTES)]
    rows = re.findall(r"(?m)^[ |]*(\d) [&|] (\d+) [&|]", text)
    assert rows == [(str(n), str(rules.POINTS[name])) for name, n in rules.NUMBERS.items()]
    ours, first = (
        set(re.findall(r"\$([^$]*)\$", it)) - {"j"} for it in (text, statement(STATEMENTS[0]))
    )
    assert ours == first >= {r"1 \le N \le 40", "T_i = 0", r"N \le 4"}
    [layout] = re.findall(r"(?:text|\{verbatim\})\n((?:[./CW]{5}\n){5})", text)
    assert (is_legal(SAMPLE, layout.split()), layout.count("W")) == (True, 7)


@pytest.mark.parametrize("path", STATEMENTS[1:])
def test_the_markdown_has_the_samples(path):
    blocks = re.findall(r"(?s)```((?:in|out)put\d)\n(.*?)```", statement(path))
    expected = [text for sample in problem.samples() for text in (sample.text, sample.answer)]
    assert blocks == list(zip(["input1", "output1", "input2", "output2"], expected, strict=True))
    assert list(map(chipfit.parse, expected[::2])) == list(map(chipfit.parse, [SAMPLE, IMPOSSIBLE]))
