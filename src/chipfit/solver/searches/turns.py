"""Searches share the time in counted work, so that a chip always gives the same layout."""

from __future__ import annotations

from chipfit.solver.bounds import Bound, Searching
from chipfit.solver.rules import Buses
from chipfit.solver.task import Task
from chipfit.solver.tuning import (
    EVEN_LINES,
    HEAD_START,
    LEAST_QUOTA,
    LOADING_WORK,
    MOST_QUOTA,
    TURN,
)


def largeness(lines: int) -> float:
    """1 up to the contest's size, and then it grows with N squared, as the cost of a node does."""
    return max(lines / EVEN_LINES, 1) ** 2


class Search:
    """One way to do the task. It loads its machinery only when it first gets a turn."""

    name = ""
    patience = 1  # the work after which its guess counts half
    restarts = True  # for each new bound; otherwise it goes on until the caps change
    opens = False  # it has a head start even on the favourite

    def __init__(self, task: Task) -> None:
        self.task = task

    def guess(self) -> float:
        """How well it suits the chip. The highest guess goes first."""
        raise NotImplementedError

    def floor(self) -> float:
        """The quota that it keeps however long it has worked."""
        return LEAST_QUOTA

    def steps(self) -> Searching:
        """Yields its work as it goes, and offers its layouts to the gap.

        It returns a bound under the caps, or None if it gives up or the gap is closed. That bound
        is true however long it is run, and it may be dropped after any step.
        """
        raise NotImplementedError

    def recall(self, caps: list[int]) -> Bound | None:
        """A bound under lower caps, if its earlier work gives one for free."""
        return None


class Contender:
    """A search, and its `steps` while it runs. `used` is its `work`, divided by its quotas."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.steps: Searching | None = search.steps()
        self.patience = search.patience * largeness(len(search.task.caps))
        self.work = 0
        self.used = LOADING_WORK / self.quota()  # paid first, so that a rival may spare it
        self.under_way = 0  # the work in its present steps
        self.turn = TURN

    def quota(self) -> float:
        """The one rule for turns: a guess fades as its search works, down to a floor."""
        guess = min(self.search.guess(), MOST_QUOTA)
        return max(guess / (1 + self.work / self.patience), self.search.floor())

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
                task.watch.tick()
                work += next(self.steps)
        except StopIteration as ending:
            self.steps = None
            bound = ending.value
        self.used += work / self.quota()
        self.work += work
        self.under_way += work
        task.watch.ledger.spend(work)
        return bound


class Scheduler:
    """Any search can be far the fastest, so their guesses set only their order and their quotas."""

    def __init__(self, task: Task, kinds: list[type[Search]]) -> None:
        self.task = task
        self.contenders = [Contender(kind(task)) for kind in kinds]
        favourite = max(self.contenders, key=lambda contender: contender.search.guess())
        head_start = HEAD_START * len(task.caps)
        favourite.used = -head_start
        for contender in self.contenders:
            if contender.search.opens:
                contender.used = -2 * head_start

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
