import io
import os
import sys
from fractions import Fraction
from random import Random

import pytest
from chips import ICPC, SAMPLE
from hypothesis import given, settings
from hypothesis import strategies as st

import chipfit
from chipfit import Chip, ChipError, parse
from chipfit.reading.decoding import MAX_BYTES

LINES = SAMPLE.splitlines()
FULL_WIDTH = SAMPLE.translate({code: code + 0xFEE0 for code in range(0x21, 0x7F)} | {32: 0x3000})
SPACED = "\n".join([LINES[0], *map(" ".join, LINES[1:6]), *LINES[6:]])
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
PASTED = {
    **{name: SAMPLE.encode(name) for name in ENCODINGS},
    **{f"full-width {name}": FULL_WIDTH.encode(name) for name in ["utf-8", "utf-16"]},
    **{
        repr(end): SAMPLE.replace("\n", end) for end in ["\r\n", "\r", "\n\n", " \n", " ", "\u2028"]
    },
    **{repr(gap): SAMPLE.replace(" ", gap) for gap in ["\t", "\xa0", "\n", " \u200b"]},
    **{
        share: SAMPLE.replace("0.3", share)
        for share in ["0,3", ".3", "3E-1", "3/10", "30%", "+.30"]
    },
    **{
        title: f"{title}\n{SAMPLE}"
        for title in ["Input 1", "Sample Input\n---", "# 1", "1. Sample", "\u8f93\u5165 #1"]
    },
    "cp1252": SAMPLE.replace(" ", "\xa0").encode("cp1252"),
    "fence": f"Input\n```text\n{SAMPLE}```\n",
    "cp1252 that is valid GBK": SAMPLE.replace(" ", "\xa0\xa0").encode("cp1252"),
    "cp1252 before a C": SAMPLE.replace("\nC", "\n\xa0C").encode("cp1252"),
    **{
        ascii(ending): SAMPLE + ending
        for ending in [
            "\0",
            "Salida\n7",
            "Explanation\nThe total is 13, and 0.3 of it is 3.9.",
            "impossible",
            "\r\n\0\n",
            "\nOutput 1\n\n7\n",
            "---\n## Sample Output\n5\nCC/W.\nW/W//\nW.C.C\n/.CWW\n/W/C/\n",
            "```\n\n```output1\nimpossible\n```\nAny text at all.",
            "\u6837\u4f8b\u8f93\u51fa #1\n7",
        ]
    },
    "gbk heading": (SAMPLE + "\u8f93\u51fa #1\n7").encode("gbk"),
    "ctrl-z": SAMPLE + "\x1a",
    "no final newline": SAMPLE.strip(),
    "lower case": SAMPLE.lower(),
    "ideographic period": SAMPLE.replace(".", "\u3002"),
    "spaced": SPACED,
    "spaced on one line": SPACED.replace("\n", " "),
}


def with_line(number, text):
    return "\n".join([*LINES[: number - 1], text, *LINES[number:]]) + "\n"


@pytest.mark.parametrize("name", PASTED)
def test_pasted_text_gives_the_clean_chip(name):
    assert parse(PASTED[name]) == parse(SAMPLE)


