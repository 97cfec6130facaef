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
    assert re.search(r"1  C  C  /  \.  \. +2 +1! +1!\n", drawn(solved(IMPOSSIBLE)))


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
