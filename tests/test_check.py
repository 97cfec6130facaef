import re
import subprocess
from random import Random

import pytest
from chips import ENDLESS, ICPC, IMPOSSIBLE, SAMPLE, set_cover, small_chip
from reference import is_legal

import chipfit
from chipfit.cli.arguments import parse_arguments
from chipfit.cli.check import run_check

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


@pytest.mark.parametrize(
    "head", ["", "7\n", "Case 1: 7\n", "chip.in: 7\n", "1: 7\n", "5 C: a: Case 1: 7\n"]
)
def test_a_layout_may_follow_its_answer(head):
    assert str(chipfit.check(CHIP, head + "\n".join(BEST))) == "legal: adds 7, which is optimal"


@pytest.mark.parametrize(
    "title",
    [
        "My layout",
        "ans = 7",
        "Sample Output 1",
        "输出 #1",
        "Layout 2",
        "# for tests/chip-3.in",
        "```",
    ],
)
def test_a_layout_may_have_a_title_that_gives_no_other_answer(title):
    assert str(chipfit.check(CHIP, [title, *BEST])) == "legal: adds 7, which is optimal"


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


@pytest.mark.parametrize("head", ["8", "Case 1: 8", "1.in: 8", "impossible"])
def test_a_wrong_answer_line_is_caught(head):
    assert not chipfit.check(CHIP, [head, *BEST]).legal


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (BEST[:4], "line 4: expected 5 slots in row 5"),
        ([*BEST, "....."], "line 6: expected the end"),
        ([], "line 1: expected a whole number, impossible or a layout, found nothing"),
        ([row.replace("W", "X") for row in BEST], "line 1: .* row 1, column 4, found 'X'"),
        (["7", *(row.replace("W", "X") for row in BEST)], "line 2: .* column 4, found 'X'"),
        (["7", *BEST, "Output", "8"], "line 8: expected one answer, found '8'"),
        (["ans = 8", *BEST], "line 1: expected one answer, found 'ans = 8' beside a layout"),
        (["Best is 8 (or so):", "7", *BEST], "line 1: expected one answer, found 'Best is 8"),
        (["# 7.5", *BEST], "line 1: expected one answer, found '# 7.5'"),
        (["Impossible!", *BEST], "line 1: expected one answer, found 'Impossible!'"),
        ([*BEST, "answer = 8"], "line 6: expected one answer, found 'answer = 8'"),
        ([*BEST, "```", "ans8"], "line 7: expected one answer, found 'ans8'"),
        (["stopped, not proven: best so far 8, upper bound 9", *BEST], "line 1: expected one"),
        (["```", *BEST, "```", *BEST], "line 8: expected one layout, found a second"),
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


@pytest.mark.parametrize("answer", ["impossible\n", "Case 3: impossible", "Output\nImpossible"])
def test_impossible_is_judged_like_any_answer(answer):
    right, wrong = (chipfit.check(chipfit.parse(text), answer) for text in (IMPOSSIBLE, SAMPLE))
    assert (right.legal, str(right).partition(";")[0]) == (True, "correct: the chip is impossible")
    assert wrong.broken == ("the answer line says impossible, but a legal layout adds 7",)
    assert "not proven" in str(chipfit.check(chipfit.parse(IMPOSSIBLE), answer, time_limit=0))


@pytest.fixture
def files(tmp_path):
    texts = {"1": SAMPLE, "b.in": IMPOSSIBLE, "icpc.in": ICPC}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    return list(texts)


def test_all_that_layout_prints_is_accepted(run, files):
    together = run("--layout", *files).stdout
    for name, verdicts in zip(files, [1, 1, 3], strict=True):
        for printed in run("--layout", name).stdout, together:
            done = run("check", name, "-", stdin=printed)
            assert (done.returncode, done.stdout.count("\n")) == (0, verdicts)
    assert run("check", "icpc.in", "-", "--case=3", stdin=together).stdout.startswith("correct")


def test_a_fault_in_any_case_is_found(run, files):
    printed = run("--layout", "icpc.in").stdout
    assert run("check", "1", "-", stdin="impossible").returncode == 1
    for old, new, status, message in [
        ("Case 2: 1\n/W\nC/", "Case 2: impossible", 1, "Case 2: wrong"),
        ("/W", "/X", 2, "line 5: "),
        ("Case 3: impossible", "", 2, "case 3, found none"),
        ("Case 3", "Case 2", 2, "found a second"),
    ]:
        done = run("check", "icpc.in", "-", stdin=printed.replace(old, new))
        assert done.returncode == status
        assert message in done.stdout + done.stderr


def test_rows_may_be_lists_of_characters():
    assert chipfit.check(CHIP, list(map(list, BEST))) == chipfit.check(CHIP, BEST)


