"""Mod-p cuts: sums of tight constraints that p divides on the left, and not on the right."""

from __future__ import annotations

from collections.abc import Iterator

from chipfit.solver.lp.counts.gomory import Cut
from chipfit.solver.lp.counts.relaxation import CountRelaxation, excess
from chipfit.solver.lp.engine import TOLERANCE
from chipfit.solver.relaxation import Floats


def modular_cuts(relaxation: CountRelaxation, values: Floats, prime: int) -> Iterator[Cut]:
    """By elimination modulo `prime`. Counts that sit at a bound move to the right side.

    A sum is a row of bytes: the `loose` counts' coefficients, the right side, and its weights.
    """
    lower, upper, constraints = relaxation.lower, relaxation.upper, relaxation.constraints
    tight = [n for n, terms in constraints.items() if excess(terms, upper[n], values) > -TOLERANCE]
    loose = [
        n for n in relaxation.counts if lower[n] + TOLERANCE < values[n] < upper[n] - TOLERANCE
    ]
    places = {count: place for place, count in enumerate(loose)}
    right, remainders = len(loose), bytes([n % prime for n in range(256)])
    pivots: dict[int, int] = {}  # by the place of its first entry, which is -1
    for index, constraint in enumerate(tight, right + 1):
        entries, limit = bytearray(right + 1 + len(tight)), upper[constraint]
        for count, coefficient in constraints[constraint].items():
            if count in places:
                entries[places[count]] = coefficient % prime
            else:
                limit -= coefficient * round(values[count])
        entries[right], entries[index] = limit % prime, 1
        row = bytes(entries)
        while (first := len(row) - len(row.lstrip(b"\0"))) in pivots:
            summed = int.from_bytes(row, "big") + row[first] * pivots[first]
            row = summed.to_bytes(len(row), "big").translate(remainders)
        scaled = int.from_bytes(row, "big") * pow(-row[first], -1, prime)
        row = scaled.to_bytes(len(row), "big").translate(remainders)
        if first < right:
            pivots[first] = int.from_bytes(row, "big")
        elif first == right:
            weights = {
                n: weight for n, weight in zip(tight, row[right + 1 :], strict=True) if weight
            }
            yield Cut(relaxation, weights, prime, values)
