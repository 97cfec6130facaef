"""How a caller follows the solver, and stops it."""

from __future__ import annotations

from chipfit.solver.journal import Journal
from chipfit.solver.ledger import Ledger


class SettledError(Exception):
    """A watch raises it to stop the solver early, once its caller knows enough."""


class Watch:
    """Hooks that do nothing. Raising from one stops the solver."""

    journal = Journal()
    ledger = Ledger()

    def tick(self) -> None:
        """Called between small steps of work."""
