"""What Windows does differently, imitated."""

import io
import os
import sys

import pytest
from chips import IMPOSSIBLE, SAMPLE

from chipfit.cli.main import main

NAMES = ["芯片.in", "éa.in", "чип.in", "\N{GRINNING FACE}.in", "a\uff081\uff09.in"]


@pytest.mark.parametrize(
    ("platform", "arguments", "status", "solved"),
    [
        ("win32", "*.in", 0, ["[a].in", "b.in"]),
        ("win32", "validate [?].in b.*", 0, ["[a].in", "b.in"]),
        ("win32", "*.txt b.in", 2, ["b.in"]),
        ("win32", "*.*", 0, ["[a].in", "b.in", "c"]),
        ("win32", "c.* b.*", 0, ["c", "b.in"]),
        ("linux", "*.in b.in", 2, ["b.in"]),
    ],
)
def test_wildcards_are_expanded(monkeypatch, tmp_path, capsys, platform, arguments, status, solved):
    monkeypatch.chdir(tmp_path)
    for name in "b.in", "[a].in", "c":
        (tmp_path / name).write_text(SAMPLE)
    (tmp_path / "folder.in").mkdir()
    monkeypatch.setattr("chipfit.cli.arguments.sys", type("sys", (), {"platform": platform}))
    assert main(arguments.split()) == status
    assert [line.split(":")[0] for line in capsys.readouterr().out.splitlines()] == solved


@pytest.mark.parametrize("encoding", ["cp1252", "cp1251", "cp932", "gbk", "utf-8"])
def test_check_reads_what_layout_wrote_under_any_code_page(run, tmp_path, capsys, encoding):
    paths = [tmp_path / name for name in NAMES]
    for index, path in enumerate(paths):
        path.write_text(IMPOSSIBLE if index % 2 else SAMPLE)
    for index, path in enumerate(paths):
        with (tmp_path / "layout").open("wb") as out:
            run("--layout", path, stdout=out, env=os.environ | {"PYTHONIOENCODING": encoding})
        assert main(["check", str(path), str(tmp_path / "layout"), "--layout"]) == 0
        assert ("impossible" if index % 2 else "optimal") in capsys.readouterr().out


def test_standard_input_may_be_text_alone(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.StringIO(SAMPLE))
    assert (main(["-"]), capsys.readouterr().out) == (0, "7\n")
