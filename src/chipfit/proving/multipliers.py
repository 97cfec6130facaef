"""The relaxation's multipliers, restated for the rules as the verifier has them."""

from __future__ import annotations

from chipfit.proving.script import TOTAL, Script, bus_name
from chipfit.solver.lp.relaxation import SCALE, Relaxation


def write_closure(
    script: Script, relaxation: Relaxation, multipliers: list[int], most: int | None
) -> None:
    """A bound on the total, or with None a contradiction."""
    lines = len(relaxation.counted)
    weights = script.named(dict(zip(relaxation.counted, multipliers[:lines], strict=True)))
    for row, multiplier in zip(relaxation.buses, multipliers[lines:], strict=True):
        weights[bus_name(row)] = max(multiplier, 0)  # a negative one only weakens the sum
    if most is None:
        script.contradiction(weights)
    else:
        script.bound({TOTAL: 1}, most, {"rows": SCALE} | weights, SCALE)
