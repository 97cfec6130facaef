"""The one rule for a library outside Python's own: pay for it, load it, or do without it."""

from __future__ import annotations

import sys

from chipfit.solver.tuning import LIBRARY_BYTES, LIBRARY_WORK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import Any

    Libraries = dict[str, "Library"]  # those that a run may use, by name


class Library:
    """A search pays for the loading as work, in advance, so that a rival may end the run before.

    A library that has no ample room, cannot be imported or cannot start is given up for the rest
    of the run, and the plain search goes on. `importer` returns the class of ours that uses it.
    """

    def __init__(self, name: str, importer: Callable[[], Callable[..., Any]]) -> None:
        self.name = name
        self.importer = importer
        self.is_paid = False  # by this run: what else the process has loaded must not matter
        self.is_forced = False  # it is wanted even where the plain search would do
        self.has_failed = False

    def start(self, *arguments: object) -> Generator[int, None, Any]:
        """Returns an object of that class, or None if the library is given up."""
        if not self.is_paid:
            self.is_paid = True
            yield LIBRARY_WORK
        try:
            return None if self.has_failed else self.load()(*arguments)
        except Exception as error:
            self.give_up(error)
            return None

    def load(self) -> Callable[..., Any]:
        """Compiled code that is refused memory may hang or end the process, so ask for it first."""
        if self.name not in sys.modules:
            bytes(LIBRARY_BYTES)  # which maps them, and touches none
        return self.importer()

    def give_up(self, error: Exception) -> None:
        self.has_failed = True
