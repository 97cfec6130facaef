"""How a caller follows the solver, and stops it."""

from __future__ import annotations

from chipfit.solver.journal import Journal
from chipfit.solver.ledger import Ledger


class Watch:
    """Hooks that do nothing. Raising from one stops the solver."""

    journal = Journal()
    ledger = Ledger()

    def tick(self) -> None:
        """Called between small steps of work."""
