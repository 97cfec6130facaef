"""The relaxation's multipliers, restated for the rules as the verifier has them."""

from __future__ import annotations

from chipfit.proving.script import TOTAL, Script, bus_name
from chipfit.solver.lp.relaxation import SCALE, Relaxation, Terms


class Equations:
    """`names` has the verifier's name for each equation of one relaxation."""

    def __init__(self, script: Script, relaxation: Relaxation) -> None:
        self.script = script
        self.relaxation = relaxation
        self.names = [script.names[line] for line in relaxation.counted]
        self.names += map(bus_name, relaxation.buses)

    def weights(self, multipliers: Terms) -> dict[str, int]:
        """An inequality's negative multiplier only weakens the sum, so it is left out."""
        lines = len(self.relaxation.counted)
        return {self.names[n]: y for n, y in multipliers.items() if y > 0 or (y and n < lines)}

    def write_closure(self, multipliers: list[int], most: int | None) -> None:
        weights = self.weights(dict(enumerate(multipliers)))
        if most is None:
            self.script.contradiction(weights)
        else:
            self.script.bound({TOTAL: 1}, most, {"rows": SCALE} | weights, SCALE)
