"""All the constraints by count, so that a few long multiplications weigh a point against each."""

from __future__ import annotations

from chipfit.solver.lp.counts.packing import ONE, UNPACKED_ONE, Packing, entry
from chipfit.solver.lp.counts.relaxation import CountRelaxation
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.relaxation import Floats


class Pool:
    """Each of the `columns` is packed, with a count's coefficient in each of `size` constraints."""

    def __init__(self, relaxation: CountRelaxation) -> None:
        self.relaxation = relaxation
        self.columns = dict.fromkeys(relaxation.counts, 0)
        self.size = 0
        self.packing = Packing(0)

    def broken(self, values: Floats) -> list[int]:
        """The constraints that have none of the `values` and that those break, the worst first."""
        constraints, upper = self.relaxation.constraints, self.relaxation.upper
        if self.size < len(constraints):
            self._update()
        point = self.relaxation.clipped(values)
        packed = sum([round(point[n] * ONE) * column for n, column in self.columns.items()])
        stored = packed * ONE + self.packing.bias
        sides = zip(constraints, self.packing.unpacked(stored), strict=True)
        excess = {n: side / UNPACKED_ONE - upper[n] for n, side in sides}
        broken = [n for n in excess if excess[n] > TOLERANCE and n not in values]
        return sorted(broken, key=excess.__getitem__, reverse=True)

    def _update(self) -> None:
        for terms in list(self.relaxation.constraints.values())[self.size :]:
            for count, coefficient in terms.items():
                self.columns[count] += entry(coefficient, self.size)
            self.size += 1
        self.packing = Packing(self.size)
