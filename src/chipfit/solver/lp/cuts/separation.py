"""The choice of a round of sparse Chvátal-Gomory cuts, from the rows of HiGHS's basis inverse.

The fractional parts of a row are weights for a sum of constraints, and so are those of the negated
row. NumPy scores all these candidates at once in floating point. Only the chosen ones are then
built, in integers, so the floats cannot make a cut invalid. The weights are rounded to a fine
grid, so a row gives a cut however large its true denominator is.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from chipfit.solver.lp.counts.gomory import Cut
from chipfit.solver.lp.cuts.relaxation import ExtendedRelaxation
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.lp.highs import Highs
from chipfit.solver.relaxation import Floats
from chipfit.solver.tuning import (
    CUT_DIVISOR,
    MAX_CUT_COSINE,
    MAX_CUT_TERMS,
    MIN_CUT_EFFICACY,
    SOURCE_ROW_WORK,
)

Matrix = NDArray[Any]

NOISE = 1e-7  # A float this near an integer is taken to be that integer.


def sparse_cuts(
    relaxation: ExtendedRelaxation, engine: Highs, values: Floats
) -> tuple[list[Cut], int]:
    """Return cuts that the engine's last solution, `values`, violates, and the work that it took.

    No two of the cuts are nearly parallel, and none has more than `MAX_CUT_TERMS` terms. No cut
    spans two blocks: it would tie them together, and later cuts would be denser still.
    """
    positions = engine.fractional_positions()
    work = SOURCE_ROW_WORK * len(positions)
    if not positions:
        return [], work
    inverse = np.array([engine.inverse_row(position) for position in positions])
    is_fractional = abs(inverse - inverse.round()) > NOISE
    is_sparse = is_fractional.sum(1) <= MAX_CUT_TERMS
    used = np.flatnonzero(is_fractional[is_sparse].any(0))
    if not len(used):
        return [], work
    constraints = [engine.rows[row] for row in used.tolist()]
    scorer = CutScorer(relaxation, constraints, values)
    cuts = []
    for weights in scorer.choose(inverse[is_sparse][:, used]):
        # The weights are clipped as integers, so they are nonnegative whatever the floats were.
        whole = (weights * CUT_DIVISOR).round().astype(np.int64).clip(0, CUT_DIVISOR)
        terms = {constraints[n]: int(whole[n]) for n in np.flatnonzero(whole).tolist()}
        cuts.append(Cut(relaxation, terms, CUT_DIVISOR, values))
    work += SOURCE_ROW_WORK * len(cuts)
    local = [cut for cut in cuts if len(relaxation.blocks_in(cut.terms)) == 1]
    return [cut for cut in local if cut.efficacy > MIN_CUT_EFFICACY], work


class CutScorer:
    """Some constraints as a dense matrix, on which `Cut`'s rounding is imitated in floats.

    Attributes:
        matrix: A row for each constraint, and a column for each variable that any of them has.
        limits: The constraints' right sides.
        point: The variables' values in the solution that is to be cut off.
        lower, upper: The variables' ranges.
    """

    def __init__(
        self, relaxation: ExtendedRelaxation, constraints: list[int], values: Floats
    ) -> None:
        sides = [relaxation.constraints[constraint] for constraint in constraints]
        variables = sorted(set().union(*sides))
        position_of = {variable: position for position, variable in enumerate(variables)}
        self.matrix = np.zeros((len(constraints), len(variables)))
        for row, terms in zip(self.matrix, sides, strict=True):
            row[[position_of[variable] for variable in terms]] = list(terms.values())
        self.limits = np.array([relaxation.upper[constraint] for constraint in constraints], float)
        self.point = np.array([values[variable] for variable in variables])
        self.lower = np.array([relaxation.lower[variable] for variable in variables], float)
        self.upper = np.array([relaxation.upper[variable] for variable in variables], float)

    def choose(self, inverse: Matrix) -> list[Matrix]:
        """Return the weights, from 0 to 1, of the cuts to add, given rows of the basis inverse.

        Each row offers the cut of whichever sign has the higher efficacy, which is the distance by
        which it cuts off the point. The cuts are then taken greedily by efficacy, and one that is
        nearly parallel to a cut already taken is skipped.
        """
        best_weights = np.zeros_like(inverse)
        best_normals = np.zeros((len(inverse), len(self.point)))
        best_efficacy = np.full(len(inverse), MIN_CUT_EFFICACY)
        for sign in 1, -1:
            weights = sign * inverse
            weights -= np.floor(weights + NOISE)
            normals, efficacy = self._score(weights)
            is_better = efficacy > best_efficacy
            best_weights[is_better] = weights[is_better]
            best_normals[is_better] = normals[is_better]
            best_efficacy[is_better] = efficacy[is_better]
        chosen = []
        is_available = best_efficacy > MIN_CUT_EFFICACY
        for row in np.argsort(-best_efficacy, kind="stable").tolist():
            if is_available[row]:
                chosen.append(best_weights[row])
                is_available &= best_normals @ best_normals[row] < MAX_CUT_COSINE
        return chosen

    def _score(self, weights: Matrix) -> tuple[Matrix, Matrix]:
        """Return the unit normal and the efficacy of the cut that each row of `weights` gives.

        A cut with too many terms gets the efficacy 0.
        """
        sums = weights @ self.matrix
        is_at_upper = self.point > self.upper - TOLERANCE
        # Negating the variables at their upper bounds lets one floor round all the coefficients.
        signs = np.where(is_at_upper, -1.0, 1.0)
        coefficients = signs * np.floor(signs * sums + NOISE)
        bounds = np.where(is_at_upper, self.upper, self.lower)
        limits = np.floor(weights @ self.limits + (coefficients - sums) @ bounds + TOLERANCE)
        norms = np.linalg.norm(coefficients, axis=1).clip(1)
        efficacy = (coefficients @ self.point - limits) / norms
        efficacy[np.count_nonzero(coefficients, axis=1) > MAX_CUT_TERMS] = 0
        return coefficients / norms[:, None], efficacy
