"""Upper bounds on the total number of components, each with the reason that a proof can cite.

A line is a row or a column, and its cap is the most that it can hold. A row's bus limits the row to
what its listed columns hold together. Rows are lines 0 to N - 1, and columns N to 2N - 1.
"""

from __future__ import annotations

from collections.abc import Generator

# A running search. At each pause it yields its work since the last one, in units of about a
# microsecond. It returns the bound that it proves, if any.
SearchSteps = Generator[int, None, "Bound | None"]


class Bound:
    """A proven bound: no layout under the caps that obeys the buses has a total above `max_total`.

    A `max_total` of -1 means that no such layout exists. Each subclass is one kind of reason. The
    circulation and the searches define further subclasses in their own modules. The code that
    writes a proof or an explanation raises NotImplementedError for one that it does not know.
    """

    def __init__(self, max_total: int) -> None:
        self.max_total = max_total


class Overfull(Bound):
    """The finding that no layout exists, because some line's old components exceed its cap."""


class ByCaps(Bound):
    """A bound that is the sum of the rows' caps or of the columns' caps."""


class ByFlow(Bound):
    """A bound from a maximum flow, whose minimum cut crosses the caps of the lines in `cut`.

    `cut` is a bitset. The bound takes each line in `cut` to hold its cap, and each open slot that
    is in none of those lines to be filled.
    """

    def __init__(self, max_total: int, cut: int) -> None:
        super().__init__(max_total)
        self.cut = cut


class BySearch(Bound):
    """A bound from a search, which rests on the caps and on the buses of `rows`."""

    def __init__(self, max_total: int, rows: list[int]) -> None:
        super().__init__(max_total)
        self.rows = rows
