"""Floats decide nothing: an engine that lies can slow the search, but changes no answer."""

from math import inf, nan
from random import Random

import pytest
from chips import cycles, many, set_cover, small_chip
from reference import is_legal, outside_solver

import chipfit
from chipfit.solver.lp.simplex import Simplex

LIES = {
    "noisy": lambda rng, x, y: (x, [v + rng.gauss(0, 0.2) for v in y]),
    "random": lambda rng, x, y: (x, [rng.uniform(-3, 3) for _ in y]),
    "negated": lambda rng, x, y: (x, [-v for v in y]),
    "not finite": lambda rng, x, y: (
        x and [rng.choice([v, nan, inf, -inf]) for v in x],
        [rng.choice([v, nan, inf, 1e300]) for v in y],
    ),
    "false ray": lambda rng, x, y: (None, [rng.choice([-1.0, 0.0, 1.0, v]) for v in y]),
    "wrong values": lambda rng, x, y: (x and [rng.choice([v, v, v, 0, 0.5, 1]) for v in x], y),
}


class Lying:
    def __init__(self, lie):
        self.lie, self.rng, self.lies = lie, Random(0), 0

    def engine(self, relaxation, tick):
        engine = Simplex(relaxation, tick)
        honest = engine.solve

        def solve():
            self.lies += 1
            return self.lie(self.rng, *honest())

        engine.solve = solve
        return engine


@pytest.fixture(scope="module")
def chips():
    texts = [small_chip(seed, 6) for seed in range(many(60, 150))]
    texts += [set_cover(seed, 9) for seed in range(many(4, 20))]
    texts += [cycles(2, 3, [0, 1], 0.36), cycles(2, 4, [0, 1, 2], 0.26)]
    return [(text, outside_solver(text)) for text in texts]


@pytest.mark.usefixtures("without_picks")
@pytest.mark.parametrize("lie", LIES)
def test_lies_change_no_answer_and_spoil_no_proof(lie, chips, monkeypatch):
    liar = Lying(LIES[lie])
    monkeypatch.setattr("chipfit.library.solve.engine_maker", lambda _: liar.engine)
    for text, expected in chips:
        chip = chipfit.parse(text)
        result = chipfit.verify(chip, chipfit.prove(chip))
        assert str(result) == expected
        assert result.layout is None or is_legal(text, result.layout)
    assert liar.lies > 50
