"""Proofs that were tampered with, made up, or are too large. Honest ones are in test_exactness."""

import re
from functools import cache, partial
from math import inf
from random import Random

import pytest
from agreement import verify_steps
from chips import IMPOSSIBLE, ROOT, SAMPLE, STARVED, coverage, cycles, many, small_chip
from hypothesis import given, settings
from hypothesis import strategies as st
from portfolios import alone
from reference import brute_force, is_legal, outside_solver

import chipfit
from chipfit import ChipError, ProofError
from chipfit.verifying import limits

HEAD = "chipfit proof 1\n"
# Row 1 fills two of three columns, which supply all three rows: the answer is 5.
TRIANGLE = cycles(1, 3, [0, 1], 0.4)
ONE_COLUMN = "f1: sum c2 c3 c4 <= 1 by c2 c3 c4 -r1"
truth = cache(brute_force)


verified = partial(verify_steps, version=1)


@pytest.fixture(scope="module")
def honest():
    """Return chips that brute force can solve, with proofs that use every kind of step."""
    rng = Random(0)
    lists = [[rng.sample(range(1, 7), 2) for _ in range(6)] for _ in range(200)]
    texts = [coverage(buses, rng.uniform(0.2, 0.45)) for buses in lists]
    texts += [cycles(2, 3, [0, 1], share / 100) for share in range(33, 45)]
    texts += [cycles(1, 7, [0, 1, 3], share / 100) for share in range(26, 32)]
    texts += STARVED
    proofs = [(text, chipfit.prove(chipfit.parse(text))) for text in map(small_chip, range(40))]
    with pytest.MonkeyPatch.context() as patch:
        for step, name, rounds in [
            (r"supply .* fed", "tables", 8),
            (r"search K", "sweep", 8),
            (r"f\d+: sum .* / \d", "counts", 8),
            (r"assume c", "counts", 0),
            (r"assume c", "slots", 0),
            (r"close r", "slots", 0),
            (r"f\d+: assume", "cuts", 0),
        ]:
            alone(patch, name)
            patch.setattr("chipfit.solver.lp.counts.branch_and_cut.MAX_CUT_ROUNDS", rounds)
            patch.setattr("chipfit.solver.lp.cuts.separation.MIN_CUT_EFFICACY", inf)
            found = [(text, chipfit.prove(chipfit.parse(text))) for text in texts]
            chosen = [(text, proof) for text, proof in found if re.search(step, proof)]
            assert chosen, step
            proofs += chosen[-20:]
    stored = [(ROOT / f"tests/proofs-1/triangles.{end}").read_text() for end in ("in", "proof")]
    proofs += [tuple(stored)] * 10  # version 1's `given` is no longer written
    return proofs


def assert_true_if_accepted(text, proof):
    try:
        result = chipfit.verify(chipfit.parse(text), proof)
    except ChipError:
        return False
    if result.status != "stopped":
        assert str(result) == truth(text)
    elif truth(text) != "impossible":
        assert result.upper_bound >= int(truth(text))
    assert result.layout is None or is_legal(text, result.layout)
    return True


def change_a_number(lines, rng):
    """Change a weight, a limit, a branch, a pick, a name or the claim."""
    text = "\n".join(lines)
    if numbers := list(re.finditer(r"\d+", text)):
        match = rng.choice(numbers)
        number = int(match[0]) + rng.choice([-2, -1, 1, int(match[0])])
        lines[:] = f"{text[: match.start()]}{number}{text[match.end() :]}".split("\n")


def change_a_word(lines, rng):
    index = rng.randrange(len(lines))
    words = lines[index].split() or [""]
    place = rng.randrange(len(words))
    word = words[place]
    words[place] = rng.choice(["", f"-{word}", ".", "=", word.replace(".", "W", 1), word[::-1]])
    lines[index] = " ".join(words)


def change_the_order(lines, rng):
    line = lines.pop(rng.randrange(len(lines)))
    for _ in range(rng.choice([0, 1, 1, 2]) if lines else 1):
        lines.insert(rng.randrange(len(lines) + 1), line)


def cut_off_the_end(lines, rng):
    text = "\n".join(lines)
    lines[:] = text[: rng.randrange(len(text) + 1)].split("\n")


def claim_less(lines, rng):
    """Lower the bound in every step that states it, as a forger would."""
    text = "\n".join(line for line in lines if not line.startswith("layout"))
    if bounds := re.findall(r"K <= (\d+)", text):
        last = int(bounds[-1])
        text = re.sub(rf"K <= {last}\b", f"K <= {last - 1}", text)
        text = re.sub(rf"K >= {last + 1}\b", f"K >= {last}", text)
    lines[:] = re.sub(r"answer (\d+)", lambda m: f"answer at most {int(m[1]) - 1}", text).split(
        "\n"
    )


