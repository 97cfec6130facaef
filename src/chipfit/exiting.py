"""A faster end for a process that is all ours: the command, or the submission."""

from __future__ import annotations

import atexit
import gc


def skip_the_last_collections() -> None:
    """On its way out, Python walks every object for cycles. With NumPy loaded, that takes 10 ms."""
    if hasattr(gc, "freeze"):  # PyPy has none
        atexit.register(gc.freeze)
