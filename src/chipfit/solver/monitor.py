"""How a caller follows the solver, and stops it."""

from __future__ import annotations

from chipfit.solver.flow.layout import Flow
from chipfit.solver.proof_log import ProofLog
from chipfit.solver.statistics_log import StatisticsLog


class EarlyStopError(Exception):
    """A monitor raises it to stop the solver early, once its caller knows enough."""


class Monitor:
    """Hooks that do nothing. Raising from one stops the solver."""

    proof_log = ProofLog()
    statistics = StatisticsLog()

    def tick(self) -> None:
        """Called between small steps of work."""

    def on_rejected(self, flow: Flow) -> None:
        """Hear of a flow that was offered to the gap and did not become the incumbent."""
