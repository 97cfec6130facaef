"""Searches share the time in counted work, so that a chip always gives the same layout."""

from __future__ import annotations

from chipfit.solver.rules import Buses
from chipfit.solver.searches.search import Search
from chipfit.solver.searches.survey import Survey
from chipfit.solver.task import Task
from chipfit.solver.tuning import HEAD_START, LEAST_SHARE, LOADING_WORK, MOST_SHARE, TURN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.bounds import Bound
    from chipfit.solver.lp.engines import Engines
    from chipfit.solver.task import Steps


class Contender:
    """A search, and its `steps` while it runs. `used` is its work so far, divided by its share."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.steps: Steps | None = search.steps()
        self.used = LOADING_WORK / self._share()  # paid first, so that a rival may spare it
        self.under_way = 0  # the work in its present steps
        self.turn = TURN

    def restart(self) -> None:
        """Its turns grow with the work that is lost, or another's small steps would starve it."""
        if self.steps:
            self.turn += min(self.under_way, self.turn)
        self.steps, self.under_way = self.search.steps(), 0

    def take_turn(self) -> Bound | None:
        """Returns the search's bound, if it ends with one."""
        task = self.search.task
        bound: Bound | None = None
        work = 0
        try:
            while self.steps and work < self.turn and task.gap.is_open():
                work += next(self.steps)
        except StopIteration as ending:
            self.steps = None
            bound = ending.value
        # At its share as it is now, since a turn may end on a payment for what comes next.
        self.used += work / self._share()
        self.under_way += work
        task.watch.ledger.spend(work)
        return bound

    def _share(self) -> float:
        return min(max(self.search.share(), LEAST_SHARE), MOST_SHARE)


class Scheduler:
    """Any search can be far the fastest, so their guesses set only their order and their shares."""

    def __init__(self, task: Task, kinds: list[type[Search]], engines: Engines) -> None:
        self.task = task
        survey = Survey(task)
        self.contenders = [Contender(kind(survey, engines)) for kind in kinds]
        favourite = max(self.contenders, key=lambda contender: contender.search.share())
        favourite.used = -HEAD_START * len(task.caps)

    def recall(self, caps: list[int]) -> Bound | None:
        """The first lower bound than the gap's that a search has at hand."""
        for contender in self.contenders:
            if (bound := contender.search.recall(caps)) and bound.most < self.task.gap.bound:
                self.task.watch.ledger.enter(contender.search.name)
                return bound
        return None

    def attempt(self, caps: list[int], buses: Buses) -> Bound | None:
        """A lower bound than the gap's, or None once a layout has reached that."""
        gap, watch = self.task.gap, self.task.watch
        self._restart(caps, buses)
        while gap.is_open():
            watch.tick()
            running = [contender for contender in self.contenders if contender.steps]
            assert running, "some search must always decide"
            chosen = min(running, key=lambda contender: contender.used)
            watch.ledger.enter(chosen.search.name)
            if (bound := chosen.take_turn()) and bound.most < gap.bound:
                return bound
        return None

    def _restart(self, caps: list[int], buses: Buses) -> None:
        if is_new := caps != self.task.caps:
            self.task.tighten(caps, buses)
        for contender in self.contenders:
            if is_new or contender.search.restarts:
                contender.restart()
