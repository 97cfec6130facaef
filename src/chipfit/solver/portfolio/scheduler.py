"""The scheduler, which interleaves the portfolio's searches in one thread.

Any search can be by far the fastest on a given chip, so none is ever shut out. Each has a weight,
its time share. A turn adds work / time share to the search's virtual time, and the search with the
least virtual time goes next (stride scheduling). Work is in units of about a microsecond, but is
counted by the searches and not read from a clock, so a chip always gives the same layout.

`caps` are the limits on the rows' and columns' components that follow from the upper bound.
"""

from __future__ import annotations

from chipfit.solver.bounds import Bound, SearchSteps
from chipfit.solver.portfolio.search import Search, node_cost_factor
from chipfit.solver.rules import Buses
from chipfit.solver.task import Task
from chipfit.solver.tuning import HEAD_START_WORK_PER_LINE, LOADING_WORK, MAX_TIME_SHARE, TURN_WORK


class ScheduledSearch:
    """A search together with the scheduler's account of it.

    Attributes:
        steps: The running generator, or None if it has ended.
        half_life: The work that halves the time share, scaled to the size of the chip.
        work: All the work that the search has done.
        virtual_time: The sum, over its turns, of the turn's work divided by its time share.
        work_since_restart: The work that a restart would throw away.
        turn_length: The work after which a turn ends.
    """

    def __init__(self, search: Search) -> None:
        self.search = search
        self.steps: SearchSteps | None = search.steps()
        self.half_life = search.half_life * node_cost_factor(len(search.task.caps))
        self.work = 0
        # Importing the search's code counts in advance, so another search may end the run first.
        self.virtual_time = LOADING_WORK / self.time_share()
        self.work_since_restart = 0
        self.turn_length = TURN_WORK

    def time_share(self) -> float:
        """Return the search's weight: its suitability, which fades with work to a minimum."""
        initial = min(self.search.suitability(), MAX_TIME_SHARE)
        faded = initial / (1 + self.work / self.half_life)
        return max(faded, self.search.min_time_share())

    def restart(self) -> None:
        """Start the search again, with longer turns if that throws work away.

        With turns of a fixed length, a search would never finish while another one kept lowering
        the bound in small steps.
        """
        if self.steps:
            self.turn_length += min(self.work_since_restart, self.turn_length)
        self.steps = self.search.steps()
        self.work_since_restart = 0

    def take_turn(self) -> Bound | None:
        """Run the search for one turn, and return its bound if it ends with one."""
        task = self.search.task
        bound: Bound | None = None
        work = 0
        try:
            while self.steps and work < self.turn_length and task.gap.is_open():
                task.monitor.tick()
                work += next(self.steps)
        except StopIteration as ending:
            self.steps = None
            bound = ending.value
        self.virtual_time += work / self.time_share()
        self.work += work
        self.work_since_restart += work
        task.monitor.statistics.add_work(work)
        return bound


class Scheduler:
    """The scheduler of a portfolio that has one search of each of the given classes.

    It lasts from one upper bound to the next, so the searches keep what they have learnt.
    """

    def __init__(self, task: Task, search_classes: list[type[Search]]) -> None:
        self.task = task
        self.members = [
            ScheduledSearch(search_class(task))
            for search_class in search_classes
            if search_class.is_applicable(task)
        ]
        most_suitable = max(self.members, key=lambda member: member.search.suitability())
        head_start = HEAD_START_WORK_PER_LINE * len(task.caps)
        # Most chips need only the most suitable search. A first-layout heuristic runs before it.
        most_suitable.virtual_time = -head_start
        for member in self.members:
            if member.search.finds_first_layout:
                member.virtual_time = -2 * head_start

    def recall(self, caps: list[int]) -> Bound | None:
        """Return a smaller upper bound under `caps`, if a search has one without further work."""
        for member in self.members:
            bound = member.search.recall(caps)
            if bound and bound.max_total < self.task.gap.upper_bound:
                self.task.monitor.statistics.start_method(member.search.name)
                return bound
        return None

    def attempt(self, caps: list[int], buses: Buses) -> Bound | None:
        """Run the searches in turn until one lowers the upper bound, and return its bound.

        Return None if a layout reaches the present upper bound instead.
        """
        gap = self.task.gap
        self._restart(caps, buses)
        while gap.is_open():
            running = [member for member in self.members if member.steps]
            assert running, "some search must always decide"
            chosen = min(running, key=lambda member: member.virtual_time)
            self.task.monitor.statistics.start_method(chosen.search.name)
            bound = chosen.take_turn()
            if bound and bound.max_total < gap.upper_bound:
                return bound
        return None

    def _restart(self, caps: list[int], buses: Buses) -> None:
        """Restart every search if the caps have changed, and otherwise those with `restarts`."""
        caps_changed = caps != self.task.caps
        if caps_changed:
            self.task.tighten(caps, buses)
        for member in self.members:
            if caps_changed or member.search.restarts:
                member.restart()
