"""What the verifier knows about every legal layout that meets the open assumptions.

A *line* is a row or a column, and its *count* is the number of components in it. The counts are
named `r1`, `r2`, ... for the rows, `c1`, `c2`, ... for the columns, and `K` for the total. A name
such as `r1c2` stands for one slot: it is 1 if the slot holds a new component, and otherwise 0.
"""

from __future__ import annotations

from collections.abc import Iterable

from chipfit.model.chip import OLD, OPEN, Chip, line_shares
from chipfit.model.errors import ProofError

Terms = dict[str, int]  # a linear expression: the coefficient of each name
Fact = tuple[Terms, int]  # an inequality: the terms sum to at most the number
Amounts = dict[str, int]  # a number of components for each named count


def require(holds: object, complaint: str) -> None:
    """Refuse the proof with `complaint` unless `holds` is true."""
    if not holds:
        raise ProofError(complaint)


class Knowledge:
    """The chip, the range of each count, and the inequalities that have been shown so far.

    Every step keeps this invariant. In each legal layout that meets the open assumptions, every
    count lies from its `low` to its `high`, all the `facts` hold, and every new component is in a
    slot that is still `open`.

    `old` is each count on the chip as given. The keys of `shares` are the names of all lines.
    `buses` has the listed columns of each row that has a bus. The first facts are `rows` and
    `columns` (K is at most their sum), and `bus1`, `bus2`, ... for the buses.
    """

    def __init__(self, chip: Chip) -> None:
        self.grid = chip.grid
        self.rows = [f"r{number + 1}" for number in range(chip.size)]
        self.columns = [f"c{number + 1}" for number in range(chip.size)]
        self.shares = dict(zip(self.rows + self.columns, line_shares(chip), strict=True))
        self.buses = {
            row: [self.columns[column] for column in bus]
            for row, bus in zip(self.rows, chip.buses, strict=True)
            if bus is not None
        }
        self.open: dict[str, list[str]] = {}  # for each line, those that cross it at an open slot
        for line, slots in zip(self.shares, self._lines(chip.grid), strict=True):
            across = self.columns if line.startswith("r") else self.rows
            self.open[line] = [across[index] for index, slot in enumerate(slots) if slot == OPEN]
        # The row and the column of each slot that a claim has named. All of them are open.
        self.named_slots: dict[str, tuple[str, str]] = {}
        self.old = self.count(chip.grid, OLD)
        self.low = dict(self.old)
        self.high = self.count(chip.grid, OLD + OPEN)
        self.facts: dict[str, Fact] = {
            "rows": _at_most_the_sum("K", self.rows),
            "columns": _at_most_the_sum("K", self.columns),
        }
        for row, bus in self.buses.items():
            self.facts[f"bus{row[1:]}"] = _at_most_the_sum(row, bus)
        self.listings = sum(map(len, self.buses.values()))  # the length of all the buses
        self.open_slots = self.high["K"] - self.old["K"]

    def count(self, grid: tuple[str, ...], slots: str) -> Amounts:
        """Count the slots whose symbol is in `slots`, in each line of `grid` and in all of it."""
        lines = dict(zip(self.shares, self._lines(grid), strict=True)) | {"K": "".join(grid)}
        return {name: sum(map(line.count, slots)) for name, line in lines.items()}

    def has_contradiction(self) -> bool:
        """Return whether some range is empty, so that no legal layout meets the assumptions."""
        return any(self.low[name] > self.high[name] for name in self.low)

    def lower_high(self, name: str, limit: int) -> None:
        """Record that the count `name` is at most `limit`."""
        self.high[name] = min(self.high[name], limit)

    def raise_low(self, name: str, limit: int) -> None:
        """Record that the count `name` is at least `limit`."""
        self.low[name] = max(self.low[name], limit)

    def supply(self, row: str, counts: Amounts) -> int:
        """Return the sum of `counts` over the columns on the row's bus."""
        return sum(counts[column] for column in self.buses[row])

    def room(self, lines: Iterable[str]) -> int:
        """Return the most new components that these lines can hold."""
        return sum(self.high[line] - self.old[line] for line in lines)

    def high_without(self, line: str, others: set[str]) -> int:
        """Return the most that a line can hold with no new component where `others` cross it."""
        slots = sum(other not in others for other in self.open[line])
        return min(self.high[line], self.old[line] + slots)

    @staticmethod
    def _lines(grid: tuple[str, ...]) -> list[str]:
        """Return the rows of `grid` and then its columns, each as a string of slots."""
        return [*grid, *map("".join, zip(*grid, strict=True))]


def _at_most_the_sum(name: str, others: list[str]) -> Fact:
    """Return the fact that the count `name` is at most the sum of the `others`."""
    return {name: 1} | dict.fromkeys(others, -1), 0
