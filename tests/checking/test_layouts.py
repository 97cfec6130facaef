"""A layout is judged when it is asked for, and is a wrong output otherwise."""

import json

import pytest
from chips import ENDLESS, IMPOSSIBLE, SAMPLE

import chipfit

CHIP = chipfit.parse(SAMPLE)
ROWS = ["CC/W.", "W/W//", "W.C.C", "/.CWW", "/W/C/"]
GRID = "\n".join(ROWS)
OPTIMAL = "legal: adds 7, which is optimal\n"
RESULT = {
    "file": "moved.in",
    "case": None,
    "status": "optimal",
    "added": 7,
    "upper_bound": 7,
    "layout": ROWS,
}


@pytest.mark.parametrize("options", [["--layout"], ["--json"], ["--layout", "--json"]])
def test_what_solve_prints_for_one_file_is_judged_as_a_layout(run, check, files, options):
    for name, verdicts in zip(files, [1, 1, 3], strict=True):
        printed = run(*options, name).stdout
        status, said = check(name, printed, "--layout")
        assert (status, said.count("\n")) == (0, verdicts)
    assert check("icpc.in", printed, "--layout", "--case=2")[1].startswith("legal: adds 1")
    assert check("icpc.in", printed, "--layout", "--case=3")[1].startswith("correct")
    assert run("draw", "icpc.in", "-", "--case=2", stdin=printed).stdout.startswith("1 added")


@pytest.mark.parametrize(
    ("chip", "output"),
    [
        ("1", GRID),
        ("1", "7\n" + GRID),
        ("1", "7\n....."),
        ("1", "7\n" + "\n".join(map(" ".join, ROWS))),
        ("1", "stopped, not proven: best so far 7, upper bound 8\n" + GRID),
        ("1", json.dumps(RESULT)),
        ("icpc.in", "Case 1: 0\nCase 2: 1\n/W\nC/\nCase 3: impossible"),
    ],
    ids=range(7),
)
def test_a_layout_is_a_wrong_output_that_names_the_option(check, chip, output):
    status, said = check(chip, output)
    assert (status, "add --layout" in said) == (1, True)


@pytest.mark.parametrize("output", ["8", "Answer: 7", "7\n...", "7\nCase closed.", ""])
def test_other_wrong_outputs_do_not_name_it(check, output):
    status, said = check("1", output)
    assert (status, "--layout" in said) == (1, False)


def test_one_case_is_a_layout_only_when_asked(check):
    for layout in "/W\nC/", "1\n/W\nC/", "Case 2: 1\n/W\nC/":
        assert check("icpc.in", layout, "--case=2")[0] == 1
        assert check("icpc.in", layout, "--case=2", "--layout")[0] == 0


def test_an_only_case_needs_no_label_as_a_layout(check, tmp_path):
    (tmp_path / "one.in").write_text("1 1 1\n.\n0 0 0\n")
    assert [check("one.in", text, "--layout")[0] for text in ("W", "Case 1: 1\nW")] == [0, 0]


@pytest.mark.parametrize("text", [GRID, GRID.encode(), "7\n" + GRID], ids=range(3))
def test_the_library_takes_text_as_a_layout_only_when_asked(text):
    verdict = chipfit.check(CHIP, text)
    assert (verdict.correct, "as_layout=True" in verdict.objection) == (False, True)
    assert chipfit.check(CHIP, text, as_layout=True).correct is True
    assert chipfit.check(CHIP, text, legal_only=True)
    assert chipfit.to_svg(CHIP, text) == chipfit.to_svg(CHIP, ROWS)


def test_legal_only_is_true_for_a_legal_layout_and_leaves_the_optimum_open():
    chip = chipfit.Chip(["..", ".."], [None] * 2, [1] * 2, [1] * 2)
    legal = chipfit.check(chip, ["W.", ".."], legal_only=True)
    assert (bool(legal), legal.legal, legal.correct) == (True, True, None)
    for faulty in ["W/", ".."], "2\nW.\n..", "no grid":
        verdict = chipfit.check(chip, faulty, legal_only=True)
        assert (bool(verdict), verdict.legal, verdict.correct) == (False, False, False)


