"""Lagrangian cuts: the exact integer optimum of one block, under the prices of the other blocks.

A block is a small group of rows and the columns that they list, with the variables of its slots.
The duals of the constraints that span several blocks give each block an objective of its own. A
small branch and bound maximises it over the block's integer points, and the cut says that the
objective is at most that maximum. This finishes what Gomory cuts approach only slowly, on block
designs such as projective planes. The tree is the cut's proof.
"""

from __future__ import annotations

from collections.abc import Generator
from math import floor

import highspy
import numpy as np

from chipfit.solver.lp.cuts.relaxation import ExtendedRelaxation
from chipfit.solver.lp.engine import TOLERANCE, Solution, is_fraction
from chipfit.solver.lp.highs import add_rows, new_model
from chipfit.solver.proof_log import CutTree
from chipfit.solver.relaxation import Floats, Terms
from chipfit.solver.tuning import (
    BLOCK_NODE_WORK,
    MAX_BLOCK_NODES,
    MAX_PRICE_DENOMINATOR,
    WEIGHT_SCALE,
)

PRICE_NOISE = 0.005  # Prices, as parts of the largest, that differ by less are taken to be equal.


class LagrangianCuts:
    """The separation routine for Lagrangian cuts.

    Attributes:
        tried: The objectives that have been maximised so far, each with its variables' caps.
    """

    def __init__(self, relaxation: ExtendedRelaxation) -> None:
        self.relaxation = relaxation
        self.listed = set(relaxation.listed)
        self.tried: set[tuple[tuple[int, int, int], ...]] = set()

    def separate(self, solution: Solution) -> Generator[int, None, list[BlockTree]]:
        """Return a finished tree for each block whose Lagrangian cut the solution violates."""
        values = solution.values
        assert values
        constraints, prices = self._dualise(solution.multipliers)
        trees = []
        for block, own_constraints in zip(self.relaxation.blocks, constraints, strict=True):
            columns = [variable for variable in block if variable in self.listed]
            if not any(is_fraction(values[column]) for column in columns):
                continue
            objective = self._integer_objective({n: prices.get(n, 0) for n in block})
            key = tuple((n, a, self.relaxation.upper[n]) for n, a in objective.items())
            if key in self.tried:
                continue
            tree = BlockTree(self.relaxation, objective, own_constraints, columns)
            value = sum([a * values[variable] for variable, a in objective.items()])
            if (yield from tree.maximise(value_to_cut_off=value)):
                trees.append(tree)
            self.tried.add(key)
        return trees

    def _dualise(self, multipliers: Floats) -> tuple[list[list[int]], Floats]:
        """Return each block's own constraints, and each variable's price.

        The price is minus the sum of coefficient times multiplier over all the other constraints.
        A multiplier that is not a plausible positive number is ignored.
        """
        own_constraints: list[list[int]] = [[] for _ in self.relaxation.blocks]
        prices: Floats = {}
        for constraint, terms in self.relaxation.constraints.items():
            block, *others = self.relaxation.blocks_in(terms) or {None}
            if block is not None and not others:
                own_constraints[block].append(constraint)
            elif 0 < multipliers.get(constraint, 0) < WEIGHT_SCALE:
                for variable, coefficient in terms.items():
                    paid = -coefficient * multipliers[constraint]
                    prices[variable] = prices.get(variable, 0) + paid
        return own_constraints, prices

    def _integer_objective(self, prices: Floats) -> Terms:
        """Return small integers that are in about the same proportions as a block's `prices`."""
        largest = max(map(abs, prices.values())) or 1
        parts = {variable: price / largest for variable, price in prices.items()}
        distinct = set(parts.values())

        def error(denominator: int) -> float:
            errors = [abs(part - round(part * denominator) / denominator) for part in distinct]
            return max(*errors, PRICE_NOISE)

        denominator = min(range(1, MAX_PRICE_DENOMINATOR + 1), key=error)
        return {variable: round(part * denominator) for variable, part in parts.items()}