@pytest.mark.parametrize(
    ("line", "text", "cause"),
    [
        (1, "0", "from 1 to 500, found '0'"),
        (1, "501", "from 1 to 500, found '501'"),
        (1, "9" * 5000, "expected N"),
        (1, "-5", "found '-5'"),
        (1, "5x", "found '5x'"),
        (1, "five", "found 'five'"),
        (1, "\u2075", "expected N"),
        (3, "././", "expected 5 slots in row 2, found 4"),
        (4, "..C.C.", "expected 5 slots in row 3, found 6"),
        (4, ". . C . C .", "expected 5 slots in row 3, found 6"),
        (5, "/.X..", "row 4, column 3, found 'X'"),
        (5, "/.W..", "row 4, column 3, found 'W'"),
        (7, "1 0", "from 1 to 5, found '0'"),
        (7, "6 1 2 3 4 5 5", "count T of row 1"),
        (8, "2 2", "(T = 2), found the end of the line"),
        (8, "1 2 3", "after the list of row 2, found '3'"),
        (9, "2 3 3", "found 3 twice"),
        (12, "0.3 0.3 0.3 0.3", "share of row 5"),
        (13, "0.3 0.3 0.3 0.3", "share of column 5"),
        (13, "0.3 " * 6, "after 5 column shares"),
        *[
            (12, f"{share} 1 1 1 1", f"found '{share}'")
            for share in ["1.3", "-0.3", "nan", "inf", "1/0", "0.3,", "1_0%", ".", "1e", "0,3,4"]
        ],
        (12, "1e-999999999 1 1 1 1", "exponent"),
        (12, "0." + "3" * 200 + " 1 1 1 1", "at most 100 characters"),
        (14, "5", "expected the end of the input"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_error_names_the_line_and_the_cause(line, text, cause):
    with pytest.raises(ChipError) as caught:
        parse(with_line(line, text))
    assert caught.value.line == line
    assert cause in caught.value.cause


def test_line_numbers_count_titles_and_blank_lines():
    with pytest.raises(ChipError, match="line 7"):
        parse(("Input\n\n" + with_line(5, "/")).replace("\n", "\r\n").encode("utf-16"))


def test_long_shares_are_exact():
    chip = parse(SAMPLE.replace("0.3", "0.29999999999999999999", 1))
    assert chip.row_shares[0] == Fraction(3, 10) - Fraction(1, 10**20)


def test_both_readings_of_an_empty_list():
    text = with_line(7, "0")
    assert (parse(text).buses[0], parse(text, empty_bus="zero").buses[0]) == (None, ())


def test_icpc_is_recognised():
    chips = chipfit.read_all(io.StringIO(ICPC))
    assert chips[1] == Chip(["/.", "C/"], [[0], [1]], [0.5] * 2, [0.5] * 2)
    for text in ICPC.replace("\n", " "), ICPC.replace(" ", "\n"), ICPC.removesuffix("0 0 0\n"):
        assert chipfit.read_all(io.StringIO(text)) == chips


@pytest.mark.parametrize(
    ("text", "format", "message"),
    [
        (ICPC, "contest", "line 1"),
        (SAMPLE, "icpc", "line 2: expected A"),
        (ICPC, "auto", "expected one chip, found 3"),
        ("1 2 1\n.\n0 0 0", "auto", "line 1: expected B"),
        ("1 0 0\n.\n0 0 0", "auto", "line 1: expected B"),
        ("1 1 1\n.\n0 1 1", "auto", "line 3: expected 0 0 0"),
        ("1 1 1\n.\n0 0 0\n1 1 1\n.\n0 0 0", "auto", "line 4: .* a second sample"),
        ("1 1 1\n.\nZ 1 3\n..\n..\n0 0 0", "auto", "line 3: expected N, or the closing"),
        ("1 1 1\n.\nZ 1 3\n..\n..", "auto", "line 3: .* line 4 looks like part of another"),
        (f"{SAMPLE}Input 2\nZ 1\n{SAMPLE}", "auto", "line 16: .* a second sample"),
        *(
            (SAMPLE + extra, "auto", "line 14: expected the end of the input")
            for extra in ["7", "-1", ".3 0.3", "CC/..", "0.3\nOutput\n7"]
        ),
        (SAMPLE + SAMPLE, "auto", "line 14: .* a second sample"),
        (f"{SAMPLE}Output 1\n7\nInput 2\n{SAMPLE}", "auto", "line 17: .* a second sample"),
        (f"```\n{SAMPLE}```\n```\n{SPACED}", "auto", "line 17: .* a second sample"),
        (SAMPLE[:-4] + "\nOutput\n1", "auto", "line 13: .* share of column 5"),
        ("Input\nnothing", "auto", "line 1: expected N"),
        ("5\nCC/..\n```\n", "auto", "line 3: .* found '`'"),
        (SAMPLE.replace("1 3", "1\0 3"), "auto", "line 9: .* binary data"),
        ("", "auto", "line 1: expected N, found the end"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "auto", "binary data"),
        (b"\xff\xfe\x00\xd8", "auto", "binary data"),
    ],
)
def test_refused_input(text, format, message):
    with pytest.raises(ChipError, match=message):
        parse(text, format=format)


@pytest.mark.parametrize("ending", ["0 0 0\nCase 1: 0\n", "0 0 0 Page 2 of 2", "Output\nCase 1: 0"])
def test_what_follows_an_icpc_file_is_left_out(ending):
    copied = ICPC.removesuffix("0 0 0\n") + ending
    assert chipfit.read_all(io.StringIO(copied)) == chipfit.read_all(io.StringIO(ICPC))


@pytest.mark.parametrize(
    "text",
    [
        *(
            "Input Output\n" + with_line(1, first)
            for first in ["5 7", "5\n7", "5\n0", "5  impossible"]
        ),
        with_line(1, "5\nSample Output\n7"),
        with_line(2, "CC/.. 7"),
        with_line(3, "././/\nimpossible"),
        with_line(7, "1 1\n3"),
        "2 1 1 Case 1: 0\n/. Case 2: 1\n//\n2 1 2\n/.\nC/\n0 0 0",
        "2 1 1\nCase 1: 0\n/.\n//\nCase 2: impossible\n2 1 2\n/.\nC/\n0 0 0",
    ],
    ids=lambda text: ascii(text[:24]),
)
def test_a_sample_from_two_columns_is_refused(text):
    with pytest.raises(ChipError, match=r"line \d+: "):
        chipfit.read_all(io.StringIO(text))


@pytest.mark.parametrize(
    ("heading", "encoding"),
    [
        ("\u51fa\u529b", "shift_jis"),
        ("\u0412\u044b\u0432\u043e\u0434", "cp1251"),
        ("\u8f38\u51fa", "big5"),
    ],
)
def test_headings_in_any_code_page_are_passed_over(heading, encoding):
    assert parse(f"{heading} 1\n{SAMPLE}{heading}\n7\n".encode(encoding)) == parse(SAMPLE)


@pytest.mark.parametrize("line", [1, 2, 7, 13])
def test_data_in_a_code_page_is_refused_with_its_line(line):
    with pytest.raises(ChipError, match=f"line {line}: .*save the file as UTF-8"):
        parse(with_line(line, FULL_WIDTH.splitlines()[line - 1]).encode("gbk"))


def test_reading_stops_at_the_size_limit():
    stream = io.BytesIO(b" " * (2 * MAX_BYTES))
    with pytest.raises(ChipError, match="at most 8 MiB"):
        chipfit.read(stream)
    assert stream.tell() == MAX_BYTES + 1


def outcome(data):
    """Read `data`. Any exception other than ChipError fails the test."""
    try:
        chips = chipfit.read_all(io.BytesIO(data))
    except ChipError as error:
        message, line = str(error), error.line
    else:
        assert all(isinstance(chip, Chip) for chip in chips)
        return "chip"
    assert line >= 1
    assert message.isprintable()
    return "error"


@settings(max_examples=500)
@given(st.binary() | st.text().map(str.encode) | st.text("012 \n./Ce%,-`").map(str.encode))
def test_arbitrary_data_gives_a_chip_or_our_error(data):
    assert outcome(data) in ("chip", "error")


def test_damaged_files_give_a_chip_or_our_error():
    rng = Random(1)
    files = [text.encode() if isinstance(text, str) else text for text in [ICPC, *PASTED.values()]]
    outcomes = set()
    for _ in range(10_000):
        data = bytearray(rng.choice(files))
        for _ in range(rng.randint(1, 3)):
            start = rng.randrange(len(data) + 1)
            patch = rng.choice([rng.randbytes(1), bytes(rng.choices(b"019 \n./Ce%,-", k=2)), b""])
            data[start : start + rng.choice([0, 1, 1, 30])] = patch
        outcomes.add(outcome(bytes(data)))
    assert outcomes == {"chip", "error"}


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_word_processors_ellipsis_is_three_slots(encoding):
    text = chipfit.to_text(Chip(["..."] * 3, [None] * 3, [1] * 3, [1] * 3))
    assert parse(text.replace("...", "\u2026").encode(encoding)) == parse(text)


class Trickle(io.BytesIO):
    """An unbuffered pipe, which returns only what has arrived: here one chip at a time."""

    def read(self, size):
        return super().read(min(size, 8))


def test_a_stream_is_read_to_its_end():
    assert len(chipfit.read_all(Trickle(b"1 1 1\n.\n" * 3))) == 3


@pytest.mark.skipif(sys.platform == "win32", reason="needs select on a pipe")
def test_a_non_blocking_pipe_is_waited_for(monkeypatch):
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    os.write(writer, b"1 1 1\n.\n")

    def send_the_rest(*_):
        os.write(writer, b"1 1 2\n.\n")
        os.close(writer)

    monkeypatch.setattr("select.select", send_the_rest)
    with open(reader, "rb") as pipe:
        assert len(chipfit.read_all(pipe)) == 2
