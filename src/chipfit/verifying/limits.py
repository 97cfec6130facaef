"""The limits on a proof's size, work and memory, since a proof may come from a stranger."""

from __future__ import annotations

from collections.abc import Callable

from chipfit.model.errors import ChipError

MAX_PROOF_BYTES = 32 << 20
MAX_LINES = 1_000_000
MAX_DIGITS = 40  # in one number
MAX_DEPTH = 800  # of nested assumptions or of a tree; below Python's recursion limit of 1,000
MAX_WORK = 200_000_000  # operations, as `Meter` counts them
MAX_MEMORY = 100_000_000  # bytes


def check_limit(amount: int, limit: int, what: str) -> None:
    """Raise ChipError if `amount` exceeds `limit`. `what` names the unit for the message."""
    if amount > limit:
        raise ChipError(f"expected a proof of at most {limit:,} {what}, found more")


class Meter:
    """A count of the verifier's work and memory, which refuses a proof that needs too much.

    Both are charged before they are used, from sizes that are already known. That matters most
    after a contradiction, when a false proof can give a count any bounds, however large.
    """

    def __init__(self, tick: Callable[[], None] | None = None) -> None:
        self.tick = tick  # a caller may stop the work by raising from it
        self.work = 0
        self.held = 0  # bytes

    def spend(self, work: int) -> None:
        """Charge `work` operations."""
        self.work += work
        check_limit(self.work, MAX_WORK, "operations")
        if self.tick:
            self.tick()

    def check_memory(self, size: int) -> None:
        """Check that `size` more bytes fit. They are not charged: the step frees them again."""
        check_limit(self.held + size, MAX_MEMORY, "bytes of working memory")

    def hold(self, size: int) -> None:
        """Charge `size` bytes until they are released."""
        self.check_memory(size)
        self.held += size

    def release(self, size: int) -> None:
        """Give back `size` bytes that `hold` charged."""
        self.held -= size
