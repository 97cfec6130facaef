"""The packed rows and the tableau, against exact fractions."""

from fractions import Fraction
from random import Random

import pytest
from chips import medleys, set_cover
from reference import outside_solver

import chipfit
from chipfit.solver.lp.counts import packing
from chipfit.solver.lp.counts.packing import ONE, UNPACKED_ONE, Packing, coarse_column, entry
from chipfit.solver.lp.counts.pool import Pool
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.lp.counts.tableau import Tableau
from chipfit.solver.rules import Rules

LARGEST = 2 ** (packing.FIELD - 2 * packing.POINT - 1)  # no entry may reach it


def stored(numbers):
    fields = [entry(int(number * ONE * ONE), place) for place, number in enumerate(numbers)]
    return Packing(len(numbers)).bias + sum(fields)


def read(row, length):
    return [number / UNPACKED_ONE for number in Packing(length).unpacked(row)]


def test_a_row_reads_back_in_every_form():
    numbers = [0, 1, -1, 0.5, -1024.25, LARGEST - 1, -LARGEST]
    row = stored(numbers)
    assert read(row, 7) == numbers
    assert [coarse_column([row], place)[0] / ONE for place in range(7)] == numbers
    assert Packing(7).coarse(row) * ONE + Packing(7).bias == row


def test_one_step_adds_a_multiple_of_a_row_despite_borrows():
    row, other = stored([1, -2, 0, 3]), stored([-4, 0.5, -1, 0])
    assert read(row + -3 * ONE * Packing(4).coarse(other), 4) == [13, -3.5, 3, 3]


@pytest.mark.parametrize("place", [0, 2])
@pytest.mark.parametrize("number", [LARGEST, -LARGEST - 1, 10**30, -(10**30)])
def test_an_overflow_spoils_the_row_and_raises_nothing(place, number):
    numbers = [1, 1, 1]
    numbers[place] = number
    found = read(stored(numbers), 3)
    assert found[place] != number
    assert all(abs(value) <= LARGEST for value in found)


def test_pivots_keep_every_constraint_true():
    rng, rules = Random(0), Rules(chipfit.parse(set_cover(1, 14)))
    relaxation = CountRelaxation(rules, rules.usable, rules.buses)
    parent = Tableau(relaxation, None)
    parent.add_rows(list(relaxation.constraints))
    first_rows, tableau = parent.rows[:], Tableau(relaxation, parent)
    for _ in range(60):
        leaving = rng.randrange(1, len(tableau.basic))
        entries = enumerate(read(tableau.rows[leaving], len(tableau.nonbasic)))
        tableau.pivot(
            leaving, rng.choice([n for n, a in entries if abs(a) > 0.2]), rng.randint(0, 3)
        )
        values = tableau.solution()
        moves = {variable: rng.randint(-2, 2) for variable in tableau.nonbasic}
        steps = list(moves.values())
        for position, variable in enumerate(tableau.basic):
            row = zip(tableau.row(position), steps, strict=True)
            moves[variable] = sum(Fraction(a, UNPACKED_ONE) * step for a, step in row)
        for constraint, terms in relaxation.constraints.items():
            for point in values, moves:
                left_side = sum(a * point[count] for count, a in terms.items())
                assert point[constraint] == pytest.approx(left_side, abs=1e-4)
    assert parent.rows == first_rows


def test_the_pool_names_what_is_broken_and_not_held():
    rng, rules = Random(0), Rules(chipfit.parse(set_cover(1, 14)))
    relaxation = CountRelaxation(rules, rules.usable, rules.buses)
    pool = Pool(relaxation)
    for _ in range(30):
        relaxation.add_constraint(
            {n: rng.randint(-9, 9) for n in relaxation.counts}, rng.randint(-20, 20)
        )
        point = {
            n: rng.uniform(relaxation.lower[n], relaxation.upper[n]) for n in relaxation.counts
        }
        held = rng.choice(list(relaxation.constraints))
        excess = {
            constraint: sum(a * point[n] for n, a in terms.items()) - relaxation.upper[constraint]
            for constraint, terms in relaxation.constraints.items()
        }
        broken = [n for n in excess if excess[n] > 0 and n != held]
        assert pool.broken(point | {held: 0}) == sorted(broken, key=excess.get, reverse=True)
    assert len(broken) > 5


@pytest.mark.usefixtures("counts_alone")
def test_a_tableau_that_overflows_changes_no_answer(monkeypatch):
    rng, pivot, spoilt = Random(0), Tableau.pivot, []

    def overflowing(tableau, *arguments):
        changed = pivot(tableau, *arguments)
        if rng.random() < 0.3:
            spoilt.append(position := rng.randrange(len(tableau.rows)))
            place = rng.randrange(len(tableau.nonbasic))
            tableau.rows[position] += entry(
                rng.randint(-9 * LARGEST, 9 * LARGEST) * ONE * ONE, place
            )
        return changed

    monkeypatch.setattr(Tableau, "pivot", overflowing)
    for text in medleys(20, 8, 11):
        chip = chipfit.parse(text)
        assert str(chipfit.verify(chip, chipfit.prove(chip))) == outside_solver(text)
    assert len(spoilt) > 10