TAMPERINGS = [change_a_number, change_a_word, change_the_order, cut_off_the_end, claim_less]


@settings(max_examples=many(400, 2000))
@given(seed=st.integers(), tamperings=st.lists(st.sampled_from(TAMPERINGS), min_size=1, max_size=3))
def test_a_tampered_proof_is_refused_or_true(honest, seed, tamperings):
    rng = Random(seed)
    text, proof = rng.choice(honest)
    header, *lines = proof.splitlines()
    for tamper in tamperings:
        tamper(lines, rng)
    assert_true_if_accepted(text, "\n".join([header, *lines]))


@settings(max_examples=many(200, 800))
@given(seed=st.integers())
def test_a_proof_for_a_tampered_chip_is_refused_or_true(honest, seed):
    rng = Random(seed)
    text, proof = rng.choice(honest)
    size, *lines = text.splitlines()
    size = int(size)
    row, column = rng.randrange(size), rng.randrange(size)
    if seed % 3 == 0:
        lines[row] = lines[row][:column] + rng.choice("./C") + lines[row][column + 1 :]
    elif seed % 3 == 1:
        bus = sorted(set(lines[size + row].split()[1:]) ^ {str(column + 1)})
        lines[size + row] = " ".join([str(len(bus)), *bus])
    else:
        side = rng.choice([-2, -1])
        shares = lines[side].split()
        shares[rng.choice([0, column])] = f"{rng.random():.3f}"
        lines[side] = " ".join(shares)
    assert_true_if_accepted("\n".join([str(size), *lines]), proof)


def test_a_proof_for_a_chip_with_another_answer_fails_at_a_step(honest):
    for text, proof in honest[::4]:
        assert assert_true_if_accepted(text, proof)
        for other in (other for other, _ in honest[::5] if truth(other) != truth(text)):
            with pytest.raises(ProofError, match=r"line \d+"):
                chipfit.verify(chipfit.parse(other), proof)


@pytest.mark.parametrize("name", ["blocks", "branches", "impossible"])
def test_stored_proofs_of_version_1_still_hold(name):
    text, proof = ((ROOT / f"tests/proofs-1/{name}.{end}").read_text() for end in ("in", "proof"))
    assert str(chipfit.verify(chipfit.parse(text), proof)) == outside_solver(text)


def test_harmless_changes_are_accepted():
    proof = chipfit.prove(chip := chipfit.parse(SAMPLE))
    spaced = proof.replace("heat", "\n# a remark\n  heat ").replace("\n", "\r\n")
    for changed in (
        spaced,
        spaced.encode("utf-8-sig"),
        spaced.encode("utf-16"),
        spaced.replace("\r\n", "\r"),
    ):
        assert chipfit.verify(chip, changed).added == 7


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ("sum K <= 5 by rows", "shows only at most 6"),
        ("heat; sum K <= 4 by rows", "shows only at most 5"),  # heat rounds down, and no further
        ("sum K <= 5 by rows / 2", "shows only at most 6"),
        ("sum -r2 <= -1 by -bus2", "weight is negative"),
        ("sum K <= 0 by bus1", "bus1 is no rule"),
        ("sum c2 <= 0 by c2", "shows only at most 1"),  # the slots count
        ("sum r9 <= 0 by rows", "the chip has no count r9"),
        ("sum r2 r3 <= 2 by 0*rows", "must bound one count"),
        ("sum 2*r2 <= 2 by 0*rows", "must bound one count"),
        (ONE_COLUMN, "shows only at most 3"),  # a cut from caps that do not hold yet
        ("refuted", "no assumption"),
        ("assume K >= 6; refuted", "no assumption has led"),
        ("assume K >= 7; answer impossible", "still open"),
        ("assume K >= 7; refuted; answer impossible", "no contradiction"),
        ("assume K >= 7; refuted; answer at most 5", "only at most 6"),
        # A fact, and then a bound, used outside the branch that they were shown in.
        ("assume c2 >= 2; f1: sum -c2 <= -2 by 0*rows; refuted; sum K <= 0 by f1", "f1 is no"),
        ("assume c2 >= 2; refuted; sum -c2 <= -1 by 0*rows", "shows only at most 0"),
        ("layout /WWW W/// W/// W///", "overheats r1"),
        ("layout /W.. W/// W/// W///", "breaks r3's bus"),
        ("layout W... W/// W/// W///", "not this chip's grid"),
        ("layout /... ./// .///", "not this chip's grid"),
        ("answer 6", "no layout that adds 6"),
        ("layout /W.. W/// ./// W///; answer 3", "only at most 6"),
        ("answer at most 6; heat", "must be the last step"),
        ("heat", "ends before its answer"),
    ],
)
def test_a_false_step_is_named(steps, cause):
    with pytest.raises(ProofError, match=cause) as caught:
        verified(TRIANGLE, steps)
    assert caught.value.line == steps.count(";") + 2 - steps.endswith("; heat")


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("r2 r3 r4 <= 2 given f1 by .", None),
        ("r2 r3 r4 <= 2 given f1 by 0 . 1 . .", None),
        ("r2 r3 r4 <= 2 given f1 by /1 ! . ! .", None),
        ("r2 r3 r4 -2*c2 -2*c3 -2*c4 <= 0 given f1 by .", None),
        ("r2 r3 r4 <= 1 given f1 by .", "shows only at most 2"),
        ("r2 r3 r4 <= 1 given f1 by 0 . 0 . 0 . .", "shows only at most 2"),
        ("r2 r3 r4 <= 1 given f1 by /1 . .", "shows only at most 2"),
        ("r2 r3 r4 <= 0 given f1 by =", "no such table"),
        ("r2 r3 r4 <= 2 given f1 by 0 .", "ends early"),
        ("r2 r3 r4 <= 2 given f1 by 3 . .", "pick that is not there"),
        ("r2 r3 r4 <= 2 given f1 by 0 0 . . .", "pick that is not there"),
        ("r2 r3 r4 <= 2 given f7 by .", "f7 is no fact"),
        ("r2 r3 r4 <= 2 given f2 by .", "no sum of columns"),
        ("r1 <= 0 given f1 by .", "no row that has a bus"),
        ("r1 r2 r3 r4 <= 2 given f1 by .", "wrong coefficients"),
        ("r2 5*r3 <= 2 given f1 by .", "wrong coefficients"),
        ("-r2 <= 0 given f1 by .", "wrong coefficients"),
        ("r2 r3 r4 -2*c2 <= 0 given f1 by .", "wrong coefficients"),
        ("r2 c2 c3 c4 <= 2 given f1 by .", "wrong coefficients"),
    ],
)
def test_the_supply_rule(step, cause):
    chip = cycles(1, 3, [0, 1], 0.3)  # heat allows one column at once
    steps = f"heat; {ONE_COLUMN}; f2: sum -c2 <= 0 by 0*rows; f3: supply {step}; answer at most 6"
    if cause:
        with pytest.raises(ProofError, match=f"line 5: supply: .*{cause}"):
            verified(chip, steps)
    else:
        assert verified(chip, steps).upper_bound == 6


