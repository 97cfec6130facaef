"""Zero-half cuts: what the parity of the equations says and the relaxation cannot see."""

from __future__ import annotations

from chipfit.solver.network import members
from chipfit.solver.relaxation import TOLERANCE, Relaxation


def add_parity_cuts(relaxation: Relaxation, values: list[float], room: int) -> int:
    """Add up to `room` cuts that `values` break, and return how many.

    Measure each variable from one of its bounds, and add some equations up. If the constant comes
    out odd, a variable with an odd coefficient must be off its bound in every layout. `values`
    only choose the bounds and the equations: those in which each variable that is off its bounds
    cancels, found by Gaussian elimination modulo 2.
    """
    ranges = list(zip(values, relaxation.lower, relaxation.upper, strict=True))
    nearest = [high if 2 * value > low + high else low for value, low, high in ranges]
    loose = [
        n
        for n, (value, low, high) in enumerate(ranges)
        if low + TOLERANCE < value < high - TOLERANCE
    ]
    bit_of = {variable: 1 << index for index, variable in enumerate(loose)}
    pivots: dict[int, tuple[int, int, int]] = {}
    cuts = 0
    for index, (added, subtracted) in enumerate(relaxation.equations[:]):
        variables = added + subtracted
        bits, chosen = sum([bit_of[n] for n in variables if n in bit_of]), 1 << index
        constant = relaxation.constants[index] + sum(map(nearest.__getitem__, variables))
        while pivot := pivots.get(bits.bit_length()):
            bits, chosen, constant = bits ^ pivot[0], chosen ^ pivot[1], constant + pivot[2]
        if bits:
            pivots[bits.bit_length()] = bits, chosen, constant
        elif constant % 2 and cuts < room:
            odd: set[int] = set()
            for equation in members(chosen):
                odd ^= set().union(*relaxation.equations[equation])
            relaxation.require_a_move({variable: nearest[variable] for variable in sorted(odd)})
            cuts += 1
    return cuts
