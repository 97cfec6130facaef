"""Tests that an engine which lies can slow the search, but cannot change an answer."""

from math import inf, nan
from random import Random

import pytest
from chips import cycles, many, medleys, set_cover, shaped_and_bred, small_chip, some, tall_chip
from portfolios import alone
from reference import is_legal, outside_solver

import chipfit
from chipfit.solver.lp.branch_and_bound import BranchAndBound


def changed(numbers, change):
    """Apply `change` to each value of a dictionary. None stays None."""
    return numbers and {key: change(value) for key, value in numbers.items()}


# A lie takes a solution's values x and multipliers y, and returns corrupted ones.
LIES = {
    "noisy": lambda rng, x, y: (x, changed(y, lambda v: v + rng.gauss(0, 0.2))),
    "random": lambda rng, x, y: (x, changed(y, lambda _: rng.uniform(-3, 3))),
    "negated": lambda rng, x, y: (x, changed(y, lambda v: -v)),
    "not finite": lambda rng, x, y: (
        changed(x, lambda v: rng.choice([v, nan, inf, -inf])),
        changed(y, lambda v: rng.choice([v, nan, inf, 1e300])),
    ),
    "false ray": lambda rng, x, y: (None, changed(y, lambda v: rng.choice([-1.0, 0.0, 1.0, v]))),
    "wrong values": lambda rng, x, y: (changed(x, lambda v: rng.choice([v, v, v, 0, 0.5, 1])), y),
}


class Liar:
    """A corrupter of engines' results, which counts the lies that it tells."""

    def __init__(self, lie):
        self.lie = lie
        self.rng = Random(0)
        self.lies = 0

    def corrupted(self, engine):
        """Make `engine` lie about its solutions and fractional rows, and return it."""
        honest_solve = engine.solve
        honest_rows = engine.fractional_rows

        def solve(basis, target):
            self.lies += 1
            solution = yield from honest_solve(basis, target)
            solution.values, solution.multipliers = self.lie(
                self.rng, solution.values, solution.multipliers
            )
            return solution

        engine.solve = solve
        engine.fractional_rows = lambda: [self.lie(self.rng, {}, y)[1] for y in honest_rows()]
        return engine


@pytest.fixture(scope="module")
def chips():
    texts = [small_chip(seed, 6) for seed in range(many(25, 150))]
    texts += [set_cover(seed, 9) for seed in range(many(2, 20))]
    texts += map(tall_chip, range(many(1, 6)))
    texts += medleys(many(1, 10), 8, 10)
    texts += [cycles(2, 3, [0, 1], 0.36), cycles(many(1, 2), 4, [0, 1, 2], 0.26)]
    texts += shaped_and_bred(many(8, 15), 4, 6)
    return [(text, outside_solver(text)) for text in texts]


@pytest.mark.parametrize("name", some(["counts", "slots", "all"], 2))
@pytest.mark.parametrize("lie", LIES)
def test_lies_change_no_answer_and_spoil_no_proof(lie, name, chips, monkeypatch):
    if name != "all":
        alone(monkeypatch, name)
    liar = Liar(LIES[lie])
    start = BranchAndBound.__init__

    def lying_start(tree, task, engine):
        start(tree, task, liar.corrupted(engine))

    monkeypatch.setattr(BranchAndBound, "__init__", lying_start)
    for text, expected in chips:
        chip = chipfit.parse(text)
        result = chipfit.verify(chip, chipfit.prove(chip, engine="simplex"))
        assert str(result) == expected
        assert result.layout is None or is_legal(text, result.layout)
    assert liar.lies > 10
