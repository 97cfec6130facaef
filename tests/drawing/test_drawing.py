import io
import re
from xml.etree import ElementTree

import pytest
from chips import IMPOSSIBLE, ROOT, SAMPLE

import chipfit


def solved(text):
    return chipfit.solve(chipfit.parse(text))


def drawn(result):
    chipfit.draw(result, file := io.StringIO())
    return file.getvalue()


@pytest.fixture(autouse=True)
def plain_terminal(monkeypatch):
    for name in "FORCE_COLOR", "NO_COLOR", "TTY_COMPATIBLE":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("TERM", "xterm-256color")


def test_colour_adds_to_the_same_text(monkeypatch):
    plain = drawn(solved(SAMPLE))
    monkeypatch.setenv("FORCE_COLOR", "1")
    coloured = drawn(solved(SAMPLE))
    assert coloured != plain == re.sub("\x1b[^m]*m", "", coloured)


def test_broken_limits_of_an_impossible_chip_are_marked():
    assert re.search(r"1  C  C  /  \.  \. +2 +1! +1! 1\n", drawn(solved(IMPOSSIBLE)))


def test_the_largest_contest_chip_fits_the_terminal_with_every_count():
    result = solved(chipfit.generate(40, 1))
    lines = drawn(result).splitlines()
    assert max(map(len, lines)) <= 80
    assert all(any(row in line for line in lines) for row in result.layout)
    first = next(n for n, line in enumerate(lines) if line.startswith("count"))
    counts = [
        int(a + b) for a, b in zip(lines[first].ljust(46)[6:], lines[first + 1][6:], strict=True)
    ]
    assert counts == [sum(s in "CW" for s in column) for column in zip(*result.layout, strict=True)]


@pytest.mark.parametrize("text", [SAMPLE, IMPOSSIBLE, chipfit.generate(40, 1)], ids=len)
def test_the_picture_shows_every_slot_and_a_legend(text):
    result = solved(text)
    picture = ElementTree.fromstring(result._repr_svg_())
    words = [node.text for node in picture.iter("{http://www.w3.org/2000/svg}text")]
    slots = "".join(result.layout or result.chip.grid)
    assert "".join(words[1 : 1 + len(slots)]) == slots
    assert {"new", "old", "open", "unusable", "* at its limit"} <= set(words)


def test_the_readme_picture_is_current():
    def shapes(text):
        return [(node.tag, node.attrib, node.text) for node in ElementTree.fromstring(text).iter()]

    assert shapes((ROOT / "docs/chip.svg").read_text()) == shapes(chipfit.to_svg(solved(SAMPLE)))


def test_a_notebook_gets_a_small_picture_of_a_large_chip():
    small, large = (chipfit.solve(chipfit.parse(chipfit.generate(n, 1, "free"))) for n in (9, 300))
    assert small._repr_svg_() == chipfit.to_svg(small)
    assert len(large._repr_svg_()) < 120_000
    assert f"{large.added} added" in "".join(ElementTree.fromstring(large._repr_svg_()).itertext())


def test_long_lists_get_a_grid_of_their_own():
    result = solved(chipfit.generate(40, 1, "wide"))
    lines = drawn(result).splitlines()
    first = lines.index("The columns that each row lists, as #:") + 3
    marked = [{n for n, mark in enumerate(line[6:]) if mark == "#"} for line in lines[first:][:40]]
    assert marked == list(map(set, result.chip.buses))
    assert max(map(len, lines)) <= 80


def test_the_picture_frames_the_listed_columns():
    chip = chipfit.Chip(["...."] * 4, [[0, 1, 3], None, [], [1, 2, 3]], [1] * 4, [1] * 4)
    picture = ElementTree.fromstring(chipfit.to_svg(chipfit.solve(chip)))
    frames = [node.attrib for node in picture.iter() if node.get("fill") == "none"][:-1]
    places = [[round(int(frame[key]) / 48) for key in ("y", "x", "width")] for frame in frames]
    assert [(y - 2, x - 1, width) for y, x, width in places] == [(0, 0, 2), (0, 3, 1), (3, 1, 3)]
    assert {"1,2,4", "none", "2-4"} <= set(picture.itertext())


def test_a_users_layout_is_drawn_with_each_fault_marked(run, tmp_path):
    (tmp_path / "a.in").write_text(SAMPLE)
    layout = "CCWW. W/W// W.C.C /.CWW /./C/"
    done = run("draw", "a.in", "-", stdin=layout)
    assert done.stdout.startswith("7 added, 13 in total (illegal: 5 faults)")
    assert re.search(r"1  C  C  X  W  \. +4 +3! +3! 1\n", done.stdout)
    assert run("draw", "a.in", "-", "-o", "a.svg", stdin=layout).returncode == done.returncode == 0
    words = list(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    for fault in chipfit.check(chipfit.parse(SAMPLE), layout, as_layout=True).broken:
        assert f"! {fault}" in done.stdout
        assert f"! {fault}" in words
    assert "(legal)" in run("draw", "a.in", "-", stdin=run("--layout", "a.in").stdout).stdout


@pytest.mark.parametrize(
    ("arguments", "layout", "message"),
    [
        ("a.in l.svg", "7", "l.svg: expected a layout, found only an answer"),
        ("a.in l.svg", "CC/W.\nW/<b>", "l.svg: line 2: expected one of"),
        ("a.in l.svg -o l.svg", "", "the layout's own file"),
        ("- -", "", "only one of"),
    ],
)
def test_a_layout_that_cannot_be_drawn_is_refused(run, tmp_path, arguments, layout, message):
    (tmp_path / "a.in").write_text(SAMPLE)
    (tmp_path / "l.svg").write_text(layout)
    done = run("draw", *arguments.split())
    assert (done.returncode, done.stdout, message in done.stderr) == (2, "", True)


@pytest.mark.parametrize("columns", ["0", "1"])
def test_a_terminal_with_no_width_still_gets_the_picture(monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", columns)
    assert "7 added, 13 in total (optimal)" in drawn(solved(SAMPLE))


def test_a_share_of_1_is_no_limit():
    text = drawn(solved((ROOT / "examples/triangles.in").read_text()))
    assert re.findall(r"(?m)^ +\d  .{20} +\d +(\S+)", text) == ["3*", *"------"]
    assert not re.search(r"(?m)^heat  ", text)
    assert "heat" not in chipfit.to_svg(solved("1 . 1 1 1 1"))


@pytest.mark.parametrize("function", [chipfit.draw, chipfit.to_svg])
def test_what_is_no_result_is_told_what_is_expected(function):
    chip = chipfit.parse(SAMPLE)
    for wrong in chip, chipfit.check(chip, 7), None:
        with pytest.raises(TypeError, match=f"expected a Result.* found {type(wrong).__name__}"):
            function(wrong)
