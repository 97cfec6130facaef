"""The incumbent layout and the proven upper bound on the total."""

from __future__ import annotations

from collections.abc import Callable

from chipfit.model.chip import NEW, Layout
from chipfit.solver.bitsets import members
from chipfit.solver.flow.layout import Flow
from chipfit.solver.rules import Rules


class Gap:
    """The incumbent layout and the proven upper bound on the total. A solve ends when they meet.

    `incumbent` is the best legal layout so far: for each row, a bitset of the columns that hold a
    new component. It is empty until there is one. `cutoff` is the least total that would improve
    on it. No legal layout has a total above `upper_bound`.

    `on_rejected` is called with each flow that is offered and does not become the incumbent.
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
