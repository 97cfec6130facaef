"""The solver's and the verifier's bit-sliced arithmetic, against plain integers."""

from hypothesis import given
from hypothesis import strategies as st

from chipfit.solver.multicover.bitsliced import integers
from chipfit.solver.multicover.bitsliced.nodes import compress_lanes
from chipfit.verifying.lanes import LaneCompression, LaneNumbers

WIDTH = 12
ALL_LANES = (1 << WIDTH) - 1
masks = st.integers(0, ALL_LANES)
numbers = st.lists(st.integers(0, 20), min_size=WIDTH, max_size=WIDTH)


def mask(flags):
    """Return the mask of the lanes whose flag is true."""
    return sum(bool(flag) << lane for lane, flag in enumerate(flags))


def digits(values):
    """Return the bit-sliced integer that has one of `values` in each lane."""
    return [mask(value >> d & 1 for value in values) for d in range(max(values).bit_length())]


def values(digits):
    """Return the value in each lane of a bit-sliced integer."""
    return [sum((m >> lane & 1) << d for d, m in enumerate(digits)) for lane in range(WIDTH)]


@given(numbers, numbers)
def test_arithmetic_and_comparison(first, second):
    pairs = list(zip(first, second, strict=True))
    one = digits(first)
    other = digits(second)
    sums = [a + b for a, b in pairs]
    excesses = [max(a - b, 0) for a, b in pairs]
    assert values(integers.sliced_sum([one, other])) == sums
    assert values(integers.saturating_subtract(one, other)) == excesses
    assert integers.exceeds(one, other) == mask(excesses)
    one = LaneNumbers(one)
    other = LaneNumbers(other)
    assert values((one + other).digits) == sums
    assert values(one.excess_over(other).digits) == excesses
    assert values((one * other).digits) == [a * b for a, b in pairs]
    assert other.less_than(one) == mask(excesses)


@given(st.lists(masks, max_size=20))
def test_counting_in_binary_and_in_unary(sets):
    counts = [sum(lanes >> lane & 1 for lanes in sets) for lane in range(WIDTH)]
    unary = [mask(count > level for count in counts) for level in range(4)]
    assert values(integers.count_masks(sets)) == values(LaneNumbers.count(sets).digits) == counts
    assert integers.count_in_unary(sets, 4) == unary


@given(st.lists(st.tuples(numbers, masks), min_size=1, max_size=8), numbers)
def test_selecting_the_greatest_numbers(entries, counts):
    sliced = [digits(entry) for entry, _ in entries]
    eligible = [lanes for _, lanes in entries]
    counts = [count % 7 for count in counts]
    sums, thresholds = map(values, integers.sum_of_greatest(sliced, eligible, digits(counts)))
    winners = integers.first_greatest(sliced, eligible)
    for lane, count in enumerate(counts):
        here = {n: entry[lane] for n, (entry, lanes) in enumerate(entries) if lanes >> lane & 1}
        greatest = [*sorted(here.values(), reverse=True), *[0] * count][:count]
        assert sums[lane] == sum(greatest)
        assert not count or thresholds[lane] == greatest[-1]
        won = [n for n, lanes in enumerate(winners) if lanes >> lane & 1]
        assert won == sorted(here, key=lambda n: -here[n])[:1]


@given(st.binary(max_size=80), st.binary(max_size=80), st.binary(max_size=80))
def test_compressing_lanes(data, some, others):
    lanes = int.from_bytes(data, "big")
    for kept in int.from_bytes(some, "big"), lanes & int.from_bytes(others, "big"):
        expected = mask(lanes >> n & 1 for n in range(kept.bit_length()) if kept >> n & 1)
        assert (
            compress_lanes([lanes], kept) == [expected] == [LaneCompression(kept).compress(lanes)]
        )
