"""Bit-sliced arithmetic, which works on many small non-negative integers at once.

A *lane* is one bit position, and a *mask* is a set of lanes, held as a Python integer. A bit-sliced
integer has a value in every lane, and is stored as one mask for each binary digit.

Throughout the search, `a ^ a & b` stands for `a & ~b`. It avoids negative integers, on which
Python's bitwise operations are slower.
"""

from __future__ import annotations

from itertools import zip_longest

from chipfit.solver.bitsets import union

SlicedInt = list[int]  # item d is the mask of the lanes in which the digit of value 2**d is 1


def broadcast(value: int, lanes: int) -> SlicedInt:
    """Return the number that is `value` in `lanes`, and 0 elsewhere."""
    return [lanes if value >> place & 1 else 0 for place in range(value.bit_length())]


def count_masks(masks: list[int]) -> SlicedInt:
    """Count, in each lane, how many of `masks` contain it."""
    return sliced_sum([[mask] for mask in masks])


def sliced_sum(numbers: list[SlicedInt]) -> SlicedInt:
    """Add `numbers` in each lane, by carry-save addition from the lowest place up."""
    places = list(zip_longest(*numbers, fillvalue=0))  # for each place, every number's digit
    digits: SlicedInt = []
    carries: list[int] = []
    while places or carries:
        inputs = places.pop(0) if places else ()
        addends = filter(None, [*carries, *inputs])
        digit = next(addends, 0)
        carries = []
        # A full adder takes in two addends at a time, and passes one carry to the next place.
        for first, second in zip_longest(addends, addends, fillvalue=0):
            half_sum = first ^ second
            carries.append(first & second | digit & half_sum)
            digit ^= half_sum
        digits.append(digit)
    return digits


def masked(number: SlicedInt, lanes: int) -> SlicedInt:
    """Return the number that equals `number` in `lanes`, and is 0 elsewhere."""
    return [digit & lanes for digit in number]


def saturating_subtract(number: SlicedInt, other: SlicedInt) -> SlicedInt:
    """Return max(`number` - `other`, 0) in each lane."""
    digits = []
    borrow = 0
    for digit, other_digit in zip_longest(number, other, fillvalue=0):
        differ = digit ^ other_digit
        digits.append(differ ^ borrow)
        borrow ^= differ & (other_digit ^ borrow)
    digits = [digit ^ digit & borrow for digit in digits]  # a final borrow marks a negative result
    while digits and not digits[-1]:
        digits.pop()
    return digits


def exceeds(number: SlicedInt, other: SlicedInt) -> int:
    """Return the mask of the lanes in which `number` is greater than `other`."""
    greater = 0
    for digit, other_digit in zip_longest(number, other, fillvalue=0):
        # Where the two digits differ, they overrule the lower places.
        greater ^= (digit ^ other_digit) & (digit ^ greater)
    return greater


def count_in_unary(masks: list[int], length: int) -> list[int]:
    """Count, in each lane, how many of `masks` contain it, in unary (thermometer) code.

    Return `length` masks. Item n has the lanes whose count is more than n.
    """
    more_than = [0] * length
    for seen, mask in enumerate(masks):
        # The highest level that can change is min(seen, length - 1), written out for speed.
        for level in range(seen if seen < length else length - 1, 0, -1):
            more_than[level] |= more_than[level - 1] & mask
        more_than[0] |= mask
    return more_than


def sum_of_greatest(
    numbers: list[SlicedInt], eligible: list[int], count: SlicedInt
) -> tuple[SlicedInt, SlicedInt]:
    """Return, in each lane, the sum of the `count` greatest numbers, and the least of those.

    `count` too has a value in each lane. `numbers[i]` takes part only in the lanes of
    `eligible[i]`. Where fewer than `count` take part, the missing numbers are 0. The least number
    in the sum, the *threshold*, is found by radix selection from its highest digit down.
    """
    lanes = union(eligible)
    tied = eligible  # for each number, the lanes where its digits so far equal the threshold's
    above = [0] * len(numbers)  # for each number, the lanes where it exceeds the threshold
    threshold: SlicedInt = []
    for digits in _places_from_highest(numbers):
        ones = list(map(int.__and__, tied, digits))
        one_count = count_masks(ones)
        # Where the tied numbers with a 1 here do not fill the count, they are all in the sum, and
        # the threshold has a 0. Elsewhere it has a 1, and only those numbers stay tied with it.
        too_few = exceeds(count, one_count)
        count = saturating_subtract(count, masked(one_count, too_few))
        above = [
            was_above | has_one & too_few for was_above, has_one in zip(above, ones, strict=True)
        ]
        # Where there are too few ones, the zeros stay tied. Elsewhere the ones do.
        tied = [has_one ^ was_tied & too_few for was_tied, has_one in zip(tied, ones, strict=True)]
        threshold.insert(0, lanes ^ lanes & too_few)
    # The remaining `count` numbers all equal the threshold. Multiply by shifting and adding.
    partial_products = [[0] * shift + masked(count, digit) for shift, digit in enumerate(threshold)]
    return sliced_sum([*map(masked, numbers, above), *partial_products]), threshold


def first_greatest(numbers: list[SlicedInt], eligible: list[int]) -> list[int]:
    """Return, for each number, the mask of the lanes in which it is the greatest.

    `numbers[i]` takes part only in the lanes of `eligible[i]`. Of equal numbers, the first wins.
    """
    leading = eligible
    for digits in _places_from_highest(numbers):
        ones = list(map(int.__and__, leading, digits))
        any_one = union(ones)  # in these lanes, the numbers with a 0 here drop out
        leading = [
            lead ^ (lead ^ has_one) & any_one for lead, has_one in zip(leading, ones, strict=True)
        ]
    winners = []
    won = 0
    for lanes in leading:
        winners.append(lanes ^ lanes & won)
        won |= lanes
    return winners


def _places_from_highest(numbers: list[SlicedInt]) -> list[tuple[int, ...]]:
    """Return every number's digit in each binary place, from the highest place down."""
    return list(zip_longest(*numbers, fillvalue=0))[::-1]
