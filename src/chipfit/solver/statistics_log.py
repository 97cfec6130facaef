"""Which method does what, for whoever wants statistics."""

from __future__ import annotations


class StatisticsLog:
    """Hooks that do nothing. The bundler leaves them out, with every call of them."""

    def start_method(self, method: str) -> None:
        """All that happens from now on is this method's doing."""

    def add_work(self, work: int) -> None:
        """The method is a search, and has done this much more work."""

    def add_nodes(self, nodes: int) -> None:
        """It has visited so many more nodes."""

    def record_gap(self) -> None:
        """It may have narrowed the gap."""
