import inspect
import pickle
import typing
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


@pytest.mark.parametrize("limit", [10**6, Decimal(10**6), Fraction(10**6), np.float32(10**6)])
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