@pytest.mark.parametrize(
    "layout", [None, 7.0, set(BEST), dict(enumerate(BEST)), [[1] * 5] * 5, [b"CC/W."], [set("CW")]]
)
def test_any_other_layout_is_told_what_is_expected(layout):
    with pytest.raises(chipfit.ChipError, match=r"layout(\[0\])?: expected a (list|string)"):
        chipfit.check(CHIP, layout)


@pytest.mark.parametrize(
    ("chip", "answer", "said"),
    [
        (SAMPLE, "7\n", "correct: the answer is 7"),
        (SAMPLE, 7, "correct: the answer is 7"),
        (SAMPLE, "\r\n 7 ", "correct: the answer is 7"),
        (SAMPLE, "Case 1: 8", "too high: 8, but the answer is 7; to see why: chipfit explain CHIP"),
        (SAMPLE, "0", "too low: 0, but the answer is 7; to see why: chipfit draw CHIP"),
        (SAMPLE, "-1", "too low: -1, but the answer is 7; to see why: chipfit draw CHIP"),
        (
            IMPOSSIBLE,
            "0",
            "too high: 0, but the chip is impossible; to see why: chipfit explain CHIP",
        ),
    ],
    ids=lambda value: str(value)[-12:],
)
def test_a_bare_number_is_judged(chip, answer, said):
    verdict = chipfit.check(chipfit.parse(chip), answer)
    assert (str(verdict), verdict.legal, verdict.claims_number) == (said, "correct" in said, True)


def test_a_stopped_run_judges_a_number_by_its_bounds():
    chip = chipfit.parse(ENDLESS)
    bound = chipfit.solve(chip, time_limit=0).upper_bound
    said = [str(chipfit.check(chip, n, time_limit=0)).split(":")[0] for n in (1, bound, bound + 1)]
    assert said == ["too low", "not proven", "too high"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n7.0", "line 2: expected a whole number, impossible or a layout, found '7.0'"),
        ("7\n8", "line 2: expected one answer, found two: '7' and '8'"),
        ("Case 1: 7\nCase 2: 7", "line 2: "),
        ("7\n```\n" + "\n".join(BEST), "line 1: expected 5 slots in row 1, found a code fence"),
        ("9" * 5000, "line 1: expected a whole number"),
    ],
    ids=lambda value: value[:12],
)
def test_what_is_no_answer_is_an_error(text, message):
    with pytest.raises(chipfit.ChipError, match=message):
        chipfit.check(CHIP, text)


def test_a_contestants_output_is_judged_for_a_whole_file(run, files):
    assert run("check", "icpc.in", "-", stdin=run("icpc.in").stdout).returncode == 0
    done = run("check", "icpc.in", "-", stdin="Case 1: 0\nCase 2: 0\nCase 3: 2\n")
    assert (done.returncode, done.stdout.splitlines()) == (
        1,
        [
            "Case 1: correct: the answer is 0",
            "Case 2: too low: 0, but the answer is 1; to see why: chipfit draw icpc.in --case 2",
            "Case 3: too high: 2, but the chip is impossible;"
            " to see why: chipfit explain icpc.in --case 3",
        ],
    )
    assert "case 2, found none" in run("check", "icpc.in", "-", stdin="Case 1: 0").stderr
    assert [run("check", "1", "-", stdin=answer).returncode for answer in "678"] == [1, 0, 1]


TRACEBACK = 'Traceback (most recent call last):\n  File "mine.py", line 3, in <module>\nKeyError: 7'
RIGHT = "Case 1: 0\nCase 2: 1\nCase 3: impossible\n"


@pytest.fixture
def check(files, tmp_path, monkeypatch, capsys):
    """The command, without a process of its own."""

    def check(chip, output, *options):
        monkeypatch.chdir(tmp_path)
        (tmp_path / "out").write_text(output, encoding="utf-8")
        args = parse_arguments(["check", chip, "out", *options])[1]
        try:
            return run_check(args), capsys.readouterr().out
        except chipfit.ChipError as error:
            return 2, capsys.readouterr().out + str(error)

    return check


