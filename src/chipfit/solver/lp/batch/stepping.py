"""Settings that hold during the batch's steps, and not while others take their turns."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from contextlib import AbstractContextManager


def each_within(
    setting: Callable[[], AbstractContextManager[object]], steps: Iterator[int]
) -> Iterator[int]:
    while True:
        with setting():
            work = next(steps, None)
        if work is None:
            return
        yield work
