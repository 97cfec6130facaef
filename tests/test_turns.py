"""The searches' shares of the time. It is counted in work, so no clock is involved."""

from itertools import repeat

import pytest
from agreement import agreed_answers, answer, mostly_positive
from chips import SAMPLE, SWEPT, cycles, deep_mixture, many, medleys
from reference import outside_solver

import chipfit
from chipfit.solver import searches
from chipfit.solver.descent import Descent
from chipfit.solver.gap import Gap
from chipfit.solver.lp.simplex import Simplex
from chipfit.solver.rules import Rules
from chipfit.solver.supply import tabling
from chipfit.solver.supply.shortage import Shortage
from chipfit.solver.turns import Contender, take_turns
from chipfit.solver.watch import Watch


def contender(share, steps, most):
    def search():
        yield from repeat(100, steps)
        return most

    made = Contender()
    made.share, made.steps = share, search()
    return made


def test_each_search_gets_its_share_until_one_lowers_the_bound():
    gap = Gap(Rules(chipfit.parse(SAMPLE)))
    given_up, too_weak = contender(9, 10, None), contender(9, 10, gap.bound)
    favourite, winner = contender(3, 10**6, 0), contender(1, 1000, 12)
    assert take_turns([given_up, too_weak, favourite, winner], gap, lambda: None) == 12
    assert 10**6 - len(list(favourite.steps)) == pytest.approx(3000, rel=0.05)


@pytest.mark.parametrize("favourite", ["linear", "tables", "sweep"])
def test_any_guess_agrees_with_the_outside_solver(monkeypatch, favourite):
    def guess(self, _):
        getattr(self, favourite).share = 20

    monkeypatch.setattr(searches.Searches, "_guess", guess)
    texts = [*medleys(many(10, 150)), *map(deep_mixture, range(many(5, 75)))]
    assert mostly_positive(agreed_answers(texts, outside_solver, "free"))


def test_tables_give_way(monkeypatch):
    monkeypatch.setattr(searches, "EVEN_DOUBLINGS", 100)
    descent = Descent(Rules(chipfit.parse(SWEPT)), Watch(), Simplex)
    assert descent.run()
    assert not descent.searches.tabling.last


def test_tables_that_grow_too_large_leave_the_chip_to_the_others(monkeypatch):
    monkeypatch.setattr(tabling, "MOST_STEPS", 3)
    text = cycles(3, 7, [0, 1, 3], 0.27)
    assert answer(text) == outside_solver(text)


def test_one_table_serves_a_long_descent(monkeypatch):
    made, make = [], Shortage.__init__
    monkeypatch.setattr(Shortage, "__init__", lambda *args: made.append(1) or make(*args))
    chip = chipfit.parse(cycles(40, 3, [0, 1], 0.33))
    proof = chipfit.prove(chip)
    assert proof.count("supply") > 10 * len(made)
    assert chipfit.verify(chip, proof).added == 0
