"""A share that is given as a float becomes the exact share that was meant."""

from decimal import Decimal
from fractions import Fraction
from random import Random

import numpy as np
import pandas as pd
import pytest

import chipfit
from chipfit import Chip, ChipError

pytestmark = pytest.mark.filterwarnings("error")
PRINT_OPTIONS = [{}, {"legacy": "1.13"}, {"precision": 2, "floatmode": "fixed", "sign": " "}]


def read_all(shares):
    size = len(shares)
    return list(Chip(["/" * size] * size, [None] * size, shares, [1] * size).row_shares)


def held(share):
    return read_all([share])[0]


def widened(value):
    return float(np.float32(value))


@pytest.mark.parametrize("share", [0.29, "0.29", "29%", Decimal("0.29"), Fraction(29, 100)])
def test_a_share_is_the_decimal_that_it_prints_as(share):
    assert Chip(["."], [None], [share], [1]).row_shares == (Fraction(29, 100),)


@pytest.mark.parametrize("kind", [float, np.float64, np.float32, widened])
def test_equal_computed_shares_fill_an_open_chip(kind):
    for size in range(1, 41):
        shares = [kind(1 / size)] * size
        chip = Chip(["." * size] * size, [None] * size, shares, shares)
        assert chipfit.solve(chip).added == size * size


def test_a_widened_float32_means_the_decimal_that_was_typed():
    for thousandths in range(1001):
        assert held(float(np.float32(thousandths / 1000))) == Fraction(thousandths, 1000)


@pytest.mark.parametrize(
    ("share", "meant"),
    [
        (0.1 + 0.2, "3/10"),
        (1 - 2 / 3, "1/3"),
        (1 - 0.9999, "1/10000"),
        (0.3 - 0.1 - 0.2, "0"),
        (sum([1 / 9] * 9), "1"),
        (377 / 159_999, "377/159999"),
        (float(np.float32(0.1234)), "0.1234"),
        (np.float32(0.29), "0.29"),
        (sum([1 / 56] * 56), "1"),
        (round(1 / 13, 12), "1/13"),
        (1 / 3 - 1e-14, "1/3"),
        (2901 / 8192, "2901/8192"),
        (np.float32(16 / 31), "16/31"),
        (1 - np.float32(0.99), "1/100"),
        (1 - np.float32(0.999), "1/1000"),
        (np.float32(1) + np.float32(2**-23), "1"),
        (np.float32(0.8181), "0.8181"),  # it is exactly 53615/65536 too
        (np.float32(0.123457), "0.123457"),
        (np.longdouble(0.3), "0.3"),
        (np.longdouble(1) / 3, "1/3"),
        (np.array(1 / 3), "1/3"),
        (-0.0, "0"),
        (-1e-13, "0"),
        (5e-324, "0"),
        (1e-9, "1e-9"),
        (0.333333333, "0.333333333"),
        (0.2999999999, "0.2999999999"),
        (0.7853981633974483, "0.7853981633974483"),
        ("0.3333333333333333", "0.3333333333333333"),
        (Decimal("0.3333333333333333"), "0.3333333333333333"),
    ],
)
def test_only_a_rounding_error_is_forgiven(share, meant):
    for size in 1, 40:
        assert read_all([share] * size) == [Fraction(meant)] * size


