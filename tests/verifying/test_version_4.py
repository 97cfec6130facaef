"""What version 4 of the proof format adds: slots as terms, and assumptions with a label."""

import re
from functools import partial
from random import Random

import pytest
from agreement import verify_steps
from chips import ROOT, STARVED, chip_text, cycles, many, small_chip
from reference import counts_of, legal_layouts, outside_solver

import chipfit
from chipfit import ChipError, ProofError
from chipfit.verifying.sums import sum_rule
from chipfit.verifying.verifier import Verifier

# Row 1 fills two of the columns 2 to 4, which supply the other three rows: the answer is 5.
TRIANGLE = cycles(1, 3, [0, 1], 0.4)
SQUARE = chip_text(["..", "C/"], [[], []], [1, 1], [1, 1])


verified = partial(verify_steps, version=4)


def values_in(layout):
    """Return the value of every count and slot of a layout, by its name in a proof."""
    values = counts_of(layout)
    for i, row in enumerate(layout, 1):
        values |= {f"r{i}c{j}": int(slot == "W") for j, slot in enumerate(row, 1)}
    return values


def test_a_sum_with_slots_bounds_its_terms_in_every_legal_layout():
    rng = Random(0)
    tight = 0
    for text in map(small_chip, range(many(40, 200))):
        layouts = list(map(values_in, legal_layouts(text)))
        verifier = Verifier(chip := chipfit.parse(text))
        verifier.version = 4
        known = verifier.known
        slots = [
            f"r{i}c{j}"
            for i, row in enumerate(chip.grid, 1)
            for j, slot in enumerate(row, 1)
            if slot == "."
        ]
        if not (layouts and slots):
            continue
        for label in range(12):
            names = [rng.choice(slots), *rng.sample([*known.low, *slots], 2)]
            terms = verifier.read_terms(
                " ".join(f"{rng.randint(-2, 2)}*{n}" for n in dict.fromkeys(names))
            )
            weights = {line: rng.randint(-2, 2) for line in rng.sample(list(known.shares), 2)}
            weights[rng.choice(list(known.facts))] = rng.randint(0, 2)
            bound = sum_rule(known, verifier.meter, terms, weights, rng.randint(1, 3))
            greatest = max(sum(a * values[n] for n, a in terms.items()) for values in layouts)
            assert bound >= greatest, (text, terms, weights)
            tight += bound == greatest
            known.facts[f"f{label}"] = terms, bound
    assert tight > 10


def test_slots_are_tied_to_their_lines():
    steps = "f1: sum r1 -r1c1 <= 1 by r1; f2: sum r1c1 -c1 <= -1 by -c1; answer at most 2"
    assert verified(SQUARE, steps).upper_bound == 2
    for wrong in steps.replace("<= 1", "<= 0"), steps.replace("<= -1", "<= -2"):
        with pytest.raises(ProofError, match="shows only"):
            verified(SQUARE, wrong)


@pytest.mark.parametrize(
    ("claim", "complaint"),
    [
        ("r2c1", "r2c1 is no open slot"),
        ("r2c2", "r2c2 is no open slot"),
        ("r3c1", "no count r3c1"),
        ("r01c1", "no count r01c1"),
        ("c1r1", "no count c1r1"),
        ("r1c1c1", "no count r1c1c1"),
    ],
)
def test_only_an_open_slot_has_a_name(claim, complaint):
    with pytest.raises(ProofError, match=complaint):
        verified(SQUARE, f"f1: sum {claim} <= 1 by 0*rows; answer at most 2")


@pytest.mark.parametrize(
    ("steps", "complaint"),
    [
        ("sum r1c1 <= 1 by 0*rows", "must bound one count"),
        ("assume r1c1 >= 1", "no count r1c1"),
    ],
)
def test_a_slot_has_no_range(steps, complaint):
    with pytest.raises(ProofError, match=complaint):
        verified(SQUARE, f"f1: sum r1c1 <= 1 by 0*rows; {steps}; answer at most 2")


def test_no_slot_is_closed_after_one_was_named():
    text = STARVED[0]
    header, *steps = chipfit.prove(chip := chipfit.parse(text)).splitlines()
    assert any(step.startswith("close") for step in steps), header
    row, column = divmod("".join(chip.grid).index("."), chip.size)
    naming = f"f999: sum r{row + 1}c{column + 1} <= 1 by 0*rows"
    with pytest.raises(ProofError, match="once a claim has named one"):
        verified(text, "; ".join([naming, *steps]))


def test_earlier_versions_have_neither():
    with pytest.raises(ProofError, match="no count r1c1"):
        verified(SQUARE, "f1: sum r1c1 <= 1 by 0*rows; answer at most 2", version=3)
    with pytest.raises(ChipError, match="found 'assume' after 'f1:'"):
        verified(SQUARE, "f1: assume r1 r2 >= 9; answer at most 2", version=3)


def lemma(minimum):
    """Return steps that try to refute that the three columns hold `minimum`, and then use that."""
    return (
        f"heat; f1: assume c2 c3 c4 >= {minimum}; sum K <= -1 by 17*f1 17*c2 17*c3 17*c4 -17*r1; "
        f"refuted; f2: sum c2 c3 c4 <= {minimum - 1} by f1"
    )


def test_a_refuted_assumption_becomes_the_opposite_fact():
    assert verified(TRIANGLE, lemma(3) + "; answer at most 6").upper_bound == 6
    with pytest.raises(ProofError, match="shows only"):
        verified(TRIANGLE, lemma(2) + "; answer at most 6")
    with pytest.raises(ProofError, match="shows only at most 2"):
        verified(TRIANGLE, lemma(3).replace("<= 2 by f1", "<= 1 by f1") + "; answer at most 6")


@pytest.mark.parametrize(
    ("steps", "complaint"),
    [
        ("f1: assume c2 c3 >= 1; refuted", "no assumption has led to a contradiction"),
        ("f1: assume -K >= 0; sum K <= 0 by f1; answer at most 0", "still open"),
        (
            "f1: assume -K >= 1; f2: sum K <= -1 by f1; sum K <= -1 by f2; refuted; "
            "sum K <= -1 by f2",
            "f2 is no rule or fact",
        ),
        (
            "f1: assume -K >= 1; sum K <= -1 by f1; refuted; sum K <= -1 by f1",
            "shows only",
        ),
    ],
)
def test_an_assumption_does_not_outlast_its_refutation(steps, complaint):
    with pytest.raises(ProofError, match=complaint):
        verified(TRIANGLE, steps if "answer" in steps else steps + "; answer impossible")


@pytest.mark.parametrize(("name", "step"), [("lagrangian", r"f\d+: assume"), ("slots", r"r\d+c\d")])
def test_the_stored_proofs_open(name, step):
    text, proof = ((ROOT / f"tests/proofs-4/{name}.{end}").read_text() for end in ("in", "proof"))
    assert re.search(step, proof)
    assert str(chipfit.verify(chipfit.parse(text), proof)) == outside_solver(text)
