"""What goes to standard error: notes, progress, and what `--verbose` adds."""

from __future__ import annotations

import sys
from time import monotonic

from chipfit.library.statistics import Entry
from chipfit.model.errors import printable
from chipfit.result import Result

PROGRESS_SECONDS = 0.1  # between the updates of `show_now_and_then`


def tell(message: str) -> None:
    """One line on standard error."""
    show(f"chipfit: {printable(message)}\n")


def show(text: str) -> None:
    """A terminal may close during a run. Failing to write there must not cost the answer."""
    try:
        if sys.stderr:
            print(text, end="", file=sys.stderr, flush=True)
    except OSError:
        sys.stderr = None


class ProgressLine:
    """One line on standard error that rewrites itself, and is wiped at the end."""

    def __init__(self, *, is_hidden: bool = False) -> None:
        self.wanted = bool(sys.stderr and sys.stderr.isatty()) and not is_hidden
        self.start = monotonic()
        self.next_update = self.start
        self.width = 0

    def __enter__(self) -> ProgressLine:
        return self

    def __exit__(self, *_: object) -> None:
        if self.width:
            show("\r" + " " * (self.width + 2) + "\r")  # and ^C

    def show(self, text: str) -> None:
        line = f"{text}, {monotonic() - self.start:.0f} s".ljust(self.width)
        self.width = len(line)
        show("\r" + line)

    def show_now_and_then(self, text: str) -> None:
        """Show `text` if the line is wanted, unless it has only just been updated."""
        if self.wanted and monotonic() >= self.next_update:
            self.next_update = monotonic() + PROGRESS_SECONDS
            self.show(text)

    def show_result(self, result: Result) -> None:
        self.show(
            f"best {'none' if result.added is None else result.added}, bound {result.upper_bound}"
        )


def show_event(event: Entry) -> None:
    methods = event["methods"]
    if (steps := sum(methods.values())) == 1:
        source = f"by {', '.join(methods)}"
    else:
        source = f"in {steps} steps: " + ", ".join(f"{n} by {name}" for name, n in methods.items())
    found = "impossible" if event["added"] is None else f"{event['kind']} {event['added']}"
    show(f"{event['seconds']:8.3f} s  {found} {source}\n")


def show_searches(result: Result) -> None:
    if not (statistics := result.statistics):
        return
    if searches := statistics["searches"]:
        show(f"{'search':8}{'work':>14}{'nodes':>14}{'seconds':>10}\n")
    for row in searches:
        show(f"{row['name']:8}{row['work']:14,}{row['nodes']:14,}{row['seconds']:10.3f}\n")
    show(f"{statistics['seconds']:.3f} s in all{'' if searches else ', with no search'}\n")
