from random import Random

import pytest
from chips import ENDLESS, IMPOSSIBLE, SAMPLE, small_chip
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


@pytest.mark.parametrize("head", ["", "7\n", "\ufeff7\r\n", "7 "])
def test_a_layout_may_follow_its_answer(head):
    verdict = chipfit.check(CHIP, head + "\n".join(BEST), as_layout=True)
    assert (str(verdict), verdict.correct) == ("legal: adds 7, which is optimal", True)


def test_the_distance_from_the_optimum():
    chip = chipfit.Chip(["..", ".."], [None] * 2, [1] * 2, [1] * 2)
    verdict = chipfit.check(chip, ["W.", ".."])
    assert str(verdict) == "legal: adds 1, 3 short of the optimum 4"
    assert (verdict.legal, verdict.correct, bool(verdict)) == (True, False, False)


def test_every_broken_rule_is_listed():
    assert chipfit.check(CHIP, ["9", "CCWW.", "././/", "..C.C", "/.C..", "/././"]).broken == (
        "row 1, column 3 is '/' on the chip, but 'W' in the layout",
        "row 5, column 4 is 'C' on the chip, but '.' in the layout",
        "row 1 holds 4, but the columns on its bus (1) hold 1",
        "row 1 holds 4, but heat allows at most 2 (0.3 of the total 7)",
        "column 3 holds 3, but heat allows at most 2 (0.3 of the total 7)",
        "the answer line says 9, but the layout adds 2",
    )


@pytest.mark.parametrize(
    "head", ["8", "impossible", "stopped, not proven: best so far 8, upper bound 9"]
)
def test_a_wrong_answer_line_is_caught(head):
    assert not chipfit.check(CHIP, [head, *BEST]).legal


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (BEST[:4], "line 4: expected 5 slots in row 5"),
        ([*BEST, "....."], "line 6: expected the end"),
        ([row.replace("W", "X") for row in BEST], "line 1: .* row 1, column 4, found 'X'"),
        (["7", *(row.replace("W", "X") for row in BEST)], "line 2: .* column 4, found 'X'"),
        (["My layout", *BEST], "line 1: .* row 1, column 1, found 'M'"),
        (["7", *BEST, "Aborted"], "line 7: expected the end"),
        ([*BEST, *BEST], "line 6: expected the end"),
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
    assert (verdict.legal, verdict.correct, bool(verdict)) == (True, None, False)
    assert "not proven" in str(verdict)


@pytest.mark.parametrize("answer", ["impossible\n", b" impossible"])
def test_impossible_is_judged_like_any_answer(answer):
    right, wrong = (chipfit.check(chipfit.parse(text), answer) for text in (IMPOSSIBLE, SAMPLE))
    assert (right.correct, str(right).partition(";")[0]) == (
        True,
        "correct: the chip is impossible",
    )
    assert wrong.broken == ("the answer line says impossible, but a legal layout adds 7",)
    assert "not proven" in str(chipfit.check(chipfit.parse(IMPOSSIBLE), answer, time_limit=0))


def test_a_fault_in_any_case_is_found(run, check):
    printed = run("--layout", "icpc.in").stdout
    for old, new, status, message in [
        ("Case 2: 1\n/W\nC/", "Case 2: impossible", 1, "Case 2: wrong"),
        ("/W", "/X", 2, "line 5: case 2: "),
        ("Case 3: impossible", "", 1, "expected 'Case 3:', found nothing"),
        ("Case 3", "Case 2", 1, "expected 'Case 3:', found 'Case 2: impossible'"),
    ]:
        found, said = check("icpc.in", printed.replace(old, new), "--layout")
        assert (found, message in said) == (status, True)


def test_rows_may_be_lists_of_characters():
    assert chipfit.check(CHIP, list(map(list, BEST))) == chipfit.check(CHIP, BEST)


@pytest.mark.parametrize(
    "layout", [set(BEST), dict(enumerate(BEST)), [[1] * 5] * 5, [b"CC/W."], [set("CW")]]
)
def test_any_other_layout_is_told_what_is_expected(layout):
    with pytest.raises(chipfit.ChipError, match=r"layout(\[0\])?: expected a (list|string)"):
        chipfit.check(CHIP, layout)


@pytest.mark.parametrize("answer", [None, 7.0, True])
def test_any_other_answer_is_told_what_is_expected(answer):
    with pytest.raises(chipfit.ChipError, match=f"a whole number, 'impossible', .* {answer}$"):
        chipfit.check(CHIP, answer)


