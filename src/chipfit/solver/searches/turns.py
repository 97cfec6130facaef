"""Searches share the time in counted work, so that a chip always gives the same layout."""

from __future__ import annotations

from chipfit.solver.rules import Buses
from chipfit.solver.searches.search import Search, Task
from chipfit.solver.tuning import HEAD_START, LEAST_SHARE, MOST_SHARE, TURN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.searches.search import Steps


class Contender:
    """A search, and its `steps` while it runs. `used` is its work so far, divided by its share."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.steps: Steps | None = None
        self.used = 0.0

    def take_turn(self) -> int | None:
        """Returns the search's bound, if it ends with one."""
        task = self.search.task
        share = min(max(self.search.share(), LEAST_SHARE), MOST_SHARE)
        most: int | None = None
        work = 0
        try:
            while self.steps and work < TURN and task.gap.is_open():
                work += next(self.steps)
        except StopIteration as ending:
            self.steps = None
            most = ending.value
        self.used += work / share
        task.watch.ledger.spend(work)
        return most


class Scheduler:
    """Any search can be far the fastest, so their guesses set only their order and their shares."""

    def __init__(self, task: Task, kinds: list[type[Search]]) -> None:
        self.task = task
        self.contenders = [Contender(kind(task)) for kind in kinds]

    def recall(self, caps: list[int]) -> int:
        """The first lower bound that a search has at hand, or else the gap's."""
        for contender in self.contenders:
            if (most := contender.search.recall(caps)) < self.task.gap.bound:
                self.task.watch.ledger.enter(contender.search.name)
                return most
        return self.task.gap.bound

    def attempt(self, caps: list[int], buses: Buses) -> int:
        """A lower bound than the gap's, or the same once a layout has reached it."""
        gap, watch = self.task.gap, self.task.watch
        self._start(caps, buses)
        while gap.is_open():
            watch.tick()
            running = [contender for contender in self.contenders if contender.steps]
            assert running, "some search must always decide"
            chosen = min(running, key=lambda contender: contender.used)
            watch.ledger.enter(chosen.search.name)
            if (most := chosen.take_turn()) is not None and most < gap.bound:
                return most
        return gap.bound

    def _start(self, caps: list[int], buses: Buses) -> None:
        is_first, is_new = not self.task.caps, caps != self.task.caps
        if is_new:
            self.task.tighten(caps, buses)
        for contender in self.contenders:
            if is_new or contender.search.restarts:
                contender.steps = contender.search.steps()
        if is_first:
            favourite = max(self.contenders, key=lambda contender: contender.search.share())
            favourite.used = -HEAD_START * len(caps)
