"""The incumbent layout and the proven upper bound on the total number of components."""

from __future__ import annotations

from collections.abc import Callable

from chipfit.model.chip import NEW, Layout
from chipfit.solver.bitsets import members
from chipfit.solver.flow.layout import Flow
from chipfit.solver.rules import Rules


class Gap:
    """The incumbent layout and the proven upper bound on the total. A solve ends when they meet.

    Attributes:
        incumbent: The best legal layout so far, or an empty list. Bit N + j of `incumbent[i]` is
            set if the layout adds a component in row i and column j.
        cutoff: The least total that would improve on the incumbent. It starts at the number of
            components that the chip already has.
        upper_bound: A total that no legal layout exceeds. It starts with every open slot filled.
        on_rejected: A function that gets each offered flow that is illegal or below the cutoff.
    """

    def __init__(self, rules: Rules, on_rejected: Callable[[Flow], None]) -> None:
        self.rules = rules
        self.on_rejected = on_rejected
        self.upper_bound = sum(rules.usable[: rules.size])
        self.cutoff = rules.old_total
        self.incumbent: list[int] = []

    def is_open(self) -> bool:
        """Return whether a layout better than the incumbent may still exist."""
        return self.cutoff <= self.upper_bound

    def offer(self, flow: Flow) -> None:
        """Make the flow's layout the incumbent, if it is legal and reaches the cutoff."""
        if flow.total() >= self.cutoff and flow.is_legal():
            self.incumbent = flow.arcs[: flow.size]
            self.cutoff = flow.total() + 1
        else:
            self.on_rejected(flow)

    def layout(self) -> Layout | None:
        """Return the incumbent as rows of text, or None if there is no incumbent."""
        size = self.rules.size
        rows = []
        for row, columns in enumerate(self.incumbent):
            slots = list(self.rules.lines[row])
            for column in members(columns >> size):
                slots[column] = NEW
            rows.append("".join(slots))
        return tuple(rows) or None
