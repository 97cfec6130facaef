"""The interface between the scheduler and a search of the portfolio."""

from __future__ import annotations

from chipfit.solver.bounds import Bound, SearchSteps
from chipfit.solver.task import Task
from chipfit.solver.tuning import MIN_TIME_SHARE, NODE_COST_LINES


class Search:
    """A member of the portfolio: one way to reach the upper bound or to lower it.

    A subclass imports its algorithm only when it first gets a turn, since most chips never need it.
    Work is counted effort, in units of about a microsecond. A search's time share is its weight in
    the scheduler. Caps are the limits on the rows and columns that follow from the upper bound.

    Attributes:
        name: The search's name in `-v` and in the statistics.
        half_life: The work after which the search's time share has faded to half.
        restarts: True if the search starts again for each new upper bound. Otherwise it goes on
            until the caps change.
        finds_first_layout: True if the search is a first-solution heuristic. Such a search runs
            even before the most suitable one.
    """

    name = ""
    half_life = 1
    restarts = True
    finds_first_layout = False

    def __init__(self, task: Task) -> None:
        self.task = task

    @staticmethod
    def is_applicable(task: Task) -> bool:
        """Return whether the search is to be a member of this task's portfolio at all."""
        return True

    def suitability(self) -> float:
        """Estimate how well the search suits the chip, as the time share that it starts with.

        A value of 1 is neutral. The search with the highest suitability runs alone for a while.
        """
        raise NotImplementedError

    def min_time_share(self) -> float:
        """Return the time share that the search keeps, however long it has worked."""
        return MIN_TIME_SHARE

    def steps(self) -> SearchSteps:
        """Run the search as a generator that pauses often to yield its work since the last pause.

        The search offers the layouts that it finds to `task.gap`. It returns a bound under the
        task's caps, or None if it gives up or the incumbent is optimal. The bound must be true even
        if the generator runs on after the incumbent has reached the upper bound. The scheduler may
        drop the generator at any pause.
        """
        raise NotImplementedError

    def recall(self, caps: list[int]) -> Bound | None:
        """Return a bound under lower `caps`, if the search's earlier work gives one for free."""
        return None


def node_cost_factor(lines: int) -> float:
    """Return the cost of a search node with `lines` rows and columns, relative to N = 40.

    The factor is 1 up to N = 40, the contest's limit, and then grows with N squared.
    """
    return max(lines / NODE_COST_LINES, 1) ** 2
