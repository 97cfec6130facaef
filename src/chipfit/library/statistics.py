"""The recorder of `Result.statistics`: each new bound or layout, and the effort of each search."""

from __future__ import annotations

from collections.abc import Callable
from time import perf_counter
from typing import Any

from chipfit.solver.gap import Gap
from chipfit.solver.statistics_log import StatisticsLog

Entry = dict[str, Any]  # An event, or the whole statistics, as plain data.

SINGLE_EVENTS = 8  # This many improvements of each kind get an event of their own.
MAX_PENDING_SECONDS = 1  # An event waits at most this long to cover further improvements.


class StatisticsRecorder(StatisticsLog):
    """A statistics log that keeps what the solver reports, and notes each improvement.

    An improvement is of one of two kinds: "bound", a smaller upper bound, or "layout", a better
    incumbent. An event is a record of one or more improvements of one kind. A run can make
    thousands, so only the first few of each kind get an event of their own. Each later event stays
    pending until it covers as many improvements as all earlier events, or has waited too long.

    Attributes:
        gap: The solver's incumbent and upper bound, both as totals of old and new components.
        listener: A function that is called with each event as it is published, or None.
        method: The name of the search or heuristic that gets the credit for what happens now.
        seconds, work, nodes: The effort of each method so far, by its name.
        last_time: The time at which the gap was last recorded.
        last_totals: The incumbent's total and the upper bound at that time, by kind.
        events: The published events, in order.
        published: The number of improvements of each kind that those events cover.
        pending: The unpublished event of each kind, if there is one.
        publish_by: The time after which the pending events are published in any case.
    """

    def __init__(self, gap: Gap, listener: Callable[[Entry], object] | None = None) -> None:
        self.gap = gap
        self.listener = listener
        self.start_time = perf_counter()
        self.method = "caps"
        self.seconds: dict[str, float] = {}
        self.work: dict[str, int] = {}
        self.nodes: dict[str, int] = {}
        self.last_time = self.start_time
        self.last_totals = self._totals()
        self.events: list[Entry] = []
        self.published = {"bound": 0, "layout": 0}
        self.pending: dict[str, Entry] = {}
        self.publish_by = 0.0

    def start_method(self, method: str) -> None:
        """Settle the credit for the method so far, and credit `method` from now on."""
        self.record_gap()
        self.method = method

    def add_work(self, work: int) -> None:
        """Add `work`, in counted units of about a microsecond, to the current method's effort."""
        self.work[self.method] = self.work.get(self.method, 0) + work

    def add_nodes(self, nodes: int) -> None:
        """Add `nodes` of a search tree to the current method's effort."""
        self.nodes[self.method] = self.nodes.get(self.method, 0) + nodes

    def record_gap(self) -> None:
        """Credit the current method with the time and any improvements since the last call."""
        now = perf_counter()
        self.seconds[self.method] = self.seconds.get(self.method, 0) + now - self.last_time
        self.last_time = now
        totals = self._totals()
        if totals != self.last_totals:
            for kind, total in totals.items():
                if total != self.last_totals[kind]:
                    self._add_improvement(kind, total - self.gap.rules.old_total)
            self.last_totals = totals
        if self.pending and now > self.publish_by:
            self._publish_pending()

    def so_far(self) -> Entry:
        """Publish any pending events, and return the statistics as `Result.statistics` has them."""
        self.record_gap()
        self._publish_pending()
        searches = [
            {
                "name": name,
                "work": self.work.get(name, 0),
                "nodes": self.nodes.get(name, 0),
                "seconds": round(self.seconds.get(name, 0), 4),
            }
            for name in {**self.work, **self.nodes}
        ]
        return {"seconds": self._elapsed(), "events": self.events[:], "searches": searches}

    def _totals(self) -> dict[str, int]:
        """Return the incumbent's total and the upper bound, by the kind of event for each."""
        # The cutoff is the least total that would beat the incumbent.
        return {"layout": self.gap.cutoff - 1, "bound": self.gap.upper_bound}

    def _elapsed(self) -> float:
        """Return the seconds from the start of the run until the gap was last recorded."""
        return round(self.last_time - self.start_time, 4)

    def _add_improvement(self, kind: str, added: int) -> None:
        """Add an improvement to the pending event of its kind, and publish that if it is due.

        `added` is the new bound or incumbent, as a number of new components. A negative bound means
        that the chip is impossible.
        """
        if not self.pending:
            self.publish_by = self.last_time + MAX_PENDING_SECONDS
        methods = self.pending[kind]["methods"] if kind in self.pending else {}
        methods[self.method] = methods.get(self.method, 0) + 1
        self.pending[kind] = {
            "seconds": self._elapsed(),
            "kind": kind,
            "added": added if added >= 0 else None,
            "methods": methods,
        }
        if self.published[kind] < SINGLE_EVENTS or sum(methods.values()) >= self.published[kind]:
            self._publish_pending()

    def _publish_pending(self) -> None:
        """Publish the pending events of both kinds, so that the events stay in order of time."""
        events = sorted(self.pending.values(), key=lambda event: event["seconds"])
        self.pending = {}
        for event in events:
            self.published[event["kind"]] += sum(event["methods"].values())
            self.events.append(event)
            if self.listener:
                self.listener(event)