def test_a_result_is_checked_as_it_is():
    impossible = chipfit.parse(IMPOSSIBLE)
    assert chipfit.check(CHIP, chipfit.solve(CHIP))
    assert chipfit.check(impossible, chipfit.solve(impossible))
    assert chipfit.check(CHIP, chipfit.solve(impossible)).correct is False
    with pytest.raises(chipfit.ChipError, match="stopped before it had a layout"):
        chipfit.check(impossible, chipfit.solve(impossible, time_limit=0))


def test_a_users_layout_is_drawn_as_the_command_draws_it(run, files, tmp_path, capsys):
    rows = ["CC/WW", *BEST[1:]]
    run("draw", "1", "-", "-o", "a.svg", stdin="\n".join(rows))
    assert chipfit.to_svg(CHIP, rows) == (tmp_path / "a.svg").read_text()
    chipfit.draw(CHIP, layout=rows)
    assert capsys.readouterr().out.startswith("8 added, 14 in total (illegal: ")
    with pytest.raises(TypeError, match="or a Chip and layout="):
        chipfit.draw(CHIP, rows)


@pytest.mark.parametrize(
    ("chip", "answer", "said"),
    [
        (SAMPLE, "7\n", "correct: the answer is 7"),
        (SAMPLE, 7, "correct: the answer is 7"),
        (SAMPLE, "\r\n 7 ", "correct: the answer is 7"),
        (SAMPLE, 8, "too high: 8, but the answer is 7; to see why: chipfit explain CHIP"),
        (SAMPLE, "0", "too low: 0, but the answer is 7; to see why: chipfit draw CHIP"),
        (SAMPLE, "-1", "too low: -1, but the answer is 7; to see why: chipfit draw CHIP"),
        (IMPOSSIBLE, "-1", "wrong: -1; the chip has no legal layout, so print the word impossible"),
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
    assert (str(verdict), verdict.claims_number) == (said, True)
    assert bool(verdict) is verdict.correct is verdict.legal is ("correct" in said)


def test_a_stopped_run_judges_a_number_by_its_bounds():
    chip = chipfit.parse(ENDLESS)
    bound = chipfit.solve(chip, time_limit=0).upper_bound
    said = [str(chipfit.check(chip, n, time_limit=0)).split(":")[0] for n in (1, bound, bound + 1)]
    assert said == ["too low", "not proven", "too high"]


def test_a_stopped_verdict_states_both_bounds():
    verdict = chipfit.check(chipfit.parse(ENDLESS), 1, time_limit=0)
    bounds = f"at least {verdict.best.added} and at most {verdict.best.upper_bound}"
    assert verdict.broken == (f"too low: 1, but the answer is {bounds}",)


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
    assert [run("check", "1", "-", stdin=answer).returncode for answer in "678"] == [1, 0, 1]


TRACEBACK = 'Traceback (most recent call last):\n  File "mine.py", line 3, in <module>\nKeyError: 7'
RIGHT = "Case 1: 0\nCase 2: 1\nCase 3: impossible\n"


@pytest.mark.parametrize(
    ("chip", "output", "seen"),
    [
        *(("1", text, ascii(" ".join(text.split()))) for text in ["debug\n7", "Answer: 7", "07"]),
        *(("1", text, ascii(text)) for text in ["+7", "7.0", "7 7", "Case 1: 7", "b.in: 7"]),
        *(("1", text, ascii(text)) for text in ["7\0", "7\0\0\0", "7\x1a", "\uff17", "7\xa0"]),
        ("1", "7\nAborted", "'7 Aborted'"),
        ("1", "7\n\0", r"'7 \x00'"),
        ("1", "7\n...", "'7 ...'"),
        ("1", "7\x1c", r"'7\x1c'"),
        ("1", b"7\xff", r"'7\udcff'"),
        ("1", "7\n" + TRACEBACK, "'7 Traceback"),
        ("1", SAMPLE, "'5 CC/.. "),
        ("1", "07\n" + "\n".join(BEST), "'07 CC/W. "),
        ("1", "", "nothing"),
        ("b.in", "Impossible", "'Impossible'"),
        ("b.in", "impossible\n-1", "'impossible -1'"),
        ("icpc.in", RIGHT + "Case 4: 0", "'impossible Case 4: 0'"),
        ("icpc.in", "debug\n" + RIGHT, "'debug Case 1: 0"),
        ("icpc.in", RIGHT.replace("1:", "01:"), "'Case 01: 0"),
        ("icpc.in", RIGHT.replace("1: 0", "1:0"), "'Case 1:0"),
        ("icpc.in", RIGHT.replace("Case 2", "case 2"), "'0 case 2: 1'"),
        ("icpc.in", "Case 2: 1\nCase 1: 0\nCase 3: impossible", "'Case 2: 1"),
        ("icpc.in", "0\n1\nimpossible", "'0 1 impossible'"),
        ("one.in", "1", "'1' where it expects 'Case 1:'"),
    ],
    ids=lambda value: ascii(value[-12:]),
)
def test_what_a_judge_would_reject_is_wrong(check, tmp_path, chip, output, seen):
    (tmp_path / "one.in").write_text("1 1 1\n.\n0 0 0\n")
    status, said = check(chip, output)
    assert status == 1
    assert f"wrong: a judge would see {seen}" in said


def test_the_library_has_the_judges_objection_too():
    verdict = chipfit.check(CHIP, "debug\n7")
    assert (verdict.correct, verdict.objection[:27]) == (False, "a judge would see 'debug 7'")


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_white_space_and_a_files_encoding_are_forgiven(check, encoding):
    assert check("1", "\r\n 7\t\r\n\r\n".encode(encoding))[0] == 0
    assert check("icpc.in", RIGHT.replace("\n", " ").replace(" ", "\r\n").encode(encoding))[0] == 0


def test_the_status_is_a_judges_on_any_words(check):
    rng, statuses = Random(0), set()
    for _ in range(300):
        chip, right = rng.choice([("1", "7"), ("b.in", "impossible"), ("icpc.in", RIGHT)])
        at = rng.randint(0, len(right))
        piece = rng.choice(
            ["", " ", "\n", "0", "7", "-", ":", ".", " .....", "\0", "Case ", " 1: "]
        )
        output = right[:at] + piece + right[at + rng.randint(0, 1) :]
        statuses.add(status := check(chip, output)[0])
        assert status == (0 if output.encode().split() == right.encode().split() else 1), output
    assert statuses == {0, 1}


def test_one_case_is_judged_alone_or_among_others(check):
    for output in "1", "Case 2: 1", RIGHT:
        assert check("icpc.in", output, "--case=2") == (0, "correct: the answer is 1\n")
    for output in "Case 1: 1", "debug Case 2: 1", RIGHT + "Case 2: 0":
        assert check("icpc.in", output, "--case=2")[0] == 1


def test_a_layout_must_be_optimal_unless_only_legality_is_asked(check, monkeypatch, tmp_path):
    (tmp_path / "open.in").write_text("2 .. .. 1 1 1 2 1 1 1 1")
    assert check("open.in", "W. ..", "--layout") == (1, "legal: adds 1, 3 short of the optimum 4\n")
    monkeypatch.setattr("chipfit.library.check.solve", pytest.fail)
    assert check("open.in", "W. ..", "--legal-only") == (0, "legal: adds 1\n")
    assert check("open.in", ".W ..", "--legal-only")[0] == 1
    assert check("1", "7", "--legal-only")[0] == 2
    assert "case 1: expected a layout" in check("icpc.in", RIGHT, "--legal-only")[1]
    assert chipfit.check(CHIP, BEST, legal_only=True).correct is None


def test_any_bytes_get_a_verdict(check):
    rng = Random(0)
    for _ in range(200):
        start = rng.choice([b"", b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff", b"7\n", b"Case 1: "])
        output = start + b"\xd8" + rng.randbytes(rng.randrange(12))
        assert check(rng.choice(["1", "icpc.in"]), output)[0] == 1, output


def test_an_output_past_the_limit_is_wrong_and_says_so(check):
    too_long = "wrong: the output is longer than the limit of 8 MiB"
    assert check("icpc.in", "1".ljust(9 << 20), "--case=2") == (1, too_long + "\n")
    assert str(chipfit.check(CHIP, "\u20ac" * (3 << 20))) == too_long  # of three bytes each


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
    monkeypatch.setattr("chipfit.library.solve.SolverRun.tick", interrupt)
    status, said = check("endless.in", "5000")
    assert (status, said[:14]) == (130, "too high: 5000")
