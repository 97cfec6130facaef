"""Presolve in the solver, and the `close` step that stands for it in a proof."""

from collections import Counter
from contextlib import suppress
from functools import partial
from itertools import product
from random import Random

import pytest
from agreement import READINGS, agreed_answers, verify_steps
from chips import ROOT, STARVED, chip_text, many, triangle
from reference import brute_force, counts_of, legal_layouts, outside_solver

import chipfit
from chipfit import ChipError, ProofError
from chipfit.solver.presolve import Presolve
from chipfit.solver.rules import Rules
from chipfit.verifying.sums import sum_rule
from chipfit.verifying.verifier import Verifier

# Row 1 lists only column 1, which no other row can fill. So its slot in column 2 stays empty.
PAIR = chip_text(["..", "/."], [[0], [1]], [1, 1], [1, 1])


def sparse_chip(seed):
    rng = Random(seed)
    grid = ["".join(rng.choices("./C", [5, 6, 1], k=4)) for _ in range(4)]
    buses = [rng.sample(range(4), rng.choice([0, 1, 1, 1, 2])) for _ in range(4)]
    return chip_text(grid, buses, *(rng.choices([1, 0.5, 0], [8, 2, 1], k=4) for _ in "rc"))


def filled_slots(layout):
    return {(i, j) for i, j in product(range(4), repeat=2) if layout[i][j] == "W"}


def fillable(text, empty_bus):
    """Return the slots that some legal layout fills."""
    return set().union(*map(filled_slots, legal_layouts(text, empty_bus)))


def is_met(assumption, counts):
    return sum(a * counts[name] for name, a in assumption.terms.items()) >= assumption.minimum


def take_a_random_step(verifier, rng):
    """Apply a random step and return its kind. A sum claims the best bound that it can prove."""
    known = verifier.known
    kind = rng.choice(["heat", "close", "close", "close", "sum", "sum", "assume", "refuted"])
    name = rng.choice(list(known.low))
    if kind == "close":
        verifier.close(rng.choice(known.rows))
    elif kind == "assume":
        verifier.assume("", name, known.high[name] + rng.randint(0, 1))
    elif kind == "sum":
        weights = {line: rng.randint(-1, 1) for line in rng.sample(list(known.shares), 3)}
        weights |= dict.fromkeys(rng.sample(list(known.facts), rng.randint(0, 2)), 1)
        terms = {name: rng.choice([1, 1, -1])}
        bound = sum_rule(known, verifier.meter, terms, weights, 1)
        verifier.keep_claim("", terms, bound, bound)
    else:
        getattr(verifier, kind)()
    return kind


@pytest.mark.parametrize("empty_bus", READINGS)
def test_any_sequence_of_steps_keeps_every_legal_layout(empty_bus):
    rng = Random(0)
    taken = Counter()
    for text in map(sparse_chip, range(many(40, 300))):
        layouts = [(counts_of(one), filled_slots(one)) for one in legal_layouts(text, empty_bus)]
        for _ in range(4):
            verifier = Verifier(chipfit.parse(text, empty_bus=empty_bus))
            for _ in range(12):
                with suppress(ProofError):
                    taken[take_a_random_step(verifier, rng)] += 1
                known = verifier.known
                for counts, slots in layouts:
                    if all(is_met(assumption, counts) for assumption in verifier.assumptions):
                        assert all(known.low[n] <= counts[n] <= known.high[n] for n in counts)
                        assert all(f"c{j + 1}" in known.open[f"r{i + 1}"] for i, j in slots)
    assert len(taken) == 5
    assert min(taken.values()) > 20


verified = partial(verify_steps, version=3)


@pytest.mark.parametrize("empty_bus", READINGS)
def test_neither_solver_nor_verifier_closes_a_slot_that_a_legal_layout_fills(empty_bus):
    closed = 0
    refused = 0
    for text in map(sparse_chip, range(many(60, 400))):
        chip = chipfit.parse(text, empty_bus=empty_bus)
        rules = Rules(chip)
        used = fillable(text, empty_bus)
        closed += len(Presolve(rules, rules.caps(sum(rules.usable[:4]))).close_slots())
        assert all(rules.open[i] >> 4 + j & 1 for i, j in used)
        for row in {i for i, j in used if chip.buses[i] is not None and j not in chip.buses[i]}:
            refused += 1
            with pytest.raises(ProofError, match="to spare"):
                verified(text, f"heat; close r{row + 1}; answer at most 99", empty_bus)
    assert min(closed, refused) > 15


@pytest.mark.parametrize("empty_bus", READINGS)
def test_starved_feeders_agree_with_brute_force(empty_bus):
    agreed_answers(STARVED, brute_force, empty_bus)
    proofs = [chipfit.prove(chipfit.parse(text, empty_bus=empty_bus)) for text in STARVED]
    assert all(("\nclose " in proof) == proof.startswith("chipfit proof 3") for proof in proofs)
    assert any("\nclose " in proof for proof in proofs)


def test_one_starved_row_may_empty_the_whole_chip():
    emptied = chipfit.solve(chipfit.parse(triangle(40), empty_bus="zero"))
    assert (emptied.added, emptied.statistics["searches"]) == (0, [])


def test_a_closed_slot_leaves_the_sums():
    assert verified(PAIR, "close r1; sum K <= 2 by rows; answer at most 2").upper_bound == 2


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ("sum K <= 2 by rows", "shows only at most 3"),
        ("close r1; sum K <= 1 by rows", "shows only at most 2"),  # its listed slot stays open
        ("close r2", "the bus of r2 may have 1 to spare"),
        ("close r2 r1", "the bus of r2 may have 1 to spare"),
        ("close r3", "r3 is no row with a bus"),
        ("assume r1 >= 0; close r1", "under an assumption"),
    ],
)
def test_a_forged_step_is_refused(steps, cause):
    with pytest.raises(ProofError, match=cause):
        verified(PAIR, f"{steps}; answer at most 9")


def test_a_row_with_no_bus_is_never_starved():
    with pytest.raises(ProofError, match="no row with a bus"):
        verified("1 . 0 1 1", "close r1; sum K <= 0 by rows; answer at most 0")


@pytest.mark.parametrize("version", [1, 2])
def test_older_versions_have_no_such_step(version):
    with pytest.raises(ChipError, match="line 2: expected a step"):
        verified(PAIR, "close r1; answer at most 9", version=version)


def test_stored_proofs_of_version_3_still_hold():
    text, proof = ((ROOT / f"tests/proofs-3/starved.{end}").read_text() for end in ("in", "proof"))
    assert proof.startswith("chipfit proof 3")
    assert str(chipfit.verify(chipfit.parse(text), proof)) == outside_solver(text)
