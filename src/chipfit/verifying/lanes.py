"""Arithmetic for many cases at once. Bit i of every integer here belongs to case i, its *lane*."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from itertools import zip_longest

Lanes = int  # a set of lanes, and so a yes or no for each case


def size_of(bits: int) -> int:
    """As `int.bit_count`, which Python 3.9 lacks."""
    return bin(bits).count("1")


def any_of(sets: Iterable[Lanes]) -> Lanes:
    return reduce(int.__or__, sets, 0)


def but_not(lanes: Lanes, others: Lanes) -> Lanes:
    return lanes ^ (lanes & others)


class Numbers:
    """A whole number of 0 or more in each lane. `digits[d]` is where its binary digit d is 1."""

    def __init__(self, digits: Iterable[Lanes]) -> None:
        self.digits = list(digits)
        while self.digits and not self.digits[-1]:
            self.digits.pop()

    @staticmethod
    def constant(number: int, lanes: Lanes) -> Numbers:
        """The number in these lanes, and 0 in the others."""
        return Numbers(lanes if digit == "1" else 0 for digit in reversed(f"{number:b}"))

    @staticmethod
    def count(sets: Iterable[Lanes]) -> Numbers:
        """How many of the sets each lane is in."""
        return _added([list(sets)])

    @staticmethod
    def total(summands: Iterable[Numbers]) -> Numbers:
        places = zip_longest(*[summand.digits for summand in summands], fillvalue=0)
        return _added(list(map(list, places)))

    def __add__(self, other: Numbers) -> Numbers:
        return Numbers.total([self, other])

    def __mul__(self, other: Numbers) -> Numbers:
        """Long multiplication."""
        return Numbers.total(
            Numbers([0] * place + self.only(digit).digits)
            for place, digit in enumerate(other.digits)
        )

    def over(self, other: Numbers) -> Numbers:
        """How far this is over the other: their difference, or 0 where that is negative."""
        digits = []
        borrow = 0
        for ours, theirs in zip_longest(self.digits, other.digits, fillvalue=0):
            unlike = ours ^ theirs
            digits.append(unlike ^ borrow)
            borrow ^= unlike & (theirs ^ borrow)  # where they differ, it becomes `theirs`
        return Numbers(but_not(digit, borrow) for digit in digits)

    def below(self, other: Numbers) -> Lanes:
        """Where this is less than the other. A higher digit overrules the lower ones."""
        less = 0
        for ours, theirs in zip_longest(self.digits, other.digits, fillvalue=0):
            less ^= (ours ^ theirs) & (theirs ^ less)  # where they differ, it becomes `theirs`
        return less

    def positive(self) -> Lanes:
        return any_of(self.digits)

    def only(self, lanes: Lanes) -> Numbers:
        """This in the given lanes, and 0 in the others."""
        return Numbers(digit & lanes for digit in self.digits)


def _added(places: list[list[Lanes]]) -> Numbers:
    """Column addition: three digits in one place become one there and a carry in the next."""
    digits: list[Lanes] = []
    carries: list[Lanes] = []
    while places or carries:
        column = filter(None, carries + (places.pop(0) if places else []))
        digit = next(column, 0)
        carries = []
        for first, second in zip_longest(column, column, fillvalue=0):
            unlike = first ^ second
            carries.append((first & second) | (unlike & digit))
            digit ^= unlike
        digits.append(digit)
    return Numbers(digits)


class Packing:
    """Drops all lanes but the `kept` ones, which keep their order and close up from lane 0.

    Each moves down by its distance: the number of dropped lanes below it. All move by 1 if that is
    odd, then by 2 if its next digit is 1, and so on. Two of them never meet, because their
    distances differ by less than their positions do, and so do the parts covered so far.
    """

    def __init__(self, kept: Lanes) -> None:
        self.kept = kept
        every = (1 << kept.bit_length()) - 1
        distance = Numbers.count([but_not(every, kept)])
        for place in range(kept.bit_length().bit_length()):  # running sums, over doubling spans
            distance += Numbers((digit << 2**place) & every for digit in distance.digits)
        self.movers: list[Lanes] = []  # for each step, where its movers stand by then
        for digit in distance.digits:
            self.movers.append(self.packed(digit))

    def packed(self, lanes: Lanes) -> Lanes:
        lanes &= self.kept
        for place, movers in enumerate(self.movers):
            moving = lanes & movers
            lanes = (lanes ^ moving) | (moving >> 2**place)
        return lanes
