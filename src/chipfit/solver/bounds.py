"""A bound on the total together with its reason, from which a proof or an argument is written."""

from __future__ import annotations

from collections.abc import Generator

SearchSteps = Generator[int, None, "Bound | None"]  # it yields its work as it goes


class Bound:
    """No layout under the caps that obeys the buses has a total above `max_total`. With -1, none exists.

    Each subclass is one kind of reason, and each method defines its own. A proof_log refuses a kind
    that it does not know.
    """

    def __init__(self, max_total: int) -> None:
        self.max_total = max_total


class Overfull(Bound):
    """Some line's old components exceed its cap."""


class ByCaps(Bound):
    """The rows' or the columns' caps sum to so little."""


class ByFlow(Bound):
    """The lines in `cut` are a minimum cut."""

    def __init__(self, max_total: int, cut: int) -> None:
        super().__init__(max_total)
        self.cut = cut


class BySearch(Bound):
    """It rests on the caps, and on the buses of these `rows`."""

    def __init__(self, max_total: int, rows: list[int]) -> None:
        super().__init__(max_total)
        self.rows = rows
