"""Branch and bound over slots, which first looks for a layout close to the root's solution."""

from __future__ import annotations

from math import ceil, floor

from chipfit.solver.lp.branching import BranchAndBound
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.relaxation import Numbers
from chipfit.solver.tuning import NEAR_SOLVES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator


class BranchAndDive(BranchAndBound):
    """A shaped chip has many best solutions, and a branch may only move a fraction elsewhere.

    So the root first holds every listed column next to its value, and rounds them up one by one
    (a RENS dive). That closes no case, so it needs no proof.
    """

    def repair(self, values: Numbers) -> Generator[int, None, bool]:
        yield from self.try_the_flow(values)
        if self.is_at_root:
            yield from self._dive(values)
            self.enter(self.relaxation.rules.old, self.task.caps)
        return False

    def _dive(self, values: Numbers) -> Generator[int, None, None]:
        relaxation = self.relaxation
        lower, upper = relaxation.lower, relaxation.upper
        for _ in range(NEAR_SOLVES):
            for column in relaxation.listed:
                lower[column] = floor(values[column] + TOLERANCE)
                upper[column] = ceil(values[column] - TOLERANCE)
            parts = {n: values[n] % 1 for n in relaxation.listed if lower[n] < upper[n]}
            if not (parts and self.gap.is_open()):
                return
            lower[self.choose_column(parts)] += 1
            solution = yield from self.engine.solve(None, self.gap.bound)
            if not (solution.values and self.reaches_the_target(solution.values)):
                return
            values = relaxation.within_ranges(solution.values)
            yield from self.try_the_flow(values)
