"""The hooks by which a caller follows the solver and stops it."""

from __future__ import annotations

from chipfit.solver.flow.layout import Flow
from chipfit.solver.proof_log import ProofLog
from chipfit.solver.statistics_log import StatisticsLog


class EarlyStopError(Exception):
    """A monitor's request to stop the solver, because its caller already knows enough.

    The solver lets it pass. The code that started the solve with that monitor catches it.
    """


class Monitor:
    """The hooks that the solver calls as it runs. In this base class they do nothing.

    A subclass stops the solver by raising an exception from a hook. The default `proof_log` and
    `statistics` record nothing, and a subclass replaces them to get a proof or statistics.
    """

    proof_log = ProofLog()
    statistics = StatisticsLog()

    def tick(self) -> None:
        """Give the caller a chance to stop the solver. This is called between small steps."""

    def on_rejected(self, flow: Flow) -> None:
        """Receive a candidate layout that is illegal, or no better than the incumbent.

        `solve` keeps the most nearly legal one, to repair it if the run is stopped early.
        """
