"""What the solver did: each new bound or layout, and each search's work, nodes and seconds."""

from __future__ import annotations

from collections.abc import Callable
from time import perf_counter
from typing import Any

from chipfit.solver.gap import Gap
from chipfit.solver.statistics_log import StatisticsLog

Entry = dict[str, Any]
LISTED_SINGLY = 8  # of each kind. Later events each sum up as many steps as came before.
STALE_SECONDS = 1  # after which a summary is not held back any longer


class StatisticsRecorder(StatisticsLog):
    """`listener` hears each event as it is entered in `events`."""

    def __init__(self, gap: Gap, listener: Callable[[Entry], object] | None = None) -> None:
        self.gap = gap
        self.listener = listener
        self.start = self.since = perf_counter()
        self.method = "caps"
        self.seconds: dict[str, float] = {}
        self.work: dict[str, int] = {}
        self.nodes: dict[str, int] = {}
        self.known = self._standing()
        self.events: list[Entry] = []
        self.told = {"bound": 0, "layout": 0}  # the steps of each kind that the events cover
        self.held: dict[str, Entry] = {}  # the summary of each kind that is under way
        self.due = 0.0  # when those are told at the latest

    def start_method(self, method: str) -> None:
        self.record_gap()
        self.method = method

    def add_work(self, work: int) -> None:
        self.work[self.method] = self.work.get(self.method, 0) + work

    def add_nodes(self, nodes: int) -> None:
        self.nodes[self.method] = self.nodes.get(self.method, 0) + nodes

    def record_gap(self) -> None:
        now = perf_counter()
        self.seconds[self.method] = self.seconds.get(self.method, 0) + now - self.since
        self.since = now
        if (standing := self._standing()) != self.known:
            for kind, total in standing.items():
                if total != self.known[kind]:
                    self._note(kind, total - self.gap.rules.old_total)
            self.known = standing
        if self.held and now > self.due:
            self._tell_all()

    def so_far(self) -> Entry:
        """As `Result.statistics` has it."""
        self.record_gap()
        self._tell_all()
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

    def _standing(self) -> dict[str, int]:
        return {"layout": self.gap.cutoff - 1, "bound": self.gap.upper_bound}

    def _elapsed(self) -> float:
        return round(self.since - self.start, 4)

    def _note(self, kind: str, added: int) -> None:
        if not self.held:
            self.due = self.since + STALE_SECONDS
        methods = self.held[kind]["methods"] if kind in self.held else {}
        methods[self.method] = methods.get(self.method, 0) + 1
        self.held[kind] = {
            "seconds": self._elapsed(),
            "kind": kind,
            "added": added if added >= 0 else None,
            "methods": methods,
        }
        if self.told[kind] < LISTED_SINGLY or sum(methods.values()) >= self.told[kind]:
            self._tell_all()

    def _tell_all(self) -> None:
        """Both kinds, so that the events stay in order."""
        events = sorted(self.held.values(), key=lambda event: event["seconds"])
        self.held = {}
        for event in events:
            self.told[event["kind"]] += sum(event["methods"].values())
            self.events.append(event)
            if self.listener:
                self.listener(event)
