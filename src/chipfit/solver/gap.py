"""What is settled so far: the best legal layout, and a proven bound on the total."""

from __future__ import annotations

from chipfit.model.chip import NEW, Layout
from chipfit.solver.bitsets import members
from chipfit.solver.flow.layout import Flow
from chipfit.solver.rules import Rules


class Gap:
    """No legal total exceeds `bound`, and `least` is the least that would beat the best layout."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.bound = sum(rules.usable[: rules.size])
        self.least = rules.old_total
        self.filled: list[int] = []  # the best layout: each row's new components
        self.nearest = [0] * rules.size  # likewise, of the flow with most `supplied`
        self.supplied = 0  # components that their buses supply

    def is_open(self) -> bool:
        return self.least <= self.bound

    def offer(self, flow: Flow) -> None:
        """Keep the flow's layout if it is the best legal one so far, or the best supplied."""
        if flow.total() >= self.least and flow.is_legal():
            self.filled, self.least = flow.arcs[: flow.size], flow.total() + 1
        elif flow.total() >= (enough := min(self.supplied, self.bound)):
            supplied = sum(self.rules.supplied(flow.counts, flow.counts)[: flow.size])
            if supplied >= enough:
                self.nearest, self.supplied = flow.arcs[: flow.size], supplied

    def layout(self) -> Layout | None:
        size = self.rules.size
        rows = []
        for row, columns in enumerate(self.filled):
            slots = list(self.rules.lines[row])
            for column in members(columns >> size):
                slots[column] = NEW
            rows.append("".join(slots))
        return tuple(rows) or None
