"""Bitsets: sets of small numbers held as integers, in which bit n is set if n is a member."""

from __future__ import annotations

from collections.abc import Iterable, Iterator


def bitset(numbers: Iterable[int]) -> int:
    """Return the bitset of some numbers, which must be distinct."""
    return sum([1 << number for number in numbers])


def union(bitsets: Iterable[int]) -> int:
    """Return the union of some bitsets."""
    combined = 0
    for bits in bitsets:
        combined |= bits
    return combined


def members(bits: int) -> Iterator[int]:
    """Yield the numbers in a bitset, from the highest to the lowest."""
    while bits:
        number = bits.bit_length() - 1
        yield number
        bits ^= 1 << number
