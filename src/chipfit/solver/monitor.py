"""The hooks by which a caller follows the solver and stops it."""

from __future__ import annotations

from chipfit.solver.flow.layout import Flow
from chipfit.solver.proof_log import ProofLog
from chipfit.solver.statistics_log import StatisticsLog


class EarlyStopError(Exception):
    """A monitor's request to stop the solver, because its caller already knows enough."""


class Monitor:
    """The hooks that the solver calls as it runs. In this base class they do nothing.

    A subclass stops the solver by raising an exception from a hook. It records a proof or
    statistics by replacing `proof_log` or `statistics`.
    """

    proof_log = ProofLog()
    statistics = StatisticsLog()

    def tick(self) -> None:
        """Give the caller a chance to stop the solver. This is called between small steps."""

    def on_rejected(self, flow: Flow) -> None:
        """Receive a flow whose layout was a candidate for the incumbent, but was not accepted."""
