"""Sets of small numbers as the bits of an integer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator


def bitset(nodes: Iterable[int]) -> int:
    return sum([1 << node for node in nodes])


def union(bitsets: Iterable[int]) -> int:
    every = 0
    for bits in bitsets:
        every |= bits
    return every


def members(bits: int) -> Iterator[int]:
    while bits:
        node = bits.bit_length() - 1
        yield node
        bits ^= 1 << node