class BlockTree:
    """A depth-first branch and bound that maximises an objective over one block.

    Only the leaves' safe bounds, which are computed in integers from rounded duals, set the cut's
    limit. HiGHS's floats choose the shape of the tree.

    Attributes:
        objective: The coefficient of each of the block's variables. Some may be 0.
        constraints: The constraints that have no variable outside the block.
        columns: The block's listed columns. Once they are integers, so is the optimum.
        limit: The greatest safe bound of the leaves so far.
        nodes: The tree in prefix order, for the proof log.
    """

    def __init__(
        self,
        relaxation: ExtendedRelaxation,
        objective: Terms,
        constraints: list[int],
        columns: list[int],
    ) -> None:
        self.relaxation = relaxation
        self.objective = objective
        self.constraints = constraints
        self.columns = columns
        self.lower = {variable: relaxation.lower[variable] for variable in objective}
        self.upper = {variable: relaxation.upper[variable] for variable in objective}
        # The limit starts at the least value that the objective has within the ranges.
        self.limit = -_max_in_ranges({n: -a for n, a in objective.items()}, self.lower, self.upper)
        self.nodes: CutTree = []
        self.position_of = {variable: position for position, variable in enumerate(objective)}
        self.model = new_model()
        sides = [np.array([*side.values()], float) for side in (objective, self.lower, self.upper)]
        self.model.addCols(len(objective), *sides, 0, [], [], [])
        rows = [
            {self.position_of[n]: a for n, a in relaxation.constraints[constraint].items()}
            for constraint in constraints
        ]
        limits = [relaxation.upper[constraint] for constraint in constraints]
        add_rows(self.model, rows, [-highspy.kHighsInf] * len(rows), limits)

    def terms(self) -> Terms:
        """Return the left side of the cut."""
        return {variable: a for variable, a in self.objective.items() if a}

    def maximise(self, value_to_cut_off: float) -> Generator[int, None, bool]:
        """Search the whole tree, and return True if its limit is below `value_to_cut_off`.

        Return False as soon as the limit reaches that value, or if the tree grows too large.
        """
        open_nodes = [(self.lower, self.upper)]
        while open_nodes and len(self.nodes) < MAX_BLOCK_NODES:
            yield BLOCK_NODE_WORK
            lower, upper = open_nodes.pop()
            self._solve(lower, upper)
            branch = self._choose_branch(lower, upper)
            if branch:
                column, count = branch
                self.nodes.append(branch)
                open_nodes.append((lower, {**upper, column: count}))
                open_nodes.append(({**lower, column: count + 1}, upper))
            else:
                self._prune(lower, upper)
            if self.limit > value_to_cut_off - TOLERANCE:
                return False
        return not open_nodes

    def _solve(self, lower: Terms, upper: Terms) -> None:
        """Solve the block's linear program within these ranges."""
        positions = np.arange(len(lower), dtype=np.int32)
        sides = [np.array([*side.values()], float) for side in (lower, upper)]
        self.model.changeColsBounds(len(positions), positions, *sides)
        self.model.run()

    def _choose_branch(self, lower: Terms, upper: Terms) -> tuple[int, int] | None:
        """Return the most fractional column and its count rounded down, or None at a leaf."""
        if self.model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        if self.model.getObjectiveValue() < self.limit + 1 - TOLERANCE:
            return None
        point = self.model.getSolution().col_value
        values = {column: point[self.position_of[column]] for column in self.columns}
        fractional = [
            n for n in values if lower[n] < values[n] < upper[n] and is_fraction(values[n])
        ]
        if not fractional:
            return None
        column = min(fractional, key=lambda n: abs(values[n] % 1 - 0.5))
        return column, floor(values[column])

    def _prune(self, lower: Terms, upper: Terms) -> None:
        """Record a leaf, and raise the limit to the leaf's safe bound unless the leaf is empty.

        A leaf is empty if a sum of constraints, in which the objective has weight 0, shows 0 < 0.
        """
        if self.model.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            _, has_ray, ray = self.model.getDualRay()
            weights = self._weights((-ray).tolist() if has_ray else [])
            if self._scaled_bound(weights, 0, lower, upper) < 0:
                self.nodes.append((weights, 0))
                return
        weights = self._weights(self.model.getSolution().row_dual)
        bound = self._scaled_bound(weights, WEIGHT_SCALE, lower, upper) // WEIGHT_SCALE
        self.limit = max(self.limit, bound)
        self.nodes.append((weights, WEIGHT_SCALE))

    def _weights(self, multipliers: list[float]) -> Terms:
        """Round the multipliers of the block's constraints to integer weights."""
        by_constraint = dict(zip(self.constraints, multipliers, strict=False))
        return self.relaxation.integer_weights(by_constraint, is_solved=True)

    def _scaled_bound(self, weights: Terms, scale: int, lower: Terms, upper: Terms) -> int:
        """Return an exact bound on `scale` times the objective in the ranges, by weak duality."""
        sums, limit = self.relaxation.weighted_sum(weights)
        remainder = {n: scale * a - sums[n] for n, a in self.objective.items()}
        return limit + _max_in_ranges(remainder, lower, upper)


def _max_in_ranges(terms: Terms, lower: Terms, upper: Terms) -> int:
    """Return the maximum of a linear form, with each variable between its two bounds."""
    return sum([a * (upper[n] if a > 0 else lower[n]) for n, a in terms.items()])
