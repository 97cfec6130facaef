"""The nearly legal layout that the repair heuristic starts from when a run is stopped."""

from __future__ import annotations

from chipfit.solver.flow.layout import Flow
from chipfit.solver.rules import Rules


class RepairStart:
    """The most promising of the flows that were rejected as incumbents.

    A flow is scored by how many of its components its buses supply, since the repair has to remove
    the others. `layout` has the best flow's new components, as a bitset of columns for each row.
    """

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.layout = [0] * rules.size
        self.score = 0

    def consider(self, flow: Flow, upper_bound: int) -> None:
        """Keep the flow's layout if it scores at least as well as the one that is kept.

        A score above the `upper_bound` on the total counts as that bound: no repair can keep more.
        """
        score_to_match = min(self.score, upper_bound)
        if flow.total() < score_to_match:
            return
        score = sum(self.rules.caps_at_supply(flow.counts, flow.counts)[: flow.size])
        if score >= score_to_match:
            self.layout = flow.arcs[: flow.size]
            self.score = score
