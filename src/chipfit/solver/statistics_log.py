"""The statistics log: the hooks through which the solver reports which method did what."""

from __future__ import annotations


class StatisticsLog:
    """A statistics log that records nothing. The single-file submission omits these hooks."""

    def start_method(self, method: str) -> None:
        """Make `method` the current method, which gets the credit for all that follows."""

    def add_work(self, work: int) -> None:
        """Add to the current search's counted work, in units of about a microsecond."""

    def add_nodes(self, nodes: int) -> None:
        """Add to the number of nodes that the current method has visited."""

    def record_gap(self) -> None:
        """Credit the current method with any new incumbent or upper bound."""
