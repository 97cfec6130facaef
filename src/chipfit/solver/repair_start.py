"""The nearly legal layout that the repair heuristic starts from when a run is stopped."""

from __future__ import annotations

from chipfit.solver.flow.layout import Flow
from chipfit.solver.rules import Rules


class RepairStart:
    """The most nearly legal of the flows that were rejected as incumbents.

    A row may hold at most its supply, which is what its listed columns hold together. A flow's
    score is the sum over the rows of min(components, supply), since the repair removes the excess.
    Bit N + j of `layout[i]` is set if the best flow adds a component in row i and column j.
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
        if flow.total() < score_to_match:  # A score never exceeds the total.
            return
        # With the counts as the caps, each row gets min(count, supply).
        supplied = self.rules.caps_at_supply(caps=flow.counts, counts=flow.counts)
        score = sum(supplied[: flow.size])
        if score >= score_to_match:
            self.layout = flow.arcs[: flow.size]
            self.score = score
