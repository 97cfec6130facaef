"""Upper bounds on the total, each with the reason from which a proof or an argument is written."""

from __future__ import annotations

from collections.abc import Generator

# A running search. It yields the work of each step, and returns the bound that it proves, if any.
SearchSteps = Generator[int, None, "Bound | None"]


class Bound:
    """A proven bound: no layout under the caps that obeys the buses has a total above `max_total`.

    A `max_total` of -1 means that no such layout exists. Each subclass is one kind of reason, and
    each method of the solver defines its own. A proof log refuses a kind that it does not know.
    """

    def __init__(self, max_total: int) -> None:
        self.max_total = max_total


class Overfull(Bound):
    """The finding that no layout exists, because some line's old components exceed its cap."""


class ByCaps(Bound):
    """A bound that is the sum of the rows' caps or of the columns' caps."""


class ByFlow(Bound):
    """A bound from a maximum flow. `cut` is the bitset of the lines in a minimum cut."""

    def __init__(self, max_total: int, cut: int) -> None:
        super().__init__(max_total)
        self.cut = cut


class BySearch(Bound):
    """A bound from a search, which rests on the caps and on the buses of `rows`."""

    def __init__(self, max_total: int, rows: list[int]) -> None:
        super().__init__(max_total)
        self.rows = rows
