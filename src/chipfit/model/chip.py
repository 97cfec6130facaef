"""The `Chip` class, with the checks on the grid, buses and shares that a caller gives it."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from chipfit.model.errors import ChipError, quoted
from chipfit.model.share import Ratio, exact_share

Item = TypeVar("Item")
MAX_SIZE = 500

# The character for each kind of slot.
OPEN = "."
UNUSABLE = "/"
OLD = "C"  # holds a component that was there from the start
NEW = "W"  # holds a component that a layout adds

Layout = tuple[str, ...]  # the rows of a grid, with NEW in some of its open slots


class Chip:
    """An immutable, validated N x N chip.

    Args:
        grid: N rows of N slots: `.` is open, `/` is unusable and `C` holds an old component. A row
            is a string or a list of characters. N is from 1 to 500.
        buses: For each row, the columns that it lists, counted from 0. The row may hold no more
            components than those columns hold together, so an empty list keeps it empty. None
            gives the row no bus rule.
        row_shares: For each row, the greatest part of all components that it may hold, from 0 to 1.
            A share is a number, or a string such as "0.3", "3/10" or "30%". It is made exact: the
            float 0.29 means 29/100, and 1 / 3 means a third.
        column_shares: The same for each column.

    Attributes:
        size: N.
        grid: The rows, as a tuple of strings.
        buses: Each row's tuple of listed columns, or None.
        row_shares: The rows' shares, as a tuple of Fractions.
        column_shares: The columns' shares, as a tuple of Fractions.

    Raises:
        ChipError: An argument is not as described. The message names the item at fault.
    """

    __slots__ = ("_buses", "_grid", "_ratios")

    def __init__(
        self,
        grid: Iterable[Iterable[str]],
        buses: Iterable[Iterable[int] | None],
        row_shares: Iterable[Fraction | Decimal | float | str],
        column_shares: Iterable[Fraction | Decimal | float | str],
    ) -> None:
        self._grid = rows_of("grid", grid)
        size = len(self._grid)
        if not 1 <= size <= MAX_SIZE:
            raise ChipError(f"grid: expected 1 to {MAX_SIZE} rows, found {size}")
        for index, row in enumerate(self._grid):
            if len(row) != size or row.strip(OPEN + UNUSABLE + OLD):
                raise ChipError(f"grid[{index}]: expected {size} of . / C, found {quoted(row)}")
        self._buses = tuple(
            None if bus is None else _bus_columns(f"buses[{index}]", bus, size)
            for index, bus in enumerate(ordered_items("buses", buses, size))
        )
        # One (numerator, denominator) for each row, and then one for each column.
        self._ratios = _share_ratios("row_shares", row_shares, size)
        self._ratios += _share_ratios("column_shares", column_shares, size)

    @property
    def size(self) -> int:
        """The number of rows, which is also the number of columns."""
        return len(self._grid)

    @property
    def grid(self) -> tuple[str, ...]:
        """The rows of slots: `.` is open, `/` is unusable and `C` holds an old component."""
        return self._grid

    @property
    def buses(self) -> tuple[tuple[int, ...] | None, ...]:
        """The columns that each row lists, counted from 0, or None for a row with no bus rule."""
        return self._buses

    @property
    def row_shares(self) -> tuple[Fraction, ...]:
        """The greatest part of all components that each row may hold."""
        return _fractions(self._ratios[: self.size])

    @property
    def column_shares(self) -> tuple[Fraction, ...]:
        """The greatest part of all components that each column may hold."""
        return _fractions(self._ratios[self.size :])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Chip) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return f"<Chip {self.size} x {self.size}>"

    def _key(self) -> object:
        """Return the values that decide equality."""
        return self._grid, self._buses, self._ratios


def require_chip(chip: object) -> None:
    """Raise TypeError unless `chip` is a Chip."""
    if not isinstance(chip, Chip):
        raise TypeError(f"expected a Chip, as read or parse returns, found {type(chip).__name__}")


def line_shares(chip: Chip) -> tuple[Ratio, ...]:
    """Return each line's share. Lines 0 to N - 1 are the rows, and N to 2N - 1 the columns."""
    return chip._ratios


def ordered_items(name: str, values: Iterable[Item], size: int | None = None) -> tuple[Item, ...]:
    """Return a caller's argument as a tuple, which must have `size` items if that is given.

    Raise ChipError, with the argument's `name`, if `values` is not an ordered collection. Iterating
    over a mapping or a DataFrame would give only its labels, and a set has no order.
    """
    if not isinstance(values, (list, tuple)):
        from collections.abc import Mapping, MappingView, Set

        if hasattr(values, "columns"):
            raise ChipError(
                f"{name}: expected a list, found a {type(values).__name__}; pass its values"
            )
        if "float16" in str(getattr(values, "dtype", "")) and hasattr(values, "to_numpy"):
            values = values.to_numpy()  # iterating over a Series would widen its float16 values
        is_unordered = isinstance(values, (Mapping, Set)) and not isinstance(values, MappingView)
        is_single = isinstance(values, str) or getattr(values, "ndim", None) == 0
        if is_unordered or is_single or not hasattr(values, "__iter__"):
            found = f"{type(values).__name__} {quoted(values)}"
            raise ChipError(f"{name}: expected a list, found {found}")
    items = tuple(values)
    if size not in (None, len(items)):
        raise ChipError(f"{name}: expected {size} items, found {len(items)}")
    return items


def rows_of(name: str, rows: Iterable[Iterable[str]]) -> tuple[str, ...]:
    """Return `rows` as strings. Each may be given as a string or as a list of characters."""
    strings = []
    for index, row in enumerate(ordered_items(name, rows)):
        slots = [row] if isinstance(row, str) else ordered_items(f"{name}[{index}]", row)
        if not all(isinstance(slot, str) for slot in slots):
            expected = "a string or a list of characters"
            raise ChipError(f"{name}[{index}]: expected {expected}, found {quoted(row)}")
        strings.append("".join(slots))
    return tuple(strings)


def _bus_columns(name: str, bus: Iterable[int], size: int) -> tuple[int, ...]:
    """Return the columns of `bus`, or raise ChipError unless they are distinct and on the chip."""
    is_set = hasattr(bus, "isdisjoint")  # a set is allowed here, since the order does not matter
    columns = ordered_items(name, list(bus) if is_set else bus)
    for column in columns:
        try:
            is_valid = 0 <= column.__index__() < size and not isinstance(column, bool)
        except (AttributeError, TypeError):
            is_valid = False
        if not is_valid:
            found = quoted(column)
            if getattr(column, "ndim", 0):
                found += "; numpy.flatnonzero gives a flat list"
            raise ChipError(f"{name}: expected a column from 0 to {size - 1}, found {found}")
    columns = tuple(map(int, columns))
    if len(set(columns)) < len(columns):
        raise ChipError(f"{name}: expected distinct columns, found {quoted(columns)}")
    return columns


def _share_ratios(name: str, shares: Iterable[object], size: int) -> tuple[Ratio, ...]:
    """Return the `size` shares of the argument called `name` as exact ratios."""
    ratios = []
    for index, share in enumerate(ordered_items(name, shares, size)):
        try:
            ratios.append(exact_share(share))
        except ChipError as error:
            raise ChipError(f"{name}[{index}]: {error}") from None
    return tuple(ratios)


def _fractions(ratios: Iterable[Ratio]) -> tuple[Fraction, ...]:
    return tuple(Fraction(*ratio) for ratio in ratios)
