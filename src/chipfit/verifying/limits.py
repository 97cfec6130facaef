"""A proof comes from a stranger, so the time and memory that it can take are limited."""

from __future__ import annotations

from collections.abc import Callable

from chipfit.model.errors import ChipError

MAX_PROOF_BYTES = 32 << 20
MAX_LINES = 1_000_000
MAX_DIGITS = 40
MAX_DEPTH = 800
MAX_WORK = 200_000_000
MAX_MEMORY = 100_000_000


def within_limit(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise ChipError(f"expected a proof of at most {limit:,} {what}, found more")


class Meter:
    """Work and memory are charged before they are used, from sizes that are already known.

    That matters most after a contradiction, when a range can hold any number.
    """

    def __init__(self, tick: Callable[[], None] | None = None) -> None:
        self.tick = tick  # a caller may stop the work by raising from it
        self.work = 0
        self.held = 0

    def spend(self, work: int) -> None:
        self.work += work
        within_limit(self.work, MAX_WORK, "operations")
        if self.tick:
            self.tick()

    def make_room(self, size: int) -> None:
        """For `size` bytes that do not outlast the step."""
        within_limit(self.held + size, MAX_MEMORY, "bytes of working memory")

    def hold(self, size: int) -> None:
        self.make_room(size)
        self.held += size

    def release(self, size: int) -> None:
        self.held -= size
