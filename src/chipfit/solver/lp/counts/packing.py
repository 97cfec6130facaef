"""Rows of fixed-point numbers, each row packed into one long integer.

A row here is any vector, such as a row of a simplex tableau. Adding a multiple of one row to
another then takes one multiplication and one addition, where a list would take a Python loop. Entry
i of a row is the field of `FIELD_BITS` bits that is i-th from the low end. A number has one of
three scales:

- A coarse number has `FRACTION_BITS` binary places, so 1 is `ONE` = 2**36.
- A field has twice as many, so 1 is `ONE * ONE` = 2**72. That is the scale of a product of two
  coarse numbers, so no shift follows a multiplication.
- An unpacked number is the highest 64 bits of a field, so 1 is `UNPACKED_ONE` = 2**40.
"""

from __future__ import annotations

from struct import Struct

FRACTION_BITS = 36
FIELD_BITS = 96
COARSE_BITS = FIELD_BITS - FRACTION_BITS
ONE = 1 << FRACTION_BITS
COARSE_MASK = (1 << COARSE_BITS) - 1
COARSE_BIAS = 1 << (COARSE_BITS - 1)  # a field's bias, after the shift to the coarse scale
UNPACKED_ONE = 1 << (2 * FRACTION_BITS + 64 - FIELD_BITS)


class RowFormat:
    """The masks for packed rows of `length` entries.

    A row is stored with `bias` added, which is 2**95 in every field. No field is then negative, so
    none borrows from the next, and each can be read by itself. An entry that overflows corrupts its
    row and raises nothing. That is safe because the search prunes only by bounds that it recomputes
    exactly.
    """

    def __init__(self, length: int) -> None:
        self.row_mask = (1 << FIELD_BITS * length) - 1
        lowest_bits = self.row_mask // ((1 << FIELD_BITS) - 1)  # of each field
        self.bias = lowest_bits << (FIELD_BITS - 1)
        self.coarse_mask = lowest_bits * COARSE_MASK
        self.coarse_bias = lowest_bits * COARSE_BIAS
        self.struct = Struct("<" + "4xq" * length)  # skips a field's low 4 bytes, and reads 8

    def unpack(self, stored: int) -> tuple[int, ...]:
        """Return the entries of a stored row, scaled by `UNPACKED_ONE`."""
        twos_complement = (stored ^ self.bias) & self.row_mask
        return self.struct.unpack(twos_complement.to_bytes(self.struct.size, "little"))

    def coarse(self, stored: int) -> int:
        """Return a stored row with coarse entries and no bias, ready to be multiplied."""
        return (stored >> FRACTION_BITS & self.coarse_mask) - self.coarse_bias


def single_entry(number: int, position: int) -> int:
    """Return an unbiased row with `number` at `position`, and 0 elsewhere."""
    return number << FIELD_BITS * position


def coarse_column(rows: list[int], position: int) -> list[int]:
    """Return the entry at `position` of each stored row, as a coarse number."""
    shift = FIELD_BITS * position + FRACTION_BITS
    return [(stored >> shift & COARSE_MASK) - COARSE_BIAS for stored in rows]
