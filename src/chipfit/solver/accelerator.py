"""The one rule for NumPy and HiGHS: pay for it, load it, or do without it."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any

from chipfit.solver.tuning import ACCELERATOR_BYTES, ACCELERATOR_WORK

Accelerators = dict[str, "Accelerator"]  # those that a run may use, by name

# What a library that was imported can raise as it starts. C++ exceptions arrive as RuntimeError.
STARTING_ERRORS = MemoryError, OSError, RuntimeError


class Accelerator:
    """A search pays for the loading as work, in advance, so that a rival may end the run before.

    One that has no ample room, cannot be imported or cannot start is given up for the rest of the
    run, and the plain search goes on. `import_library` imports it, and `importer` returns the class
    of ours that uses it. They are separate, so that a fault in our code is not blamed on it.
    """

    def __init__(
        self, import_library: Callable[[], object], importer: Callable[[], Callable[..., Any]]
    ) -> None:
        self.import_library = import_library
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
        except (ImportError, *STARTING_ERRORS) as error:
            self.give_up(error)
            return None

    def load(self) -> Callable[..., Any]:
        """Every run asks for room: BLAS takes most of its memory at its first product."""
        if not self.loaded:
            require_room()
            try:
                self.import_library()
            except Exception as error:  # a broken installation can raise anything
                raise ImportError(str(error) or type(error).__name__) from error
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
