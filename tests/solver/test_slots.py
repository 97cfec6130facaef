"""Tests of the relaxation over slots and its simplex, against SCIP and brute force."""

from itertools import product
from math import floor
from random import Random

import pytest
from chips import many, shaped_and_bred, small_chip
from portfolios import finished
from pyscipopt import Model, quicksum

import chipfit
from chipfit.solver.flow.layout import Flow
from chipfit.solver.lp.slots.relaxation import SlotRelaxation, free_lines
from chipfit.solver.lp.slots.simplex import RevisedSimplex
from chipfit.solver.rules import Rules
from chipfit.solver.tuning import TOTAL_PERTURBATION


def relaxations(texts):
    """Yield each chip that has a breakable bus, with its relaxation."""
    for text in texts:
        chip = chipfit.parse(text)
        rules = Rules(chip)
        caps = rules.caps(sum(rules.usable[: chip.size]))
        if rules.old_fit_under(caps) and (buses := rules.breakable_buses(rules.old, caps)):
            flow = Flow(rules, lambda: None)
            yield chip, SlotRelaxation(flow, caps, buses, free_lines(rules, caps))


def conditions(chip, relaxation, rows):
    """Yield the range and bus conditions on a grid of numbers, or of SCIP's variables."""
    counts = [*map(sum, rows), *map(sum, zip(*rows, strict=True))]
    for count, low, high in zip(counts, relaxation.lower, relaxation.upper, strict=False):
        yield count >= low
        yield count <= high
    for row, bus in enumerate(chip.buses):
        if bus is not None:
            yield counts[row] <= sum(counts[chip.size + column] for column in bus)


def linear_optimum(chip, relaxation):
    """Return SCIP's optimum of the linear program, or None if it is infeasible."""
    model = Model()
    model.hideOutput()
    rows = [[model.addVar(lb=slot == "C", ub=slot != "/") for slot in row] for row in chip.grid]
    for condition in conditions(chip, relaxation, rows):
        model.addCons(condition)
    model.setObjective(quicksum(map(quicksum, rows)), "maximize")
    model.optimize()
    return model.getObjVal() if model.getStatus() == "optimal" else None


def solved(simplex):
    return finished(simplex.solve(None, 0))


def test_the_simplex_finds_each_optimum_as_the_ranges_narrow():
    rng = Random(0)
    optima = []
    for chip, relaxation in relaxations(shaped_and_bred(many(6, 30), 6, 12)):
        simplex = RevisedSimplex(relaxation)
        for _ in range(6):
            solution = solved(simplex)
            best = linear_optimum(chip, relaxation)
            optima.append(best)
            assert (solution.values is None) == (best is None)
            weights = relaxation.integer_weights(solution.multipliers, is_solved=best is not None)
            if best is None:
                assert relaxation.safe_bound(weights) == -1
                break
            assert relaxation.total_at(solution.values) == pytest.approx(
                best, abs=2 * TOTAL_PERTURBATION
            )
            assert (
                floor(best + 1e-6)
                <= relaxation.safe_bound(weights)
                <= best + 4 * TOTAL_PERTURBATION
            )
            column = rng.choice(relaxation.listed)
            count = rng.randint(relaxation.lower[column], relaxation.upper[column])
            rng.choice([relaxation.lower, relaxation.upper])[column] = count
    assert 0 < optima.count(None) < len(optima) / 2


def test_any_multipliers_bound_every_layout_in_the_ranges():
    rng = Random(0)
    tight = 0
    for chip, relaxation in relaxations(small_chip(seed, 3) for seed in range(many(80, 500))):
        choices = {".": (0, 1), "/": (0,), "C": (1,)}
        layouts = product(*(product(*map(choices.get, row)) for row in chip.grid))
        allowed = [rows for rows in layouts if all(conditions(chip, relaxation, rows))]
        best = max((sum(map(sum, rows)) for rows in allowed), default=-1)
        for is_solved in [True, False] * 10:
            multipliers = {n: rng.choice([0, 0, 1, -1, 0.5]) for n in relaxation.constraints}
            bound = relaxation.safe_bound(
                relaxation.integer_weights(multipliers, is_solved=is_solved)
            )
            assert bound >= best
            tight += bound == best
    assert tight > 50
