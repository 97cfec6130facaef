"""A row of fixed-point numbers as one long integer, so that one step adds a multiple of a row."""

from __future__ import annotations

from struct import Struct

# A *coarse* number has POINT binary places. A field has twice as many, which is what the product
# of two coarse numbers has, so no shift follows a multiplication.
POINT = 36
FIELD = 96
ONE = 1 << POINT
COARSE_MASK = (1 << FIELD - POINT) - 1
COARSE_BIAS = 1 << FIELD - POINT - 1
UNPACKED_ONE = 1 << 2 * POINT + 64 - FIELD  # `unpacked` reads each field's highest 64 bits


class Packing:
    """Rows of `length` fields. A *stored* row is offset by `bias`, so that no field is negative.

    An entry that overflows spoils its row and raises nothing: the search checks what it is told.
    """

    def __init__(self, length: int) -> None:
        self.every = (1 << FIELD * length) - 1
        ones = self.every // ((1 << FIELD) - 1)
        self.bias = ones << FIELD - 1
        self.coarse_mask = ones * COARSE_MASK
        self.coarse_bias = ones * COARSE_BIAS
        self.struct = Struct("<" + "4xq" * length)

    def unpacked(self, stored: int) -> tuple[int, ...]:
        signed = (stored ^ self.bias) & self.every
        return self.struct.unpack(signed.to_bytes(self.struct.size, "little"))

    def coarse(self, stored: int) -> int:
        """The row with coarse entries and no bias, ready to be multiplied."""
        return (stored >> POINT & self.coarse_mask) - self.coarse_bias


def entry(number: int, position: int) -> int:
    """A row with `number` at `position`, and 0 elsewhere."""
    return number << FIELD * position


def coarse_column(rows: list[int], position: int) -> list[int]:
    shift = FIELD * position + POINT
    return [(stored >> shift & COARSE_MASK) - COARSE_BIAS for stored in rows]
