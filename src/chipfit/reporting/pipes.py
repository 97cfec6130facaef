"""Recognise a write to a pipe that its reader has closed."""

from __future__ import annotations

import sys


def is_closed_pipe(error: Exception) -> bool:
    """Return whether `error` means a closed pipe. Windows reports one as an invalid argument."""
    from errno import EINVAL

    invalid = isinstance(error, OSError) and error.errno == EINVAL
    return isinstance(error, BrokenPipeError) or (invalid and sys.platform == "win32")
