"""A chip that the generator is still building, with the source of its random choices."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import ceil
from random import Random
from typing import TypeVar

from chipfit.model.chip import UNUSABLE
from chipfit.reading.writing import SpeltChip

FULL_SHARE = 1000  # a draft's shares are in thousandths

Choice = TypeVar("Choice")


class Draft:
    """A chip under construction. A family is a function that fills one in.

    A new draft has only unusable slots, empty lists and full shares. What `generate` writes must
    never change, so neither may the number or the order of a family's random draws. Every draw goes
    through `Random.random`, the only method that gives the same values in every Python.

    Attributes:
        size: N.
        random: A function that returns the next random float from 0 to 1.
        grid: The rows, as lists of slots.
        buses: The columns that each row lists, counted from 0.
        shares: The N rows' shares and then the N columns', in thousandths.
    """

    def __init__(self, size: int, seed: str) -> None:
        self.size = size
        self.random = Random(seed).random
        self.grid = [[UNUSABLE] * size for _ in range(size)]
        self.buses: list[list[int]] = [[] for _ in range(size)]
        self.shares = [FULL_SHARE] * (2 * size)

    def uniform(self, low: float, high: float) -> float:
        """Return a random float from `low` to `high`."""
        return low + (high - low) * self.random()

    def integer(self, low: int, high: int) -> int:
        """Return a random integer from `low` to `high`, both included."""
        return low + int((high - low + 1) * self.random())

    def choice(self, choices: Sequence[Choice]) -> Choice:
        """Return one of `choices` at random."""
        return choices[self.integer(0, len(choices) - 1)]

    def sample(self, choices: Iterable[int], min_count: int, max_count: int) -> list[int]:
        """Return distinct items of `choices` in random order.

        How many is itself random, from `min_count` to `max_count`. If there are fewer choices, all
        are returned.
        """
        shuffled = sorted(choices, key=lambda _: self.random())
        return shuffled[: self.integer(min_count, max_count)]

    def sample_exactly(self, choices: Iterable[int], count: int) -> list[int]:
        """Return `count` distinct items of `choices` in random order, or all if there are fewer."""
        return self.sample(choices, min_count=count, max_count=count)

    def permutation(self) -> list[int]:
        """Return the numbers from 0 to N - 1 in random order."""
        return self.sample_exactly(range(self.size), self.size)

    def shuffle(self) -> None:
        """Put the rows, and the columns, in a random order."""
        rows = self.permutation()
        columns = self.permutation()
        self.grid = [[self.grid[row][column] for column in columns] for row in rows]
        self.buses = [list(map(columns.index, self.buses[row])) for row in rows]
        lines = rows + [self.size + column for column in columns]
        self.shares = [self.shares[line] for line in lines]

    def apply_subtask(self, subtask: str) -> None:
        """Replace the lists by those that `subtask` prescribes, if it prescribes any."""
        if subtask == "no-buses":
            self.buses = [[] for _ in range(self.size)]
        elif subtask == "diagonal":
            self.buses = [[row] for row in range(self.size)]

    def spelt(self) -> SpeltChip:
        """Return the chip as it stands, with sorted lists and three decimals in each share."""
        grid = tuple(map("".join, self.grid))
        buses = tuple(tuple(sorted(bus)) for bus in self.buses)
        shares = tuple(f"{share // FULL_SHARE}.{share % FULL_SHARE:03}" for share in self.shares)
        return SpeltChip(grid, buses, shares)


def thousandths(count: float, total: float = 1) -> int:
    """Return the share `count / total` in thousandths, rounded up, and at most a full share."""
    return min(FULL_SHARE, ceil(FULL_SHARE * count / total))