def test_a_table_is_not_recalled_for_a_larger_budget():
    steps = (
        f"heat; {ONE_COLUMN}; f2: supply r2 r3 r4 <= 2 given f1 by ! .;"
        " f3: sum c2 c3 c4 <= 2 by f1; f4: supply r2 r3 r4 <= 2 given f3 by ="
    )
    with pytest.raises(ProofError, match=r"line 6: .*no such table"):
        verified(cycles(1, 3, [0, 1], 0.3), steps)


def test_an_impossible_chip_has_a_proof():
    chip = chipfit.parse(IMPOSSIBLE)
    assert chipfit.verify(chip, chipfit.prove(chip)).status == "impossible"


@pytest.mark.parametrize(
    ("proof", "cause"),
    [
        ("", "line 1: expected 'chipfit proof 1'"),
        ("chipfit proof 5\n", "line 1: expected 'chipfit proof 1', 2, 3 or 4"),
        (bytes(range(256)), "binary data|expected 'chipfit proof 1'"),
        (HEAD + "import os\n", "line 2: expected a step"),
        (HEAD + "sum K <= 1 by rows / 0\n", "line 2: expected a step"),
        (HEAD + "sum K <= 1 by rows*9**9\n", "line 2: sum: expected a new term"),
        (HEAD + "sum K <= 1 by rows rows\n", "line 2: sum: expected a new term"),
        (HEAD + "answer \u0667\n", "line 2: expected a step"),
        (HEAD + "answer " + "9" * 5000, "line 2: .* at most 40 digits"),
        (HEAD + "assume K >= 0\n" * 801, "line 802: .* at most 800 levels"),
        (
            HEAD + "f1: sum c2 <= 1 by c2\nf2: supply r2 <= 1 given f1 by" + " !" * 9000,
            "800 levels",
        ),
        (HEAD + "\n" * limits.MAX_LINES, "at most 1,000,000 lines"),
        (HEAD.ljust(limits.MAX_PROOF_BYTES + 1), "bytes, found more"),
    ],
    ids=lambda value: ascii(value[16:40]),
)
def test_what_is_no_proof_is_refused(proof, cause):
    with pytest.raises(ChipError, match=cause) as caught:
        chipfit.verify(chipfit.parse(TRIANGLE), proof)
    assert not isinstance(caught.value, ProofError)


def test_endless_work_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORK", 10_000)
    with pytest.raises(ChipError, match="at most 10,000 operations"):
        verified(TRIANGLE, "heat; " * 1000)
