"""Tests of the packed rows, the tableau and the cut pool, against exact fractions."""

from fractions import Fraction
from random import Random

import pytest
from chips import medleys, set_cover
from reference import outside_solver

import chipfit
from chipfit.solver.lp.counts import packing
from chipfit.solver.lp.counts.packing import (
    ONE,
    UNPACKED_ONE,
    RowFormat,
    coarse_column,
    single_entry,
)
from chipfit.solver.lp.counts.pool import CutPool
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.lp.counts.tableau import Tableau
from chipfit.solver.rules import Rules

ENTRY_LIMIT = 2 ** (
    packing.FIELD_BITS - 2 * packing.FRACTION_BITS - 1
)  # every value must stay below this


def stored(numbers):
    """Return the numbers as a stored row, which is packed and biased."""
    fields = [
        single_entry(int(number * ONE * ONE), position) for position, number in enumerate(numbers)
    ]
    return RowFormat(len(numbers)).bias + sum(fields)


def read(row, length):
    """Return the entries of a stored row, as floats."""
    return [number / UNPACKED_ONE for number in RowFormat(length).unpack(row)]


def test_a_row_reads_back_in_every_form():
    numbers = [0, 1, -1, 0.5, -1024.25, ENTRY_LIMIT - 1, -ENTRY_LIMIT]
    row = stored(numbers)
    assert read(row, 7) == numbers
    assert [coarse_column([row], position)[0] / ONE for position in range(7)] == numbers
    assert RowFormat(7).coarse(row) * ONE + RowFormat(7).bias == row


def test_one_step_adds_a_multiple_of_a_row_despite_borrows():
    row = stored([1, -2, 0, 3])
    other = stored([-4, 0.5, -1, 0])
    assert read(row + -3 * ONE * RowFormat(4).coarse(other), 4) == [13, -3.5, 3, 3]


@pytest.mark.parametrize("position", [0, 2])
@pytest.mark.parametrize("number", [ENTRY_LIMIT, -ENTRY_LIMIT - 1, 10**30, -(10**30)])
def test_an_overflow_spoils_the_row_and_raises_nothing(position, number):
    numbers = [1, 1, 1]
    numbers[position] = number
    found = read(stored(numbers), 3)
    assert found[position] != number
    assert all(abs(value) <= ENTRY_LIMIT for value in found)


def test_pivots_keep_every_constraint_true():
    rng = Random(0)
    rules = Rules(chipfit.parse(set_cover(1, 14)))
    relaxation = CountRelaxation(rules, rules.usable, rules.buses)
    parent = Tableau(relaxation, None)
    parent.add_rows(list(relaxation.constraints))
    first_rows = parent.rows[:]
    tableau = Tableau(relaxation, parent)
    for _ in range(60):
        leaving = rng.randrange(1, len(tableau.basic))
        entries = enumerate(read(tableau.rows[leaving], len(tableau.nonbasic)))
        tableau.pivot(
            leaving, rng.choice([n for n, a in entries if abs(a) > 0.2]), rng.randint(0, 3)
        )
        values = tableau.solution()
        changes = {variable: rng.randint(-2, 2) for variable in tableau.nonbasic}
        steps = list(changes.values())
        for position, variable in enumerate(tableau.basic):
            row = zip(tableau.row(position), steps, strict=True)
            changes[variable] = sum(Fraction(a, UNPACKED_ONE) * step for a, step in row)
        for constraint, terms in relaxation.constraints.items():
            for point in values, changes:
                left_side = sum(a * point[count] for count, a in terms.items())
                assert point[constraint] == pytest.approx(left_side, abs=1e-4)
    assert parent.rows == first_rows


def test_the_pool_returns_the_violated_constraints_that_the_tableau_lacks():
    rng = Random(0)
    rules = Rules(chipfit.parse(set_cover(1, 14)))
    relaxation = CountRelaxation(rules, rules.usable, rules.buses)
    pool = CutPool(relaxation)
    for _ in range(30):
        relaxation.add_constraint(
            {n: rng.randint(-9, 9) for n in relaxation.counts}, rng.randint(-20, 20)
        )
        point = {
            n: rng.uniform(relaxation.lower[n], relaxation.upper[n]) for n in relaxation.counts
        }
        in_tableau = rng.choice(list(relaxation.constraints))
        violations = {
            constraint: sum(a * point[n] for n, a in terms.items()) - relaxation.upper[constraint]
            for constraint, terms in relaxation.constraints.items()
        }
        violated = [n for n in violations if violations[n] > 0 and n != in_tableau]
        assert pool.violated(point | {in_tableau: 0}) == sorted(
            violated, key=violations.get, reverse=True
        )
    assert len(violated) > 5


@pytest.mark.usefixtures("counts_alone")
def test_a_tableau_that_overflows_changes_no_answer(monkeypatch):
    rng = Random(0)
    pivot = Tableau.pivot
    spoilt = []

    def overflowing(tableau, *arguments):
        changed = pivot(tableau, *arguments)
        if rng.random() < 0.3:
            row = rng.randrange(len(tableau.rows))
            spoilt.append(row)
            position = rng.randrange(len(tableau.nonbasic))
            tableau.rows[row] += single_entry(
                rng.randint(-9 * ENTRY_LIMIT, 9 * ENTRY_LIMIT) * ONE * ONE, position
            )
        return changed

    monkeypatch.setattr(Tableau, "pivot", overflowing)
    for text in medleys(20, 8, 11):
        chip = chipfit.parse(text)
        assert str(chipfit.verify(chip, chipfit.prove(chip))) == outside_solver(text)
    assert len(spoilt) > 10
