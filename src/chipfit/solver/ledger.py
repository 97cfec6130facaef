"""Which method does what, for whoever wants statistics."""

from __future__ import annotations


class Ledger:
    """Hooks that do nothing. The bundler leaves them out, with every call of them."""

    def enter(self, method: str) -> None:
        """All that happens from now on is this method's doing."""

    def spend(self, work: int) -> None:
        """The method is a search, and has done this much more work."""

    def visit(self, nodes: int) -> None:
        """It has visited so many more nodes."""

    def settle(self) -> None:
        """It may have narrowed the gap."""
