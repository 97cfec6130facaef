"""Searches share the time in counted work, so that a chip always gives the same layout."""

from __future__ import annotations

from chipfit.solver.gap import Gap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator

    # A search yields its work, in units of about a microsecond, and offers its layouts to the gap.
    # It returns a bound on the total under the caps, or None if it gives up.
    Steps = Generator[int, None, int | None]

TURN = 1_000


class Contender:
    """A search and its `share` of the time. `used` is its work so far, divided by that share."""

    def __init__(self) -> None:
        self.steps: Steps | None = None
        self.share = 1.0
        self.used = 0.0

    def take_turn(self, gap: Gap) -> int | None:
        """Returns the search's bound, if it ends with one."""
        end = self.used + TURN / self.share
        try:
            while self.steps and self.used < end and gap.is_open():
                self.used += next(self.steps) / self.share
        except StopIteration as ending:
            self.steps = None
            most: int | None = ending.value
            return most
        return None


def take_turns(contenders: list[Contender], gap: Gap, tick: Callable[[], None]) -> int:
    """A lower bound than the gap's, or the same once a layout has reached it."""
    while gap.is_open():
        tick()
        running = [contender for contender in contenders if contender.steps]
        most = min(running, key=lambda contender: contender.used).take_turn(gap)
        if most is not None and most < gap.bound and gap.is_open():
            return most
    return gap.bound
