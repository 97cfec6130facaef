"""Searches share the time in counted work, so that a chip always gives the same layout."""

from __future__ import annotations

from chipfit.solver.bounds import Bound, SearchSteps
from chipfit.solver.rules import Buses
from chipfit.solver.task import Task
from chipfit.solver.tuning import (
    HEAD_START_WORK_PER_LINE,
    LOADING_WORK,
    MAX_TIME_SHARE,
    MIN_TIME_SHARE,
    NODE_COST_LINES,
    TURN_WORK,
)


def node_cost_factor(lines: int) -> float:
    """1 up to the contest's size, and then it grows with N squared, as the cost of a node does."""
    return max(lines / NODE_COST_LINES, 1) ** 2


class Search:
    """One way to do the task. It loads its machinery only when it first gets a turn."""

    name = ""
    half_life = 1  # the work after which its guess counts half
    restarts = True  # for each new bound; otherwise it goes on until the caps change
    finds_first_layout = False  # it has a head start even on the favourite

    def __init__(self, task: Task) -> None:
        self.task = task

    def suitability(self) -> float:
        """How well it suits the chip. The highest guess goes first."""
        raise NotImplementedError

    def min_time_share(self) -> float:
        """The quota that it keeps however long it has worked."""
        return MIN_TIME_SHARE

    def steps(self) -> SearchSteps:
        """Yields its work as it goes, and offers its layouts to the gap.

        It returns a bound under the caps, or None if it gives up or the gap is closed. That bound
        is true however long it is run, and it may be dropped after any step.
        """
        raise NotImplementedError

    def recall(self, caps: list[int]) -> Bound | None:
        """A bound under lower caps, if its earlier work gives one for free."""
        return None


class ScheduledSearch:
    """A search, and its `steps` while it runs. `used` is its `work`, divided by its quotas."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.steps: SearchSteps | None = search.steps()
        self.half_life = search.half_life * node_cost_factor(len(search.task.caps))
        self.work = 0
        self.used = LOADING_WORK / self.time_share()  # paid first, so that a rival may spare it
        self.under_way = 0  # the work in its present steps
        self.turn = TURN_WORK

    def time_share(self) -> float:
        """The one rule for turns: a guess fades as its search works, down to a floor."""
        guess = min(self.search.suitability(), MAX_TIME_SHARE)
        return max(guess / (1 + self.work / self.half_life), self.search.min_time_share())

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
                task.monitor.tick()
                work += next(self.steps)
        except StopIteration as ending:
            self.steps = None
            bound = ending.value
        self.used += work / self.time_share()
        self.work += work
        self.under_way += work
        task.monitor.statistics.add_work(work)
        return bound


class Scheduler:
    """Any search can be far the fastest, so their guesses set only their order and their quotas."""

    def __init__(self, task: Task, kinds: list[type[Search]]) -> None:
        self.task = task
        self.members = [ScheduledSearch(kind(task)) for kind in kinds]
        favourite = max(self.members, key=lambda member: member.search.suitability())
        head_start = HEAD_START_WORK_PER_LINE * len(task.caps)
        favourite.used = -head_start
        for member in self.members:
            if member.search.finds_first_layout:
                member.used = -2 * head_start

    def recall(self, caps: list[int]) -> Bound | None:
        """The first lower bound than the gap's that a search has at hand."""
        for member in self.members:
            if (
                bound := member.search.recall(caps)
            ) and bound.max_total < self.task.gap.upper_bound:
                self.task.monitor.statistics.start_method(member.search.name)
                return bound
        return None

    def attempt(self, caps: list[int], buses: Buses) -> Bound | None:
        """A lower bound than the gap's, or None once a layout has reached that."""
        gap, monitor = self.task.gap, self.task.monitor
        self._restart(caps, buses)
        while gap.is_open():
            running = [member for member in self.members if member.steps]
            assert running, "some search must always decide"
            chosen = min(running, key=lambda member: member.used)
            monitor.statistics.start_method(chosen.search.name)
            if (bound := chosen.take_turn()) and bound.max_total < gap.upper_bound:
                return bound
        return None

    def _restart(self, caps: list[int], buses: Buses) -> None:
        if is_new := caps != self.task.caps:
            self.task.tighten(caps, buses)
        for member in self.members:
            if is_new or member.search.restarts:
                member.restart()