@pytest.mark.parametrize(
    ("compute", "bottoms"),
    [
        (float, [3, 31, 97, 1597, 249_989]),
        (np.longdouble, [3, 31, 97, 1597, 249_989]),
        (lambda x: 1 - (1 - x), [3, 31, 97, 1597, 249_989]),
        (lambda x: 100 * x / 100, [3, 31, 97, 1597, 249_989]),
        (lambda x: round(x, 12), range(1, 1601, 39)),
        (np.float32, range(1, 101)),
        (lambda x: 1 - np.float32(1 - x), range(1, 101)),
    ],
)
def test_a_computed_fraction_is_read_as_meant(compute, bottoms):
    for bottom in bottoms:
        for top in range(0, bottom + 1, 1 + bottom // 100):
            assert held(compute(top / bottom)) == Fraction(top, bottom)


@pytest.mark.parametrize("kind", [float, np.float32])
def test_a_fraction_that_a_float_holds_exactly_means_itself(kind):
    for top in range(0, 32_769, 7):
        assert held(kind(top / 32_768)) == Fraction(top, 32_768)
    assert held(kind(1311 / 131_072)) == Fraction(1311, 131_072)


@pytest.mark.parametrize(
    ("kind", "decimals"), [(float, 9), (float, 3), (np.float32, 4), (widened, 4), (np.float16, 3)]
)
def test_a_typed_decimal_means_what_was_typed(kind, decimals):
    bottom = 10**decimals
    for top in Random(1).sample(range(bottom + 1), 1001):
        assert held(kind(top / bottom)) == Fraction(top, bottom)


def test_any_float_is_read_as_it_nearly_is_and_widening_changes_nothing():
    for share in np.random.default_rng(1).random(1000):
        assert abs(held(share) - Fraction(share)) <= Fraction(1, 10**12)
        single = held(np.float32(share))
        assert abs(single - Fraction(widened(share))) <= Fraction(1, 2**23)
        assert held(widened(share)) == single


def test_a_float32_near_no_simple_fraction_means_what_numpy_prints():
    for share in np.random.default_rng(2).uniform(1e-6, 4e-4, 500).astype("float32"):
        assert held(share) == Fraction(np.format_float_positional(share))


@pytest.mark.parametrize("options", PRINT_OPTIONS)
def test_print_options_change_no_share_and_no_message(options):
    shares = [np.float32(1 / 3), np.float64(np.pi / 4), np.float16(0.3), np.array(0.1234567)]
    with np.printoptions(**options):
        assert read_all(shares) == [*map(Fraction, ["1/3", "0.7853981633974483", ".3", ".1234567"])]
        with pytest.raises(ChipError, match=r"found 1\.0000005$"):
            held(np.float32(1.0000005))


@pytest.mark.parametrize("dtype", ["float64", "float32", "Float64", "Float32", "object"])
@pytest.mark.parametrize("convert", [pd.Series, pd.Index, pd.array, pd.Categorical, np.array, list])
def test_the_container_changes_no_share(dtype, convert):
    shares = convert(pd.Series([1 / 3, 0.29, 16 / 31, 33 / 4096], dtype=dtype))
    assert read_all(shares) == [*map(Fraction, ["1/3", "0.29", "16/31", "33/4096"])]


@pytest.mark.parametrize(
    "share",
    [
        *(1 + 1e-11, -1e-11, 1.000000001, np.float32(1.000001), np.float32(-1e-6), 1e300),
        *(np.float16(1.001), np.nan, np.inf, -np.inf, np.float16("nan"), np.float32("inf")),
        *(np.longdouble("nan"), np.finfo(np.longdouble).max, pd.NA, np.ma.masked, 0.5 + 0j),
    ],
    ids=repr,
)
def test_what_is_no_number_from_0_to_1_is_refused(share):
    with pytest.raises(ChipError, match=r"row_shares\[0\]: expected a share from 0 to 1"):
        held(share)


@pytest.mark.parametrize(
    "convert",
    [
        list,
        np.array,
        pd.Series,
        pd.array,
        pd.arrays.SparseArray,
        lambda shares: pd.Series(pd.arrays.SparseArray(shares)),
    ],
)
@pytest.mark.parametrize("size", [1, 40])
def test_a_float16_is_refused_where_it_is_too_coarse(convert, size):
    for meant in Fraction(3, 10), Fraction(21, 32):
        assert read_all(convert(np.full(size, float(meant), "float16"))) == [meant] * size
    for share, printed in (1 / 3, "0.3333"), (5 / 6, "0.8335"), (1 / 11, "0.0909"):
        with pytest.raises(ChipError, match=rf"row_shares\[0\]: a float16 .* {printed} "):
            read_all(convert(np.full(size, share, "float16")))