@pytest.mark.parametrize(
    ("chip", "output", "message"),
    [
        ("b.in", "impossible\n-1", "line 2: expected one answer, found two"),
        ("b.in", "-1\nimpossible", "line 2: expected one answer, found two"),
        ("b.in", "impossible\nimpossible", "line 2: expected one answer, found two"),
        ("b.in", "impossible -1", "found 'impossible -1'"),
        ("1", "7 7", "found '7 7'"),
        ("1", "7\nanswer 8", "found two"),
        ("1", "best = 8.\n7", "found two"),
        ("1", "debug: 7\n8.0", "found two"),
        ("1", "7\n[8] is the most", "found two"),
        ("1", "7\n答案8", "found two"),
        ("1", "8e0\n7", "found '8e0'"),
        ("1", "best of 8: 7", "found 'best of 8: 7'"),
        ("1", "ans = 7", "found 'ans = 7'"),
        ("1", "7\n```\n8", "found two"),
        ("1", "Impossible!\n7", "found two"),
        ("1", TRACEBACK, "line 1: expected an answer, found a program's error message"),
        ("1", "KeyError: 7", "a program's error message"),
        ("1", "7\n" + TRACEBACK, "line 2: expected an answer, found a program's error"),
        ("1", "Case 5: 7", "line 1: found an answer for case 5, but 1 holds one chip"),
        ("1", "Case 0: 7", "found an answer for case 0"),
        ("1", "impossible.in: 7", "expected an answer for 1, found one for 'impossible.in'"),
        ("1", "b.in: 7\n" + "\n".join(BEST), "found one for 'b.in'"),
        ("1", "8\nCase 1: 7", "found two"),
        ("1", "", "found nothing"),
        ("icpc.in", RIGHT + "Case 4: 0", "line 4: found an answer for case 4, but icpc.in holds 3"),
        ("icpc.in", RIGHT + "Case 3: impossible", "line 4: expected one answer for each chip"),
        ("icpc.in", RIGHT + "0", "line 4: expected one answer, found two"),
        ("icpc.in", RIGHT + "debug: 5", "line 4: expected one answer, found two"),
        ("icpc.in", "Case 2: 1\nCase 1: 0\nCase 3: impossible", "line 2: expected the cases in"),
        ("icpc.in", "", "'Case 3: ', or one and --case, found nothing"),
        ("icpc.in", "0\n1\nimpossible", "line 1: expected answers from 'Case 1: '"),
        ("icpc.in", RIGHT.replace("1: 0", "1:0"), "line 1: expected 'Case 1: ' and then"),
        ("icpc.in", RIGHT.replace("imp", "Imp"), "line 3: .* in lower case, found 'Case 3: Imp"),
        ("icpc.in", "Case 1: 5\nCase 2: 1", "(?s)Case 1: too high.*case 3, found none"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_wrong_or_surplus_output_is_refused_for_its_cause(check, chip, output, message):
    status, said = check(chip, output)
    assert status == 2
    assert re.search(message, said)


def test_an_answer_for_another_case_is_refused(check):
    assert check("icpc.in", "Case 1: 1", "--case=2") == (
        2,
        "out: line 1: expected an answer for icpc.in, case 2, found one for case 1",
    )
    assert check("icpc.in", "1", "--case=2") == (0, "correct: the answer is 1\n")


@pytest.mark.parametrize(
    ("output", "objection"),
    [
        ("debug\n7", "the extra text 'debug'"),
        ("7\ndone", "the extra text 'done'"),
        ("Enter N: 7", "the extra text 'Enter N:'"),
        ("Sample Output 1\n7", "the extra text 'Sample Output 1'"),
        ("Case 1: 7", "the extra text 'Case 1:'"),
        ("07", "the spelling '07'"),
    ],
)
def test_a_right_answer_in_other_text_comes_with_a_warning(check, output, objection):
    said = f"correct: the answer is 7; but a judge would reject {objection}\n"
    assert check("1", output) == (0, said)


def test_what_chipfit_writes_on_both_streams_is_read(run, files, check):
    for options in ["--layout"], ["-v", "--layout"], []:
        printed = run(*options, *files, "1", stderr=subprocess.STDOUT).stdout
        assert check("b.in", printed)[0] == 0
    assert check("1", run("--layout", "1", "b.in", "1").stdout)[0] == 0


@pytest.mark.parametrize("options", [["-v"], ["-v", "--layout"]])
def test_a_searchs_statistics_and_a_note_are_no_answers(run, check, tmp_path, options):
    (tmp_path / "free").write_text(set_cover(1, 12))
    printed = run(*options, "free", stderr=subprocess.STDOUT).stdout
    assert "T = 0" in printed
    assert "nodes" in printed
    assert check("free", printed)[0] == 0


@pytest.mark.parametrize(
    ("claim", "said"), [(5000, "too high"), (1, "too low"), ("impossible", "wrong")]
)
def test_a_refuted_claim_ends_the_search(monkeypatch, claim, said):
    monkeypatch.setattr("chipfit.solver.clock.FIRST_REPORT_SECONDS", 0)
    assert str(chipfit.check(chipfit.parse(ENDLESS), str(claim))).startswith(said)


def test_an_interrupted_check_reports_what_is_refuted(check, tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    (tmp_path / "endless.in").write_text(ENDLESS)
    monkeypatch.setattr("chipfit.library.solve.Run.tick", interrupt)
    status, said = check("endless.in", "5000")
    assert (status, said[:14]) == (130, "too high: 5000")
