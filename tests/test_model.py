import pickle
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType

import pytest
from chips import SAMPLE

import chipfit
from chipfit import Chip, ChipError

GOOD = {"grid": ["..", "C/"], "buses": [[0], None], "row_shares": [1, 1], "column_shares": [1, 1]}


@pytest.mark.parametrize("share", [0.29, "0.29", "29%", Decimal("0.29"), Fraction(29, 100)])
def test_a_share_is_the_decimal_that_it_prints_as(share):
    assert Chip(["."], [None], [share], [1]).row_shares == (Fraction(29, 100),)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"grid": []}, "grid: expected 1 to 500 rows"),
        ({"grid": ".."}, "grid: expected a list"),
        ({"grid": ["..", "."]}, r"grid\[1\]"),
        ({"grid": ["..", ".W"]}, r"grid\[1\]"),
        ({"buses": [[0]]}, "buses: expected 2 items"),
        ({"buses": [[2], None]}, r"buses\[0\]: expected a column from 0 to 1"),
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
