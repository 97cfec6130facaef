import inspect
import pickle
import typing
import warnings
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType

import numpy as np
import pandas as pd
import pytest
from chips import SAMPLE, small_chip

import chipfit
from chipfit import Chip, ChipError

GOOD = {"grid": ["..", "C/"], "buses": [[0], None], "row_shares": [1, 1], "column_shares": [1, 1]}


@pytest.mark.parametrize("share", [0.29, "0.29", "29%", Decimal("0.29"), Fraction(29, 100)])
def test_a_share_is_the_decimal_that_it_prints_as(share):
    assert Chip(["."], [None], [share], [1]).row_shares == (Fraction(29, 100),)


def held(share):
    return Chip(["."], [None], [share], [1]).row_shares[0]


@pytest.mark.parametrize("kind", [float, np.float64, np.float32, lambda x: float(np.float32(x))])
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
        (0.333333333, "0.333333333"),
        (0.2999999999, "0.2999999999"),
        (0.7853981633974483, "0.7853981633974483"),
        ("0.3333333333333333", "0.3333333333333333"),
        (Decimal("0.3333333333333333"), "0.3333333333333333"),
    ],
)
def test_only_a_rounding_error_is_forgiven(share, meant):
    assert held(share) == Fraction(meant)


def read_in(size, shares):
    """The first share of a chip of that size."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return Chip(["/" * size] * size, [None] * size, shares, [1] * size).row_shares[0]


@pytest.mark.parametrize(
    ("share", "size", "meant"),
    [
        (33 / 4096, 64, "33/4096"),
        (np.float32(16 / 31), 6, "16/31"),
        (1 - np.float32(0.99), 10, "1/100"),
        (1 - np.float32(0.999), 40, "1/1000"),
        (1 / 3 - 1e-14, 2, "1/3"),
        (round(1 / 3, 12), 3, "1/3"),
        (0.333333333, 500, "0.333333333"),
        (np.longdouble(0.3), 40, "0.3"),
    ],
)
def test_a_float_just_below_a_simple_fraction_means_it(share, size, meant):
    assert read_in(size, [share] * size) == Fraction(meant)


@pytest.mark.parametrize("kind", [float, np.float32, lambda x: float(np.float32(x)), np.longdouble])
def test_a_computed_fraction_is_read_as_meant(kind):
    for bottom in 3, 7, 31, 97, 211, 1597:
        for top in range(1, bottom, 1 + bottom // 40):
            assert read_in(40, [kind(top / bottom)] + [1] * 39) * bottom // 1 == top


@pytest.mark.parametrize("kind", [float, np.float16, np.float32, lambda x: float(np.float32(x))])
def test_typed_shares_mean_what_was_typed_on_the_largest_chip(kind):
    shares = [kind(n / 1000) for n in range(1000)]
    chip = Chip(["/" * 500] * 500, [None] * 500, shares[:500], shares[500:])
    assert chip.row_shares + chip.column_shares == tuple(Fraction(n, 1000) for n in range(1000))


def test_random_floats_are_read_as_they_nearly_are():
    for seed in range(10):
        shares = np.random.default_rng(seed).random(400)
        assert abs(read_in(400, shares) - shares[0]) < 1e-12


def test_a_float16_is_refused_where_it_is_too_coarse():
    assert read_in(40, pd.Series([0.3] * 40, dtype="float16")) == Fraction(3, 10)
    with pytest.raises(ChipError, match=r"row_shares\[0\]: a float16 .* 0.3333 from 1/3"):
        read_in(2, [np.float16(1 / 3)] * 2)


def test_text_that_would_be_read_back_as_another_chip_is_refused():
    for bus, wrong, right in ([], "free", "zero"), (None, "zero", "free"):
        with pytest.raises(ChipError, match=rf'buses\[0\] .* empty_bus="{right}"'):
            chipfit.to_text(Chip(["."], [bus], [1], [1]), empty_bus=wrong)


def test_a_table_is_not_read_by_its_labels():
    with pytest.raises(ChipError, match="row_shares: expected a list, found a DataFrame"):
        Chip(**GOOD | {"row_shares": pd.DataFrame([[0.5, 0.5]])})


@pytest.mark.parametrize("empty_bus", ["free", "zero"])
def test_a_chips_text_gives_the_same_chip(empty_bus):
    for text in map(small_chip, range(50)):
        chip = chipfit.parse(text, empty_bus=empty_bus)
        assert (
            chipfit.parse(chipfit.to_text(chip, empty_bus=empty_bus), empty_bus=empty_bus) == chip
        )
        assert chipfit.validate(chip) == chipfit.validate(text)
    odd = Chip(["..", "C/"], [[1, 0], [0]], [1 / 3, "0." + "7" * 98], ["1e-40", 0])
    assert chipfit.parse(chipfit.to_text(odd)) == odd
    assert chipfit.to_text(chipfit.parse(SAMPLE)) == SAMPLE


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"buses": [[], None]}, r"buses\[1\] is no bus and buses\[0\] is an empty one"),
        ({"column_shares": [1, Fraction(1, 3**10_000)]}, r"column_shares\[1\]: cannot be written"),
    ],
)
def test_what_the_format_cannot_hold_is_named(change, message):
    with pytest.raises(ChipError, match=message):
        chipfit.to_text(Chip(**GOOD | change))


def test_a_chip_beyond_the_contests_limits_is_not_valid():
    with pytest.raises(ChipError, match="at most three decimals, found '1/3'"):
        chipfit.validate(Chip(**GOOD | {"row_shares": [1, 1 / 3]}))
    for function in chipfit.validate, chipfit.to_text:
        with pytest.raises(TypeError, match="expected a Chip"):
            function(7)


def test_rows_may_be_lists_of_characters():
    rows = list(map(list, GOOD["grid"]))
    assert Chip(**GOOD | {"grid": rows}) == Chip(**GOOD | {"grid": np.array(rows)}) == Chip(**GOOD)


@pytest.mark.parametrize("limit", ["5", b"5", timedelta(seconds=5), [5]])
@pytest.mark.parametrize("name", ["solve", "prove", "explain", "check"])
def test_a_time_limit_of_the_wrong_type_is_named(name, limit):
    arguments = [Chip(**GOOD)] + [["WW", "W/"]] * (name == "check")
    with pytest.raises(TypeError, match="time_limit: expected a number of seconds"):
        getattr(chipfit, name)(*arguments, time_limit=limit)


@pytest.mark.parametrize("limit", [60, Decimal(60), Fraction(60), np.float32(60)])
def test_any_number_is_a_time_limit(limit):
    assert chipfit.solve(chipfit.parse(SAMPLE), time_limit=limit).added == 7


@pytest.mark.parametrize("name", chipfit.__all__)
def test_type_hints_can_be_read(name):
    public = getattr(chipfit, name)
    members = vars(public).values() if inspect.isclass(public) else []
    members = [member.fget if isinstance(member, property) else member for member in members]
    hints = [typing.get_type_hints(one) for one in (public, *filter(inspect.isfunction, members))]
    assert any(hints) or name == "ProofError"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"grid": []}, "grid: expected 1 to 500 rows"),
        ({"grid": ".."}, "grid: expected a list"),
        ({"grid": ["..", "."]}, r"grid\[1\]"),
        ({"grid": ["..", ".W"]}, r"grid\[1\]"),
        ({"grid": ["..", [".", 0]]}, r"grid\[1\]: expected a string or a list of characters"),
        ({"grid": ["..", {".", "/"}]}, r"grid\[1\]: expected a list"),
        ({"row_shares": [1, 4 / 3]}, r"row_shares\[1\]"),
        ({"row_shares": [1, -1 / 3]}, r"row_shares\[1\]"),
        ({"row_shares": [1, np.array([1 / 3, 1 / 3])]}, r"row_shares\[1\]"),
        ({"buses": [[0]]}, "buses: expected 2 items"),
        ({"buses": [[2], None]}, r"buses\[0\]: expected a column from 0 to 1"),
        ({"buses": [np.nonzero([1, 1]), None]}, r"buses\[0\]: .* numpy.flatnonzero"),
        ({"buses": [np.nonzero([0, 1]), None]}, r"buses\[0\]: .* numpy.flatnonzero"),
        ({"buses": [np.array(1), None]}, r"buses\[0\]: expected a list"),
        ({"buses": [[0.0], None]}, r"buses\[0\]"),
        ({"buses": [None, [1, 1]]}, r"buses\[1\]: expected distinct"),
        ({"row_shares": [1, 1.5]}, r"row_shares\[1\]"),
        ({"column_shares": [float("nan"), 1]}, r"column_shares\[0\]"),
        ({"column_shares": [None, 1]}, r"column_shares\[0\]"),
        ({"row_shares": {0: 0.5, 1: 0.5}}, "row_shares: expected a list, found dict"),
        ({"row_shares": MappingProxyType({0: 0.5, 1: 0.5})}, "row_shares: expected a list"),
        ({"column_shares": {0.5, 1}}, "column_shares: expected a list, found set"),
        ({"grid": frozenset(["..", "C/"])}, "grid: expected a list"),
        ({"buses": {(0,), None}}, "buses: expected a list"),
        ({"buses": [{0: False, 1: True}, None]}, r"buses\[0\]: expected a list"),
        ({"buses": [[False, True], None]}, r"buses\[0\]: expected a column"),
    ],
)
def test_a_bad_chip_is_refused_with_the_place(change, message):
    with pytest.raises(ChipError, match=message):
        Chip(**GOOD | change)


def test_what_has_an_order_or_needs_none_is_accepted():
    shares = {"first": 1, "second": 1}.values()
    grid = dict.fromkeys(GOOD["grid"]).keys()
    assert Chip(grid, iter([{0}, None]), shares, map(int, "11")) == Chip(**GOOD)


def test_no_bus_differs_from_an_empty_list():
    assert [chipfit.solve(Chip(["."], [bus], [1], [1])).added for bus in (None, [])] == [1, 0]


def test_chips_and_results_are_immutable_values():
    result = chipfit.solve(chipfit.parse(SAMPLE))
    for value, name in (result, "added"), (result.chip, "grid"):
        assert {value} == {pickle.loads(pickle.dumps(value))}
        with pytest.raises(AttributeError):
            setattr(value, name, None)


def test_every_public_name_loads():
    assert [getattr(chipfit, name).__name__ for name in chipfit.__all__] == chipfit.__all__
    assert not hasattr(chipfit, "Descent")


@pytest.mark.parametrize(
    "option", [{"engine": "x"}, {"time_limit": -1}, {"time_limit": float("nan")}]
)
def test_bad_options_are_refused(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        chipfit.solve(Chip(**GOOD), **option)
