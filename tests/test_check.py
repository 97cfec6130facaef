from random import Random

import pytest
from chips import ENDLESS, SAMPLE, small_chip
from reference import is_legal

import chipfit

CHIP = chipfit.parse(SAMPLE)
BEST = ["CC/W.", "W/W//", "W.C.C", "/.CWW", "/W/C/"]


def test_verdicts_agree_with_the_rules_as_written():
    rng, verdicts = Random(1), set()
    for seed in range(400):
        text = small_chip(seed)
        chip = chipfit.parse(text)
        rows = ["".join(rng.choice(".WW") if s == "." else s for s in row) for row in chip.grid]
        verdicts.add(legal := chipfit.check(chip, rows).legal)
        assert legal == is_legal(text, rows)
    assert verdicts == {True, False}


@pytest.mark.parametrize("head", ["", "7\n", "Case 1: 7\n", "chip.in: 7\n"])
def test_a_layout_may_follow_its_answer(head):
    assert str(chipfit.check(CHIP, head + "\n".join(BEST))) == "legal: adds 7, which is optimal"


def test_the_distance_from_the_optimum():
    chip = chipfit.Chip(["..", ".."], [None] * 2, [1] * 2, [1] * 2)
    assert str(chipfit.check(chip, ["W.", ".."])) == "legal: adds 1, 3 short of the optimum 4"


def test_every_broken_rule_is_listed():
    assert chipfit.check(CHIP, ["9", "CCWW.", "././/", "..C.C", "/.C..", "/././"]).broken == (
        "row 1, column 3 is '/' on the chip, but 'W' in the layout",
        "row 5, column 4 is 'C' on the chip, but '.' in the layout",
        "row 1 holds 4, but the columns on its bus (1) hold 1",
        "row 1 holds 4, but heat allows at most 2 (0.3 of the total 7)",
        "column 3 holds 3, but heat allows at most 2 (0.3 of the total 7)",
        "the answer line says 9, but the layout adds 2",
    )


@pytest.mark.parametrize("head", ["8", "Case 1: 8", "1.in: 8"])
def test_a_wrong_answer_line_is_caught(head):
    assert not chipfit.check(CHIP, [head, *BEST]).legal


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (BEST[:4], "line 4: expected 5 slots in row 5"),
        ([*BEST, "....."], "line 6: expected the end"),
        (["impossible"], "line 1: expected a layout"),
        ([], "line 1: expected 5 slots"),
        (["CX/W.", *BEST[1:]], "line 1: .* row 1, column 2, found 'X'"),
    ],
)
def test_text_that_is_no_layout_of_this_size_is_an_error(rows, message):
    with pytest.raises(chipfit.ChipError, match=message):
        chipfit.check(CHIP, rows)


def test_a_stopped_layout_can_be_checked():
    chip = chipfit.parse(ENDLESS)
    stopped = chipfit.solve(chip, time_limit=0)
    verdict = chipfit.check(chip, [str(stopped), *stopped.layout], time_limit=0)
    assert verdict.legal
    assert "not proven" in str(verdict)
