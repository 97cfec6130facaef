"""On the same bytes, `check`, the library and `stress` reach the verdict that a judge does."""

import sys
from codecs import BOM_UTF8

import pytest
from chips import ICPC, IMPOSSIBLE, SAMPLE

import chipfit

LIMIT = 8 << 20
PRINT_THE_FILE = "import sys; sys.stdout.buffer.write(open('out', 'rb').read())"
ONE_SLOT = "1\n.\n1 1\n1\n1\n"  # its answer is 1, and `stress` has little to shrink
ONE_CASE = "1 1 1\n.\n0 0 0\n"
CASES = b"Case 1: 0\nCase 2: 1\nCase 3: impossible\n"

RIGHT = {
    "plain": (SAMPLE, b"7\n"),
    "white space": (ONE_SLOT, b"\r\n\t\v\f 1 \r\n\r\n"),
    "byte-order mark": (ONE_SLOT, BOM_UTF8 + b"1"),
    "impossible": (IMPOSSIBLE, b"impossible"),
    "at the limit": (ONE_SLOT, b"1".rjust(LIMIT)),
    "cases": (ICPC, CASES),
    "cases on one line after a mark": (ICPC, BOM_UTF8 + CASES.replace(b"\n", b" ")),
    "an only case": (ONE_CASE, b"Case 1: 1"),
}
WRONG = {
    "nothing": (ONE_SLOT, b""),
    "too high": (ONE_SLOT, b"2"),
    "leading zero": (ONE_SLOT, b"01"),
    "a number for impossible": (IMPOSSIBLE, b"-1"),
    "answer and grid": (SAMPLE, b"7\nCC/W.\nW/W//\nW.C.C\n/.CWW\n/W/C/\n"),
    "answer and one row": (SAMPLE, b"7\n.....\n"),
    "bare grid": (ONE_SLOT, b"W\n"),
    "file's name": (ONE_SLOT, b"chip.in: 1\n"),
    "label": (ONE_SLOT, b"Case 1: 1\n"),
    "two marks": (ONE_SLOT, BOM_UTF8 * 2 + b"1"),
    "mark after a space": (ONE_SLOT, b" " + BOM_UTF8 + b"1"),
    "NUL": (ONE_SLOT, b"1\0"),
    "no-break space": (ONE_SLOT, "1\xa0".encode()),
    "not UTF-8": (ONE_SLOT, b"1\xff"),
    "half of UTF-16": (ONE_SLOT, b"\xff\xfe1\0\n"),
    "UTF-32": (ONE_SLOT, "1\n".encode("utf-32")),
    "past the limit": (ONE_SLOT, b"1".ljust(LIMIT + 1)),
    "an only case without its label": (ONE_CASE, b"1"),
    "an only case with its grid": (ONE_CASE, b"Case 1: 1\nW\n"),
    "a case with its grid": (ICPC, CASES.replace(b"2: 1\n", b"2: 1\n/W\nC/\n")),
    "a case too many": (ICPC, CASES + b"Case 4: 0\n"),
    "a mark before a later case": (ICPC, CASES.replace(b"Case 2", BOM_UTF8 + b"Case 2")),
    "two marks before the cases": (ICPC, BOM_UTF8 * 2 + CASES),
    "cases past the limit": (ICPC, CASES.ljust(LIMIT + 1)),
}


@pytest.fixture
def statuses(run, check, tmp_path):
    """Return a function that gives the statuses of `check` and `stress` for the same output."""

    def statuses(chip, output):
        (tmp_path / "chip.in").write_text(chip)
        checked, _ = check("chip.in", output)
        program = [sys.executable, "-I", "-S", "-c", PRINT_THE_FILE]
        stressed = run("stress", "chip.in", "--run-limit=60", "--", *program)
        return checked, stressed.returncode

    return statuses


@pytest.mark.parametrize("name", [*RIGHT, *WRONG])
def test_all_reach_a_judges_verdict(statuses, name):
    chip, output = (RIGHT | WRONG)[name]
    is_right = name in RIGHT
    assert statuses(chip, output) == ((0, 0) if is_right else (1, 1))
    if chip not in (ICPC, ONE_CASE):  # the library takes one chip, and no labels
        for given in output, output.decode(errors="surrogateescape"):
            verdict = chipfit.check(chipfit.parse(chip), given)
            assert (verdict.correct, bool(verdict)) == (is_right, is_right)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_may_be_saved_but_not_printed(statuses, encoding):
    output = "\ufeff1\r\n".encode(encoding)
    assert statuses(ONE_SLOT, output) == (0, 1)
    assert chipfit.check(chipfit.parse(ONE_SLOT), output)
