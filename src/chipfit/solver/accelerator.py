"""The rule for loading an accelerator: NumPy or HiGHS.

An accelerator speeds up a long search, but loading it takes longer than most solves. It is also
optional: if it cannot be used, the search goes on in plain Python.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any

from chipfit.solver.tuning import ACCELERATOR_BYTES, ACCELERATOR_WORK

Accelerators = dict[str, "Accelerator"]  # The accelerators that a run may use, by name.

# What a library that was imported can raise as it starts. C++ exceptions arrive as RuntimeError.
STARTING_ERRORS = MemoryError, OSError, RuntimeError


class Accelerator:
    """A compiled library that a search may load, and its state in one run.

    Before the import, a search yields its cost as work (counted effort). The scheduler then runs
    the other searches for a while, and if one of them ends the run, the import never happens. The
    library is given up for the rest of the run if address space is short, or if it cannot be
    imported or started.

    Attributes:
        import_library: A function that imports the library itself.
        importer: A function that imports and returns chipfit's class that uses the library. It is
            separate from `import_library`, so that a bug in chipfit is not blamed on the library.
        loaded: That class, once it has been imported.
        is_paid: True once this run has yielded the work of loading. Every run yields it, so
            that its result does not depend on what the process has loaded before.
        is_forced: True if the library is to be used even where plain Python would do.
        has_failed: True once the library has been given up.
    """

    def __init__(
        self, import_library: Callable[[], object], importer: Callable[[], Callable[..., Any]]
    ) -> None:
        self.import_library = import_library
        self.importer = importer
        self.loaded: Callable[..., Any] | None = None
        self.is_paid = False
        self.is_forced = False
        self.has_failed = False

    def start(self, *arguments: object) -> Generator[int, None, Any]:
        """Load the library, and return an instance of the class that uses it, or None on failure.

        The first call yields the work of loading. `arguments` go to the class's constructor.
        """
        if not self.is_paid:
            self.is_paid = True
            yield ACCELERATOR_WORK
        try:
            return None if self.has_failed else self.load()(*arguments)
        except (ImportError, *STARTING_ERRORS) as error:
            self.give_up(error)
            return None

    def load(self) -> Callable[..., Any]:
        """Import the library, and return the class that uses it.

        Every run checks the address space, even if the process has imported the library already,
        because BLAS takes most of its memory only at its first matrix product.
        """
        if not self.loaded:
            require_address_space()
            try:
                self.import_library()
            except Exception as error:  # A broken installation can raise anything.
                raise ImportError(str(error) or type(error).__name__) from error
            self.loaded = self.importer()
        return self.loaded

    def give_up(self, error: Exception) -> None:
        """Stop using the library for the rest of the run, because of `error`."""
        self.has_failed = True


def require_address_space() -> None:
    """Raise MemoryError unless the process has ample address space left for an accelerator.

    Compiled code that is refused memory may hang or end the process. The test maps memory without
    touching it, so it uses none.
    """
    from mmap import ACCESS_COPY, mmap

    try:
        mmap(-1, ACCELERATOR_BYTES, access=ACCESS_COPY).close()
    except OSError:
        raise MemoryError(f"under {ACCELERATOR_BYTES >> 20} MB of address space are left") from None
