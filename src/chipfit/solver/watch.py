"""How a caller follows the solver, and stops it."""

from __future__ import annotations

from chipfit.solver.journal import Journal


class Watch:
    """Hooks that do nothing. Raising from one stops the solver."""

    journal = Journal()

    def tick(self) -> None:
        """Called between small steps of work."""
