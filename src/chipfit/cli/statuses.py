"""The commands' exit statuses."""

from __future__ import annotations

OK = 0
REJECTED = 1  # what was judged is wrong: an output, a layout, a program or a file's format
BAD_INPUT = 2  # bad input or usage, a failed write, a missing library or too little memory
STOPPED = 3  # the command ended without a proven result
SIGNAL_BASE = 128  # a shell reports death by a signal as this plus the signal's number
INTERRUPTED = 130  # as for SIGINT
CLOSED_PIPE = 141  # as for SIGPIPE


def combined_status(statuses: set[int]) -> int:
    """Return the status of a run over several chips: the lowest that is not OK, or else OK."""
    return min(statuses - {OK}, default=OK)
