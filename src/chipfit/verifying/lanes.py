"""Bit-sliced arithmetic, which lets the search rule work on many cases at once.

Bit i of every integer here belongs to case i, and that position is the case's *lane*. So one
bitwise operation on long integers does the same step for all the cases.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from itertools import zip_longest

Lanes = int  # a set of lanes, and so a yes or no for each case


def bit_count(bits: int) -> int:
    """Return the number of 1 bits, as `int.bit_count` does from Python 3.10 on."""
    return bin(bits).count("1")


def any_of(sets: Iterable[Lanes]) -> Lanes:
    """Return the union of the sets."""
    return reduce(int.__or__, sets, 0)


def but_not(lanes: Lanes, others: Lanes) -> Lanes:
    """Return the `lanes` that are not among the `others`."""
    return lanes ^ (lanes & others)


class LaneNumbers:
    """A bit-sliced integer: one whole number of 0 or more in each lane.

    `digits[d]` is the set of lanes in which binary digit d is 1.
    """

    def __init__(self, digits: Iterable[Lanes]) -> None:
        self.digits = list(digits)
        while self.digits and not self.digits[-1]:
            self.digits.pop()

    @staticmethod
    def constant(number: int, lanes: Lanes) -> LaneNumbers:
        """Return `number` in the given lanes, and 0 in the others."""
        return LaneNumbers(lanes if digit == "1" else 0 for digit in reversed(f"{number:b}"))

    @staticmethod
    def count(sets: Iterable[Lanes]) -> LaneNumbers:
        """Return, in each lane, how many of the sets contain that lane."""
        return _add_places([list(sets)])

    @staticmethod
    def total(summands: Iterable[LaneNumbers]) -> LaneNumbers:
        """Return the sum of the summands in each lane."""
        places = zip_longest(*[summand.digits for summand in summands], fillvalue=0)
        return _add_places(list(map(list, places)))

    def __add__(self, other: LaneNumbers) -> LaneNumbers:
        return LaneNumbers.total([self, other])

    def __mul__(self, other: LaneNumbers) -> LaneNumbers:
        """Return the product in each lane, by shifting and adding."""
        return LaneNumbers.total(
            LaneNumbers([0] * place + self.only(digit).digits)
            for place, digit in enumerate(other.digits)
        )

    def excess_over(self, other: LaneNumbers) -> LaneNumbers:
        """Return max(self - other, 0) in each lane."""
        digits = []
        borrow = 0
        for ours, theirs in zip_longest(self.digits, other.digits, fillvalue=0):
            unlike = ours ^ theirs
            digits.append(unlike ^ borrow)
            borrow ^= unlike & (theirs ^ borrow)  # where they differ, it becomes `theirs`
        return LaneNumbers(but_not(digit, borrow) for digit in digits)

    def less_than(self, other: LaneNumbers) -> Lanes:
        """Return the lanes in which self < other. A higher digit overrules the lower ones."""
        less = 0
        for ours, theirs in zip_longest(self.digits, other.digits, fillvalue=0):
            less ^= (ours ^ theirs) & (theirs ^ less)  # where they differ, it becomes `theirs`
        return less

    def positive(self) -> Lanes:
        """Return the lanes in which the number is above 0."""
        return any_of(self.digits)

    def only(self, lanes: Lanes) -> LaneNumbers:
        """Return this number in the given lanes, and 0 in the others."""
        return LaneNumbers(digit & lanes for digit in self.digits)


def _add_places(places: list[list[Lanes]]) -> LaneNumbers:
    """Add up bits by carry-save addition. `places[d]` lists the bits that are worth 2**d.

    A full adder turns three bits in one place into one bit there and a carry in the next place.
    """
    digits: list[Lanes] = []
    carries: list[Lanes] = []
    while places or carries:
        bits = filter(None, carries + (places.pop(0) if places else []))
        digit = next(bits, 0)
        carries = []
        for first, second in zip_longest(bits, bits, fillvalue=0):  # two bits at a time
            unlike = first ^ second
            carries.append((first & second) | (unlike & digit))
            digit ^= unlike
        digits.append(digit)
    return LaneNumbers(digits)


class LaneCompression:
    """A bit compression (PEXT): it drops all but the `kept` lanes, which close up from lane 0.

    A kept lane moves down by its *distance*, the number of dropped lanes below it. It moves by 1 if
    the distance's lowest binary digit is 1, then by 2 if the next digit is 1, and so on. Two kept
    lanes never meet or change order: their distances differ by less than their positions do, and so
    do the parts of those distances that they have covered so far.
    """

    def __init__(self, kept: Lanes) -> None:
        self.kept = kept
        all_lanes = (1 << kept.bit_length()) - 1
        distance = LaneNumbers.count([but_not(all_lanes, kept)])
        for place in range(kept.bit_length().bit_length()):  # running sums, over doubling spans
            distance += LaneNumbers((digit << 2**place) & all_lanes for digit in distance.digits)
        self.movers: list[Lanes] = []  # item d: the lanes that move by 2**d, after earlier moves
        for digit in distance.digits:
            self.movers.append(self.compress(digit))

    def compress(self, lanes: Lanes) -> Lanes:
        """Return the kept part of `lanes`, with each lane at its new position."""
        lanes &= self.kept
        for place, movers in enumerate(self.movers):
            moving = lanes & movers
            lanes = (lanes ^ moving) | (moving >> 2**place)
        return lanes
