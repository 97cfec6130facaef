"""Arithmetic in every lane at once. A *mask* is a set of lanes."""

from __future__ import annotations

from itertools import zip_longest

from chipfit.solver.bitsets import union

SlicedInt = list[int]  # a number in each lane: item d is the mask in which binary digit d is 1


def constant(number: int, lanes: int) -> SlicedInt:
    return [lanes * (number >> digit & 1) for digit in range(number.bit_length())]


def tally(masks: list[int]) -> SlicedInt:
    """How many of `masks` hold each lane."""
    return total([[mask] for mask in masks])


def total(tallies: list[SlicedInt]) -> SlicedInt:
    """Digit by digit, through a chain of full adders."""
    columns = list(zip_longest(*tallies, fillvalue=0))
    digits: SlicedInt = []
    carries: list[int] = []
    while columns or carries:
        rest = filter(None, [*carries, *(columns.pop(0) if columns else ())])
        digit, carries = next(rest, 0), []
        for one, other in zip_longest(rest, rest, fillvalue=0):
            either = one ^ other
            carries.append(one & other | digit & either)
            digit ^= either
        digits.append(digit)
    return digits


def masked(number: SlicedInt, lanes: int) -> SlicedInt:
    """The number in `lanes`, and 0 elsewhere."""
    return [digit & lanes for digit in number]


def difference(number: SlicedInt, other: SlicedInt) -> SlicedInt:
    """The excess of `number` over `other`, or 0 where it has none."""
    digits = []
    borrow = 0
    for ours, theirs in zip_longest(number, other, fillvalue=0):
        differ = ours ^ theirs
        digits.append(differ ^ borrow)
        borrow ^= differ & (theirs ^ borrow)
    digits = [digit ^ digit & borrow for digit in digits]
    while digits and not digits[-1]:
        digits.pop()
    return digits


def exceeds(number: SlicedInt, other: SlicedInt) -> int:
    """The mask in which `number` is the greater. The highest digit that differs decides."""
    greater = 0
    for ours, theirs in zip_longest(number, other, fillvalue=0):
        greater ^= (ours ^ theirs) & (ours ^ greater)
    return greater


def ladder(masks: list[int], height: int) -> list[int]:
    """Item n, below `height`, is the mask of the lanes that more than n of `masks` hold."""
    rungs = [0] * height
    for count, mask in enumerate(masks):
        for rung in range(count if count < height else height - 1, 0, -1):
            rungs[rung] |= rungs[rung - 1] & mask
        rungs[0] |= mask
    return rungs


def sum_of_greatest(
    tallies: list[SlicedInt], entered: list[int], count: SlicedInt
) -> tuple[SlicedInt, SlicedInt]:
    """The sum of the `count` greatest tallies, each in the lanes where it is `entered`.

    Also returns the least of them, the *cutoff*, which is found from its highest digit down.
    """
    lanes = union(entered)
    tied = entered  # with the cutoff, in the digits so far
    above = [0] * len(tallies)
    cutoff: SlicedInt = []
    for column in _highest_first(tallies):
        ahead = list(map(int.__and__, tied, column))
        number_ahead = tally(ahead)
        all_fit = exceeds(count, number_ahead)
        count = difference(count, masked(number_ahead, all_fit))
        above = [known | new & all_fit for known, new in zip(above, ahead, strict=True)]
        tied = [new ^ known & all_fit for known, new in zip(tied, ahead, strict=True)]
        cutoff.insert(0, lanes ^ lanes & all_fit)
    count_times_cutoff = [[0] * shift + masked(count, digit) for shift, digit in enumerate(cutoff)]
    return total([*map(masked, tallies, above), *count_times_cutoff]), cutoff


def first_greatest(tallies: list[SlicedInt], entered: list[int]) -> list[int]:
    """For each tally, the mask in which it is the first greatest of those `entered` there."""
    for column in _highest_first(tallies):
        ahead = list(map(int.__and__, entered, column))
        decided = union(ahead)
        entered = [old ^ (old ^ new) & decided for old, new in zip(entered, ahead, strict=True)]
    winners = []
    won = 0
    for lanes in entered:
        winners.append(lanes ^ lanes & won)
        won |= lanes
    return winners


def _highest_first(tallies: list[SlicedInt]) -> list[tuple[int, ...]]:
    return list(zip_longest(*tallies, fillvalue=0))[::-1]
