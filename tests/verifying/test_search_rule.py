"""The rules of format version 2: false proofs against them, and when they are written."""

from functools import partial
from random import Random

import pytest
from agreement import verify_steps
from chips import BITSLICED, ROOT, SAMPLE, cycles, deep_mixture, many, small_chip
from reference import brute_force, outside_solver

import chipfit
from chipfit import ChipError, ProofError
from chipfit.proving.picks import write_bitsliced_search
from chipfit.proving.script import Script

# Heat lets row 1 fill one of three columns, each of which supplies two rows: the total is 3.
TRIANGLE = cycles(1, 3, [0, 1], 0.34)
ROWS, COLUMNS = "r2 r3 r4", "c2 c3 c4"


verified = partial(verify_steps, version=2)


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (f"search K <= 3 for {ROWS} fed r1 into {COLUMNS}", None),
        (f"search K <= 3 for {ROWS} fed r1 into {COLUMNS}, r1 r2, c1", None),
        (f"search K <= 2 for {ROWS} fed r1 into {COLUMNS}", "some picks keep every budget"),
        (f"search K <= 2 for {ROWS} fed r1 into {COLUMNS}, r2, r3, c1, c2", "some picks"),
        (f"search K <= 3 for {ROWS} fed r2 into {COLUMNS}", "some picks"),  # r1 then fills all
        (f"search K <= 3 for {ROWS} fed r1 into c2 c3", "some picks"),  # c4 then counts as full
        (f"search K <= 3 for r2 r3 fed r1 into {COLUMNS}", "some picks"),  # and so does r4
        (f"search K <= 3 for r1 {ROWS} fed r1 into {COLUMNS}", "has no bus"),
        (f"search K <= 3 for {ROWS} fed r9 into {COLUMNS}", "only rows can feed"),
        (f"search K <= 3 for {ROWS} fed r1 into {COLUMNS} r1", "only columns"),
        (f"search K <= 3 for {ROWS} fed r1 into {COLUMNS}, r1 c1", "all rows or all columns"),
        (f"f1: supply {ROWS} <= 2 fed r1 into {COLUMNS} by .; sum K <= 3 by rows f1", None),
        (f"f1: supply {ROWS} <= 1 fed r1 into {COLUMNS} by .", "only at most 2"),
        (f"f1: supply {ROWS} <= 2 fed r2 into {COLUMNS} by .", "only at most 3"),
        (f"f1: supply {ROWS} -c2 -c3 -c4 <= 2 fed r1 into {COLUMNS} by .", "wrong coefficients"),
    ],
)
def test_steps(step, cause):
    steps = f"heat; sum K <= 5 by rows; heat; {step}; answer at most 3"
    if cause:
        with pytest.raises(ProofError, match=f"line 5: .*{cause}"):
            verified(TRIANGLE, steps)
    else:
        assert verified(TRIANGLE, steps).upper_bound == 3
        with pytest.raises(ChipError, match="line 5: expected a step"):
            verified(TRIANGLE, steps, version=1)


def test_a_search_for_one_less_than_the_optimum_fails(bitsliced_trees):
    """The false step gets the honest proof's caps, and the solver's own budgets and goals."""
    tried = 0
    for text in map(deep_mixture, range(many(30, 300))):
        bitsliced_trees.clear()
        proof = chipfit.prove(chip := chipfit.parse(text))
        if bitsliced_trees and (added := chipfit.verify(chip, proof).added):
            tried += 1
            script = Script(chip.size, iter([]))
            write_bitsliced_search(
                script, bitsliced_trees[-1].multicover, added + text.count("C") - 1
            )
            steps = [*proof.splitlines()[1:-1], "heat", *script.steps]
            with pytest.raises(ProofError, match="search: some picks"):
                verified(text, "; ".join(steps), version=3)
    assert tried > 15


def test_no_choice_of_names_proves_too_little():
    exact = 0
    for seed in range(many(150, 1500)):
        rng, text = Random(seed), small_chip(seed)
        chip, answer = chipfit.parse(text), brute_force(text)
        lines = range(1, chip.size + 1)
        listing = [row for row in lines if chip.buses[row - 1] is not None]
        if answer == "impossible" or not listing:
            continue

        def some(side, choices=lines, rng=rng):
            chosen = rng.sample(choices, rng.choice([len(choices), rng.randint(1, len(choices))]))
            return " ".join(f"{side}{number}" for number in chosen)

        total = int(answer) + text.count("C")
        names = (
            f"for {some('r', listing)} fed {some('r')} into {some('c')}, {some('r')}, {some('c')}"
        )
        with pytest.raises(ProofError, match="some picks"):
            verified(text, f"heat; search K <= {total - 1} {names}; answer at most 99")
        try:
            verified(text, f"heat; search K <= {total} {names}; answer at most 99")
            exact += 1
        except ProofError:
            pass
    assert exact > 30


def test_every_proof_is_of_todays_version():
    for text in SAMPLE, (ROOT / "examples/triangles.in").read_text(), BITSLICED:
        proof = chipfit.prove(chip := chipfit.parse(text))
        assert str(chipfit.verify(chip, proof)) == outside_solver(text)
        assert proof.startswith("chipfit proof 3\n")
        assert " given " not in proof


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/proofs-2/*.in")), ids=lambda p: p.stem)
def test_stored_proofs_of_version_2_still_hold(path):
    result = chipfit.verify(chipfit.read(path), path.with_suffix(".proof").read_text())
    assert str(result) == outside_solver(path.read_text())
