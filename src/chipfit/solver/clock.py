"""A time limit, and the pace of progress reports."""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from time import monotonic

FIRST_REPORT_SECONDS = 1.0
REPORT_SECONDS = 0.25


class OutOfTimeError(Exception):
    pass


def seconds_of(time_limit: object) -> float:
    if time_limit is None:
        return inf
    if isinstance(time_limit, str) or not hasattr(time_limit, "__float__"):
        found = f"{type(time_limit).__name__} {time_limit!r}"
        raise TypeError(f"time_limit: expected a number of seconds or None, found {found}")
    if not (seconds := float(time_limit)) >= 0:
        raise ValueError(f"time_limit: expected 0 or more seconds, found {time_limit!r}")
    return seconds


class Clock:
    """Calls `report` a few times a second once a run has proved to be long."""

    def __init__(self, time_limit: float | None, report: Callable[[], None] | None = None) -> None:
        self.report = report
        self.deadline = monotonic() + seconds_of(time_limit)
        self.next_report = monotonic() + FIRST_REPORT_SECONDS

    def seconds_left(self) -> float:
        return max(self.deadline - monotonic(), 0)

    def tick(self) -> None:
        now = monotonic()
        if now >= self.deadline:
            raise OutOfTimeError
        if self.report and now >= self.next_report:
            self.report()
            self.next_report = monotonic() + REPORT_SECONDS
