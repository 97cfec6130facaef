"""The chip: its slots, buses and shares."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from chipfit.model.errors import ChipError, quoted
from chipfit.model.share import Ratio, exact_share

Item = TypeVar("Item")
MAX_SIZE = 500
OPEN, UNUSABLE, OLD, NEW = ".", "/", "C", "W"

Layout = tuple[str, ...]


class Chip:
    """An immutable, validated N x N chip.

    `grid` is N rows of `.`, `/` and `C`. `buses` gives each row the columns that it lists, counted
    from 0, or None for no bus rule; a row that lists no columns must stay empty. Shares are exact:
    the float 0.29 means 29/100, and 1 / 3 means a third.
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
            None if bus is None else _columns(f"buses[{index}]", bus, size)
            for index, bus in enumerate(in_order("buses", buses, size))
        )
        self._ratios = _ratios("row_shares", row_shares, size)
        self._ratios += _ratios("column_shares", column_shares, size)

    @property
    def size(self) -> int:
        return len(self._grid)

    @property
    def grid(self) -> tuple[str, ...]:
        return self._grid

    @property
    def buses(self) -> tuple[tuple[int, ...] | None, ...]:
        return self._buses

    @property
    def row_shares(self) -> tuple[Fraction, ...]:
        return _fractions(self._ratios[: self.size])

    @property
    def column_shares(self) -> tuple[Fraction, ...]:
        return _fractions(self._ratios[self.size :])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Chip) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return f"<Chip {self.size} x {self.size}>"

    def _key(self) -> object:
        return self._grid, self._buses, self._ratios


def require_chip(chip: object) -> None:
    if not isinstance(chip, Chip):
        raise TypeError(f"expected a Chip, as read or parse returns, found {type(chip).__name__}")


def line_shares(chip: Chip) -> tuple[Ratio, ...]:
    """The share of each line. Lines 0 to N - 1 are the rows, and N to 2N - 1 the columns."""
    return chip._ratios


def in_order(name: str, values: Iterable[Item], size: int | None = None) -> tuple[Item, ...]:
    """A mapping or a table would be read by its labels, and a set in any order."""
    if not isinstance(values, (list, tuple)):
        from collections.abc import Mapping, MappingView, Set

        if hasattr(values, "columns"):
            raise ChipError(
                f"{name}: expected a list, found a {type(values).__name__}; pass its values"
            )
        if "float16" in str(getattr(values, "dtype", "")) and hasattr(values, "to_numpy"):
            values = values.to_numpy()  # a series would widen them, and hide how coarse they are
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
    """Each row may be a string or a list of characters."""
    strings = []
    for index, row in enumerate(in_order(name, rows)):
        slots = [row] if isinstance(row, str) else in_order(f"{name}[{index}]", row)
        if not all(isinstance(slot, str) for slot in slots):
            expected = "a string or a list of characters"
            raise ChipError(f"{name}[{index}]: expected {expected}, found {quoted(row)}")
        strings.append("".join(slots))
    return tuple(strings)


def _columns(name: str, bus: Iterable[int], size: int) -> tuple[int, ...]:
    columns = in_order(name, list(bus) if hasattr(bus, "isdisjoint") else bus)  # any order will do
    for column in columns:
        try:
            is_valid = 0 <= column.__index__() < size and not isinstance(column, bool)
        except (AttributeError, TypeError):
            is_valid = False
        if not is_valid:
            hint = "; numpy.flatnonzero gives a flat list" * bool(getattr(column, "ndim", 0))
            found = quoted(column) + hint
            raise ChipError(f"{name}: expected a column from 0 to {size - 1}, found {found}")
    columns = tuple(map(int, columns))
    if len(set(columns)) < len(columns):
        raise ChipError(f"{name}: expected distinct columns, found {quoted(columns)}")
    return columns


def _ratios(name: str, shares: Iterable[object], size: int) -> tuple[Ratio, ...]:
    ratios = []
    for index, share in enumerate(in_order(name, shares, size)):
        try:
            ratios.append(exact_share(share))
        except ChipError as error:
            raise ChipError(f"{name}[{index}]: {error}") from None
    return tuple(ratios)


def _fractions(ratios: Iterable[Ratio]) -> tuple[Fraction, ...]:
    return tuple(Fraction(*ratio) for ratio in ratios)
