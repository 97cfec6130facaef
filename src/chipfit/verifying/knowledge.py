"""What is known of every legal layout that meets the open assumptions."""

from __future__ import annotations

from collections.abc import Iterable

from chipfit.model.chip import OLD, OPEN, Chip, line_shares
from chipfit.model.errors import ProofError

Terms = dict[str, int]  # a coefficient for each name
Fact = tuple[Terms, int]  # the terms sum to at most the number


def require(holds: object, complaint: str) -> None:
    if not holds:
        raise ProofError(complaint)


class Knowledge:
    """The invariant: in every such layout each count lies from `low` to `high`, and `facts` hold.

    Its new components are all in the slots that are still `open`.

    The counts are the rows `r1`, `r2`, ..., the columns `c1`, `c2`, ..., and the total `K`.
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
        self.open: dict[str, list[str]] = {}  # the lines that cross each line at an open slot
        for line, slots in zip(self.shares, self._lines(chip.grid), strict=True):
            across = self.columns if line.startswith("r") else self.rows
            self.open[line] = [across[index] for index, slot in enumerate(slots) if slot == OPEN]
        self.old = self.count(chip.grid, OLD)
        self.low = dict(self.old)
        self.high = self.count(chip.grid, OLD + OPEN)
        self.facts: dict[str, Fact] = {
            "rows": _at_most_the_sum("K", self.rows),
            "columns": _at_most_the_sum("K", self.columns),
        }
        for row, bus in self.buses.items():
            self.facts[f"bus{row[1:]}"] = _at_most_the_sum(row, bus)
        self.listings = sum(map(len, self.buses.values()))
        self.open_slots = self.high["K"] - self.old["K"]

    def count(self, grid: tuple[str, ...], slots: str) -> Terms:
        """How many of these kinds of slot each line of `grid` has, and the whole of it."""
        lines = dict(zip(self.shares, self._lines(grid), strict=True)) | {"K": "".join(grid)}
        return {name: sum(map(line.count, slots)) for name, line in lines.items()}

    def contradiction(self) -> bool:
        """An empty range: there is no such layout."""
        return any(self.low[name] > self.high[name] for name in self.low)

    def at_most(self, name: str, limit: int) -> None:
        self.high[name] = min(self.high[name], limit)

    def at_least(self, name: str, limit: int) -> None:
        self.low[name] = max(self.low[name], limit)

    def supply(self, row: str, counts: Terms) -> int:
        """What the columns on the row's bus hold at `counts`."""
        return sum(counts[column] for column in self.buses[row])

    def room(self, lines: Iterable[str]) -> int:
        """The most new components that these lines can hold."""
        return sum(self.high[line] - self.old[line] for line in lines)

    def high_without(self, line: str, others: set[str]) -> int:
        """The most that a line can hold, not counting new components where `others` cross it."""
        slots = sum(other not in others for other in self.open[line])
        return min(self.high[line], self.old[line] + slots)

    @staticmethod
    def _lines(grid: tuple[str, ...]) -> list[str]:
        return [*grid, *map("".join, zip(*grid, strict=True))]


def _at_most_the_sum(name: str, others: list[str]) -> Fact:
    return {name: 1} | dict.fromkeys(others, -1), 0
