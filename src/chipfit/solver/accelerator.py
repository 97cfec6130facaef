"""The one rule for NumPy and HiGHS: pay for it, load it, or do without it."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any

from chipfit.solver.tuning import ACCELERATOR_BYTES, ACCELERATOR_WORK

Accelerators = dict[str, "Accelerator"]  # those that a run may use, by name


class Accelerator:
    """A search pays for the loading as work, in advance, so that a rival may end the run before.

    One that has no ample room, cannot be imported or cannot start is given up for the rest of the
    run, and the plain search goes on. `importer` returns the class of ours that uses it.
    """

    def __init__(self, importer: Callable[[], Callable[..., Any]]) -> None:
        self.importer = importer
        self.loaded: Callable[..., Any] | None = None
        self.is_paid = False  # by this run: what else the process has loaded must not matter
        self.is_forced = False  # it is wanted even where the plain search would do
        self.has_failed = False

    def start(self, *arguments: object) -> Generator[int, None, Any]:
        """Returns an object of that class, or None if it is given up."""
        if not self.is_paid:
            self.is_paid = True
            yield ACCELERATOR_WORK
        try:
            return None if self.has_failed else self.load()(*arguments)
        except Exception as error:
            if self.loaded and isinstance(error, AssertionError):  # the fault is ours
                raise
            self.give_up(error)
            return None

    def load(self) -> Callable[..., Any]:
        """Every run asks for room: BLAS takes most of its memory at its first product."""
        if not self.loaded:
            require_room()
            self.loaded = self.importer()
        return self.loaded

    def give_up(self, error: Exception) -> None:
        self.has_failed = True


def require_room() -> None:
    """Compiled code that is refused memory may hang or end the process. This map is not touched."""
    from mmap import ACCESS_COPY, mmap

    try:
        mmap(-1, ACCELERATOR_BYTES, access=ACCESS_COPY).close()
    except OSError:
        raise MemoryError(f"under {ACCELERATOR_BYTES >> 20} MB of address space are left") from None
