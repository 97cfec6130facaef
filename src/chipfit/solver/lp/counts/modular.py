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

    `values` is keyed by variable. A variable at one of its bounds is treated as a constant, and
    moves to the right side. A row of the elimination has a byte for each residue: the other
    variables' coefficients, the right side, and then the weight of each tight constraint. Rows are
    added and scaled as long integers. No byte carries into the next as long as
    `prime * (prime - 1)` < 256.
    """
    lower = relaxation.lower
    upper = relaxation.upper
    constraints = relaxation.constraints
    tight = [
        constraint
        for constraint, terms in constraints.items()
        if violation_of(terms, upper[constraint], values) > -TOLERANCE
    ]
    interior = [
        variable
        for variable in relaxation.counts
        if lower[variable] + TOLERANCE < values[variable] < upper[variable] - TOLERANCE
    ]
    positions = {variable: position for position, variable in enumerate(interior)}
    right_side = len(interior)  # its position in a row
    length = right_side + 1 + len(tight)
    residues = bytes([byte % prime for byte in range(256)])  # a table for `translate`
    pivot_rows: dict[int, int] = {}  # by the position of the leading entry, which is -1 modulo p

    def initial_row(constraint: int, weight_position: int) -> bytes:
        """Return the row of a single constraint."""
        entries = bytearray(length)
        limit = upper[constraint]
        for variable, coefficient in constraints[constraint].items():
            if variable in positions:
                entries[positions[variable]] = coefficient % prime
            else:
                limit -= coefficient * round(values[variable])
        entries[right_side] = limit % prime
        entries[weight_position] = 1
        return bytes(entries)

    for weight_position, constraint in enumerate(tight, right_side + 1):
        row = initial_row(constraint, weight_position)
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
            pairs = zip(tight, row[right_side + 1 :], strict=True)
            weights = {cited: weight for cited, weight in pairs if weight}
            yield Cut(relaxation, weights, prime, values)
