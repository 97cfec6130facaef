"""The wall clock of a solve, which enforces its time limit and paces its progress reports."""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from time import monotonic

FIRST_REPORT_SECONDS = 1.0  # A run that ends sooner makes no report.
REPORT_SECONDS = 0.25  # This is the pause between later reports.


class OutOfTimeError(Exception):
    """The signal that the time limit has passed."""


def time_limit_seconds(time_limit: object) -> float:
    """Return a user's time limit in seconds, or infinity for None.

    Raise TypeError if the limit is not a number, and ValueError if it is negative or NaN.
    """
    if time_limit is None:
        return inf
    if isinstance(time_limit, str) or not hasattr(time_limit, "__float__"):
        found = f"{type(time_limit).__name__} {time_limit!r}"
        raise TypeError(f"time_limit: expected a number of seconds or None, found {found}")
    seconds = float(time_limit)
    if not seconds >= 0:  # Unlike `seconds < 0`, this also refuses NaN.
        raise ValueError(f"time_limit: expected 0 or more seconds, found {time_limit!r}")
    return seconds


class Clock:
    """A deadline, and a timer that calls `report` a few times a second during a long run."""

    def __init__(self, time_limit: float | None, report: Callable[[], None] | None = None) -> None:
        self.report = report
        self.deadline = monotonic() + time_limit_seconds(time_limit)
        self.next_report = monotonic() + FIRST_REPORT_SECONDS

    def seconds_left(self) -> float:
        """Return the time until the deadline: 0 once it has passed, and infinity with no limit."""
        return max(self.deadline - monotonic(), 0)

    def tick(self) -> None:
        """Raise OutOfTimeError if the deadline has passed. Otherwise report, if a report is due."""
        now = monotonic()
        if now >= self.deadline:
            raise OutOfTimeError
        if self.report and now >= self.next_report:
            self.report()
            self.next_report = monotonic() + REPORT_SECONDS
