"""Mod-p cuts: Chvátal-Gomory cuts whose weights come from Gaussian elimination modulo a prime p.

The elimination looks for a weighted sum of tight constraints in which p divides each coefficient
but not the right side. Dividing that sum by p and rounding down cuts off the current point.
"""

from __future__ import annotations

from collections.abc import Iterator

from chipfit.solver.lp.counts.gomory import Cut
from chipfit.solver.lp.counts.relaxation import CountRelaxation, violation_of
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.relaxation import Floats


def modular_cuts(relaxation: CountRelaxation, values: Floats, prime: int) -> Iterator[Cut]:
    """Yield mod-`prime` cuts from the constraints that are tight at `values`.

    A count at one of its bounds is treated as a constant, and moves to the right side. A row of the
    elimination has a byte for each residue: the other counts' coefficients, the right side, and
    then the weight of each tight constraint. Rows are added and scaled as long integers.
    """
    lower = relaxation.lower
    upper = relaxation.upper
    constraints = relaxation.constraints
    tight = [
        n for n, terms in constraints.items() if violation_of(terms, upper[n], values) > -TOLERANCE
    ]
    interior = [
        n for n in relaxation.counts if lower[n] + TOLERANCE < values[n] < upper[n] - TOLERANCE
    ]
    positions = {count: position for position, count in enumerate(interior)}
    right_side = len(interior)  # its position in a row
    length = right_side + 1 + len(tight)
    residues = bytes([n % prime for n in range(256)])
    pivot_rows: dict[int, int] = {}  # by the position of the leading entry, which is -1 modulo p

    def first_row(constraint: int, weight_position: int) -> bytes:
        """Return the row of a single constraint."""
        entries = bytearray(length)
        limit = upper[constraint]
        for count, coefficient in constraints[constraint].items():
            if count in positions:
                entries[positions[count]] = coefficient % prime
            else:
                limit -= coefficient * round(values[count])
        entries[right_side] = limit % prime
        entries[weight_position] = 1
        return bytes(entries)

    for weight_position, constraint in enumerate(tight, right_side + 1):
        row = first_row(constraint, weight_position)
        while True:
            leading = length - len(row.lstrip(b"\0"))
            if leading not in pivot_rows:
                break
            summed = int.from_bytes(row, "big") + row[leading] * pivot_rows[leading]
            row = summed.to_bytes(length, "big").translate(residues)
        scaled = int.from_bytes(row, "big") * pow(-row[leading], -1, prime)
        row = scaled.to_bytes(length, "big").translate(residues)
        if leading < right_side:
            pivot_rows[leading] = int.from_bytes(row, "big")
        elif leading == right_side:  # every coefficient has vanished, but not the right side
            weights = zip(tight, row[right_side + 1 :], strict=True)
            yield Cut(relaxation, {n: weight for n, weight in weights if weight}, prime, values)
