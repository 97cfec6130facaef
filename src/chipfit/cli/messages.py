"""Everything that the commands write to standard error: notes, progress, and `--verbose`."""

from __future__ import annotations

import sys
from time import monotonic

from chipfit.library.statistics import Entry
from chipfit.model.errors import printable
from chipfit.result import Result

PROGRESS_SECONDS = 0.1  # the least time between two updates by `show_throttled`


def tell(message: str) -> None:
    """Write a one-line message to standard error, with its control characters escaped."""
    write_stderr(f"chipfit: {printable(message)}\n")


def write_stderr(text: str) -> None:
    """Write `text` to standard error, or stop using that stream if the write fails.

    A terminal may close during a run, and that must not cost the user the answer.
    """
    try:
        if sys.stderr:
            print(text, end="", file=sys.stderr, flush=True)
    except OSError:
        sys.stderr = None


class ProgressLine:
    """A line on standard error that is rewritten in place, and erased after its `with` block.

    Attributes:
        is_visible: True if standard error is a terminal and the line is not hidden. Callers
            must check it before `show` or `show_result`.
        width: The length of the longest text so far, which a new text must cover.
    """

    def __init__(self, *, is_hidden: bool = False) -> None:
        self.is_visible = bool(sys.stderr and sys.stderr.isatty()) and not is_hidden
        self.start = monotonic()
        self.next_update = self.start
        self.width = 0

    def __enter__(self) -> ProgressLine:
        return self

    def __exit__(self, *_: object) -> None:
        if self.width:
            # Two more columns erase an echoed ^C.
            write_stderr("\r" + " " * (self.width + 2) + "\r")

    def show(self, text: str) -> None:
        """Replace the line with `text` and the seconds since the start."""
        line = f"{text}, {monotonic() - self.start:.0f} s".ljust(self.width)
        self.width = len(line)
        write_stderr("\r" + line)

    def show_throttled(self, text: str) -> None:
        """Show `text` if the line is visible, unless it has only just been updated."""
        if self.is_visible and monotonic() >= self.next_update:
            self.next_update = monotonic() + PROGRESS_SECONDS
            self.show(text)

    def show_result(self, result: Result) -> None:
        """Show how many components the best layout so far adds, and the most that any can add."""
        best = "none" if result.added is None else result.added
        self.show(f"best {best}, bound {result.upper_bound}")


def show_event(event: Entry) -> None:
    """Write the line of `--verbose` for a new bound or layout, with the methods that found it.

    One event may cover several improvements. `event["methods"]` counts them by method name.
    `event["added"]` is the layout's or the bound's number of new components, without the old ones.
    """
    methods = event["methods"]
    improvements = sum(methods.values())
    if improvements == 1:
        [method] = methods
        source = f"by {method}"
    else:
        credits = ", ".join(f"{count} by {name}" for name, count in methods.items())
        source = f"in {improvements} steps: {credits}"
    found = "impossible" if event["added"] is None else f"{event['kind']} {event['added']}"
    write_stderr(f"{event['seconds']:8.3f} s  {found} {source}\n")


def show_searches(result: Result) -> None:
    """Write the table that ends `--verbose`: each search's work, nodes and time."""
    statistics = result.statistics
    if not statistics:
        return
    searches = statistics["searches"]
    if searches:
        write_stderr(f"{'search':8}{'work':>14}{'nodes':>14}{'seconds':>10}\n")
    for search in searches:
        write_stderr("{name:8}{work:14,}{nodes:14,}{seconds:10.3f}\n".format_map(search))
    write_stderr(f"{statistics['seconds']:.3f} s in all{'' if searches else ', with no search'}\n")
