"""The best legal layout so far. The descent needs none; a run that is stopped does."""

from __future__ import annotations

from chipfit.model.chip import Layout
from chipfit.solver.flow.layout import Flow


class Incumbent:
    """Keeps the best legal layout that it is offered."""

    def __init__(self) -> None:
        self.least = 0  # the least total that would be an improvement
        self.layout: Layout | None = None

    def offer(self, flow: Flow) -> None:
        if flow.total() >= self.least and flow.is_legal():
            self.layout, self.least = flow.layout(), flow.total() + 1
