"""The shape that every search has."""

from __future__ import annotations

from chipfit.solver.searches.survey import Survey

TYPE_CHECKING = False
if TYPE_CHECKING:
    from chipfit.solver.bounds import Bound
    from chipfit.solver.lp.engines import Engines
    from chipfit.solver.task import Steps


class Search:
    """One way to do the surveyed task. It loads its machinery only when it first gets a turn."""

    name = ""
    restarts = True  # for each new bound; otherwise it goes on until the caps change

    def __init__(self, survey: Survey, engines: Engines) -> None:
        self.task = survey.task
        self.survey = survey
        self.engines = engines

    def share(self) -> float:
        """A guess at the part of the time that it deserves now. The highest guess goes first."""
        raise NotImplementedError

    def steps(self) -> Steps:
        """Yields its work as it goes, and offers its layouts to the gap.

        It returns a bound under the caps, or None if it gives up or the gap is closed. That bound
        is true however long it is run, and it may be dropped after any step.
        """
        raise NotImplementedError

    def recall(self, caps: list[int]) -> Bound | None:
        """A bound under lower caps, if its earlier work gives one for free."""
        return None