def test_a_right_number_is_no_layout(check):
    assert check("1", "7", "--layout") == (
        2,
        "chipfit: out: expected a layout, found only an answer\n",
    )
    for given in 7, "7", ["7"]:
        with pytest.raises(chipfit.ChipError, match="only an answer"):
            chipfit.check(CHIP, given, as_layout=True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_a_saved_layout_may_have_any_unicode_encoding(check, encoding):
    for text in "7\r\n" + "\r\n".join(ROWS), json.dumps(RESULT) + "\r\n":
        assert check("1", text.encode(encoding), "--layout") == (0, OPTIMAL)


@pytest.mark.parametrize("option", ["--layout", "--json"])
def test_a_stopped_run_is_judged_if_it_has_a_layout(run, check, tmp_path, option):
    (tmp_path / "endless.in").write_text(ENDLESS)
    printed = run(option, "--time-limit=0", "endless.in").stdout
    assert check("endless.in", printed, "--layout", "--time-limit=0")[0] == 3
    assert check("endless.in", printed, "--legal-only")[0] == 0
    printed = run(option, "--time-limit=0", stdin=IMPOSSIBLE).stdout
    status, said = check("b.in", printed, "--layout")
    assert (status, "stopped before it had one" in said) == (2, True)


def test_the_answers_for_several_files_are_not_searched(run, check, files):
    assert [check(name, run(*files).stdout)[0] for name in files] == [1, 1, 1]
    for option, status in ("--layout", 1), ("--json", 2):
        printed = run(option, "1", "b.in").stdout
        found, said = check("1", printed, "--layout")
        assert (found, "for one file" in said) == (status, True)
        drawn = run("draw", "1", "-", stdin=printed)
        assert (drawn.returncode, "for one file" in drawn.stderr) == (2, True)


@pytest.mark.parametrize(
    ("change", "status", "message"),
    [
        ({"added": 8}, 1, "the answer line says 8, but the layout adds 7"),
        ({"status": "impossible", "added": None, "layout": None}, 1, "a legal layout adds 7"),
        ({"layout": ["WWWW"] * 4}, 2, "line 2: expected 5 slots in row 1"),
        ({"layout": ["CC", "/W.", *ROWS[1:]]}, 2, 'line 2: expected "layout"'),
        ({"layout": [1] * 5}, 2, 'line 2: expected "layout"'),
        ({"layout": None}, 2, 'line 2: expected "layout"'),
        ({"added": "7"}, 2, 'line 2: expected "added"'),
        ({"status": "impossible"}, 2, 'line 2: expected "added"'),
        ({"status": []}, 2, 'line 2: expected "status"'),
        ({"case": "1"}, 2, 'line 2: expected "case"'),
    ],
)
def test_changed_json_is_not_trusted(check, change, status, message):
    found, said = check("1", "\n" + json.dumps(RESULT | change), "--layout")
    assert (found, message in said) == (status, True), said


@pytest.mark.parametrize("text", ["{}", json.dumps(RESULT)[:-9], '{"a":' * 100_000], ids=range(3))
def test_other_json_is_told_what_is_expected(check, text):
    status, said = check("1", text, "--layout")
    assert (status, "line 1: expected one whole result on each line" in said) == (2, True)


def test_the_largest_chip_fits_a_line_of_json_and_a_far_longer_line_is_refused(run, check):
    chip = chipfit.Chip(["." * 500] * 500, [None] * 500, [1] * 500, [1] * 500)
    printed = run("--json", stdin=chipfit.to_text(chip)).stdout
    assert chipfit.check(chip, printed, legal_only=True).added == 250_000
    status, said = check("1", json.dumps(RESULT | {"statistics": [[]] * 600_000}), "--layout")
    assert (status, "line 1: expected at most 2 MiB" in said) == (2, True)
