"""What the reader passes over above and below the chips, and what it refuses there."""

import io

import pytest
from chips import ICPC, ROOT, SAMPLE

import chipfit
from chipfit import ChipError

UNCLOSED = ICPC.removesuffix("0 0 0\n")
FILES = {"contest": SAMPLE, "icpc": ICPC, "unclosed": UNCLOSED}
LAYOUT = "CC/W.\nW/W//\nW.C.C\n/.CWW\n/W/C/\n"
HEADINGS = [
    "1. Input",
    "1) Sample",
    "1104 - Chips Challenge",
    "Page 1 / 2",
    "p. 1 / 2",
    "\u7b2c 1 / 2 \u9875",
    "- 1 -",
    "1 second, 512 MB",
    "1s / 512MB",
    "2011 05 30 World Finals",
    "2015-04-12 12:30:45 C++",
    "Problem C",
    "C / C++ / Python",
    "// a comment",
    "Input ........ 3",
    "Each slot is '.', '/' or 'C'.",
    "Rows 1, 2, ..., 5 and columns 1 2 3 are full.",
    "13 * 0.3 = 3.9",
    "The real input ends with 0 0 0",
    "https://qoj.ac/problem/4121",
]


def read(text):
    return chipfit.read_all(io.StringIO(text))


@pytest.mark.parametrize("heading", HEADINGS, ids=ascii)
def test_a_heading_is_passed_over_above_and_below(heading):
    for text in FILES.values():
        assert read(f"{heading}\n{text}{heading}\n") == read(text)


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize(
    ("above", "below"),
    [
        ("1104\nChips Challenge\n", ""),
        ("1.\n", ""),
        ("2015-04-12\n", ""),
        ("Score\n100\nInput\n", "Output\n7\nRow totals\n3 3 2 3 2\n"),
        ("", f"Output\n7\n{LAYOUT}"),
        ("", f"Output\n7\nExplanation\nOne best layout is\n{LAYOUT}"),
        ("", "Output\n0\n/.\n//\n"),
        ("", "Case 1: 0\n/.\n//\nCase 2: 1\n/W\nC/\nCase 3: impossible\n"),
        ("", "The real input ends with\n0 0 0\n"),
    ],
)
def test_numbers_and_layouts_beyond_a_heading_are_passed_over(kind, above, below):
    assert read(above + FILES[kind] + below) == read(FILES[kind])


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize(
    "part",
    [
        "2 1 1\n/.\n//",
        "2 1 1\n/.\n/",
        "2 l 1\n/.\n//",
        "/.\n//",
        "2 1 1 /. //",
        "2 1 1 /. // // the first",
        "2 1 1 /. /x",
        "Input: 2 1 1 /. //",
        "Input: 2 / . / / 0 0 1 1 1 1",
        "Input:1 1 1 .",
        "Input: 1 . 0 1 1",
        "Grid: /. //",
        "2,1,1,/.,//",
        "1 1 l .",
        "1 1 1C",
    ],
)
def test_a_part_of_a_chip_is_never_passed_over(kind, part):
    for text in f"{part}\nNext\n{FILES[kind]}", f"{FILES[kind]}Next\n{part}\n":
        with pytest.raises(ChipError):
            read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SAMPLE.strip() + " Output 7", "line 13: expected the end of the line .* 'Output'"),
        ("1\n.\n0\n1\n0.5\n%", "line 6: expected the end of the input .* '%'"),
        ("1\n.\n0\n1\n1\n/3", "line 6: expected the end of the input .* '/3'"),
        ("1 1 1\n. # last", "line 2: expected N.* '#'"),
        ("1 1 1\n.\nCase 2\n2 1 1\n", "line 3: .* 'Case 2'.* line 4 looks like part of another"),
        ("1 1 1\nx\n1 1 1\n.\n", "line 2: expected one of . / C"),
        (SAMPLE + "Output\n7\nNote\nCC/..\n", "line 17: .* slots but no layout"),
        ("Input: 5" + SAMPLE[1:], "line 1: expected N.* 'Input:'"),
        (SAMPLE.replace("CC/..", "CC/x."), "line 2: .* found 'x'"),
    ],
    ids=lambda value: ascii(value[-20:]),
)
def test_the_error_names_the_line_to_look_at(text, message):
    with pytest.raises(ChipError, match=message):
        read(text)


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/cases/framed/*.in")), ids=lambda p: p.stem)
def test_a_framed_file_gives_its_answers(run, path):
    assert run(path).stdout == path.with_suffix(".ans").read_text()


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("comments", "line 4: .* only data may stand between chips"),
        ("gbk-spaces", "line 4: .* save the file as UTF-8"),
        ("label-on-the-line", "line 1: .* 'Input:'"),
        ("spaced-fraction", "line 5: .* '/3'"),
    ],
)
def test_a_file_whose_data_looks_like_a_heading_is_refused(name, message):
    with pytest.raises(ChipError, match=message):
        chipfit.read_all(ROOT / f"tests/cases/cut-off/{name}.in")
