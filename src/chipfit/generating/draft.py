"""A chip being drawn, and the random choices that draw it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from random import Random
from typing import TypeVar

from chipfit.model.chip import UNUSABLE
from chipfit.reading.writing import SpeltChip

FULL_SHARE = 1000  # shares are drawn in thousandths

Choice = TypeVar("Choice")


class Draft:
    """A chip being drawn. Only `Random.random` is used: it is the same in every Python."""

    def __init__(self, size: int, seed: str) -> None:
        self.size = size
        self.random = Random(seed).random
        self.grid = [[UNUSABLE] * size for _ in range(size)]
        self.buses: list[list[int]] = [[] for _ in range(size)]
        self.shares = [FULL_SHARE] * (2 * size)

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self.random()

    def whole(self, low: int, high: int) -> int:
        return low + int((high - low + 1) * self.random())

    def one(self, choices: Sequence[Choice]) -> Choice:
        return choices[self.whole(0, len(choices) - 1)]

    def some(self, choices: Iterable[int], low: int, high: int) -> list[int]:
        """From `low` to `high` distinct choices in random order, or all if there are fewer."""
        return sorted(choices, key=lambda _: self.random())[: self.whole(low, high)]

    def shuffle(self) -> None:
        """Put the rows, and the columns, in a random order."""
        size = self.size
        rows, columns = self.some(range(size), size, size), self.some(range(size), size, size)
        self.grid = [[self.grid[row][column] for column in columns] for row in rows]
        self.buses = [list(map(columns.index, self.buses[row])) for row in rows]
        self.shares = [self.shares[line] for line in [*rows, *(size + n for n in columns)]]

    def keep_to(self, subtask: str) -> None:
        """Where a subtask prescribes the lists, take those."""
        if subtask in ("no-buses", "diagonal"):
            self.buses = [[row] * (subtask == "diagonal") for row in range(self.size)]

    def spelt(self) -> SpeltChip:
        """Return the chip as it stands, with sorted lists and three decimals in each share."""
        grid = tuple(map("".join, self.grid))
        buses = tuple(tuple(sorted(bus)) for bus in self.buses)
        shares = tuple(f"{share // FULL_SHARE}.{share % FULL_SHARE:03}" for share in self.shares)
        return SpeltChip(grid, buses, shares)
