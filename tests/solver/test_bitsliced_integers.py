"""The solver's and the verifier's arithmetic on lanes, against plain integers."""

from hypothesis import given
from hypothesis import strategies as st

from chipfit.solver.lanes import tally
from chipfit.solver.multicover.bitsliced.nodes import squeezed
from chipfit.verifying.lanes import Floats, Packing

WIDTH = 12
EVERY = (1 << WIDTH) - 1
masks = st.integers(0, EVERY)
numbers = st.lists(st.integers(0, 20), min_size=WIDTH, max_size=WIDTH)


def mask(flags):
    return sum(bool(flag) << lane for lane, flag in enumerate(flags))


def digits(values):
    return [mask(value >> d & 1 for value in values) for d in range(max(values).bit_length())]


def values(digits):
    return [sum((m >> lane & 1) << d for d, m in enumerate(digits)) for lane in range(WIDTH)]


@given(numbers, numbers)
def test_two_numbers(first, second):
    pairs = list(zip(first, second, strict=True))
    one, other = digits(first), digits(second)
    sums, excesses = [a + b for a, b in pairs], [max(a - b, 0) for a, b in pairs]
    assert values(tally.total([one, other])) == sums
    assert values(tally.difference(one, other)) == excesses
    assert tally.exceeds(one, other) == mask(excesses)
    one, other = Floats(one), Floats(other)
    assert values((one + other).digits) == sums
    assert values(one.over(other).digits) == excesses
    assert values((one * other).digits) == [a * b for a, b in pairs]
    assert other.below(one) == mask(excesses)


@given(st.lists(masks, max_size=20))
def test_counting(sets):
    counts = [sum(lanes >> lane & 1 for lanes in sets) for lane in range(WIDTH)]
    assert values(tally.tally(sets)) == values(Floats.count(sets).digits) == counts
    assert tally.ladder(sets, 4) == [mask(count > n for count in counts) for n in range(4)]


@given(st.lists(st.tuples(numbers, masks), min_size=1, max_size=8), numbers)
def test_the_greatest(entries, counts):
    tallies, entered = [digits(entry) for entry, _ in entries], [lanes for _, lanes in entries]
    counts = [count % 7 for count in counts]
    sums, cutoffs = map(values, tally.sum_of_greatest(tallies, entered, digits(counts)))
    winners = tally.first_greatest(tallies, entered)
    for lane, count in enumerate(counts):
        here = {n: entry[lane] for n, (entry, lanes) in enumerate(entries) if lanes >> lane & 1}
        greatest = [*sorted(here.values(), reverse=True), *[0] * count][:count]
        assert sums[lane] == sum(greatest)
        assert not count or cutoffs[lane] == greatest[-1]
        won = [n for n, lanes in enumerate(winners) if lanes >> lane & 1]
        assert won == sorted(here, key=lambda n: -here[n])[:1]


@given(st.binary(max_size=80), st.binary(max_size=80), st.binary(max_size=80))
def test_dropping_lanes(data, some, others):
    lanes = int.from_bytes(data, "big")
    for kept in int.from_bytes(some, "big"), lanes & int.from_bytes(others, "big"):
        expected = mask(lanes >> n & 1 for n in range(kept.bit_length()) if kept >> n & 1)
        assert squeezed([lanes], kept) == [expected] == [Packing(kept).packed(lanes)]
