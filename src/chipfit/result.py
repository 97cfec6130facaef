"""The result of a solve: its status, its best layout and its upper bound."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from chipfit.model.chip import Chip, Layout

if TYPE_CHECKING:
    from chipfit.drawing.subject import Subject

Status = Literal["optimal", "impossible", "stopped"]
Statistics = dict[str, Any]


class Result:
    """The immutable result of a solve. It is proven unless its status is "stopped".

    `solve` and `verify` make results. `str(result)` is the line that the command prints, and a
    notebook shows a result as a picture. The constructor checks nothing: it stores its arguments
    as the attributes of the same names.

    Attributes:
        chip: The chip that was solved.
        status: "optimal", "impossible", or "stopped" if the run ended before it had a proof.
        added: The number of new components in `layout`, or None if there is no layout.
        upper_bound: A proven limit on what a layout can add, or None for an impossible chip.
        layout: The rows of the best legal layout found, with `W` for each new component, or None.
        statistics: A dictionary of what the solver did, or None if no solve made this result.
            Equality ignores it.
    """

    __slots__ = ("_added", "_chip", "_layout", "_statistics", "_status", "_upper_bound")
    _statistics: Statistics  # set only by `with_statistics`, and missing from old pickles

    def __init__(
        self,
        chip: Chip,
        status: Status,
        added: int | None,
        upper_bound: int | None,
        layout: Layout | None,
    ) -> None:
        self._chip = chip
        self._status = status
        self._added = added
        self._upper_bound = upper_bound
        self._layout = layout

    @property
    def chip(self) -> Chip:
        """The chip that was solved."""
        return self._chip

    @property
    def status(self) -> Status:
        """The outcome: "optimal", "impossible", or "stopped" if nothing is proven to be best."""
        return self._status

    @property
    def added(self) -> int | None:
        """The number of new components in `layout`, or None if there is no layout."""
        return self._added

    @property
    def upper_bound(self) -> int | None:
        """A proven limit on what a layout can add, or None for an impossible chip."""
        return self._upper_bound

    @property
    def layout(self) -> Layout | None:
        """The best legal layout found, with `W` for new components, or None if there is none."""
        return self._layout

    @property
    def statistics(self) -> Statistics | None:
        """A record of what the solver did, as plain data, or None if no solve made this result."""
        from copy import deepcopy

        statistics: Statistics | None = getattr(self, "_statistics", None)
        return deepcopy(statistics)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return f"<Result {self.status}: added={self.added}, upper_bound={self.upper_bound}>"

    def __str__(self) -> str:
        """Return the answer as printed if it is proven, or else a sentence with the bounds."""
        if self.status != "stopped":
            return "impossible" if self.added is None else str(self.added)
        best = "no legal layout found yet" if self.added is None else f"best so far {self.added}"
        return f"stopped, not proven: {best}, upper bound {self.upper_bound}"

    def _repr_svg_(self) -> str:
        """Return the picture that a notebook shows for this result."""
        from chipfit.drawing.overview import notebook_svg

        return notebook_svg(result_subject(self))

    def _key(self) -> object:
        """Return the values that decide equality."""
        return self.chip, self.status, self.upper_bound, self.layout


def result_subject(result: Result) -> Subject:
    """Return the chip, layout and title that a picture of `result` shows."""
    from chipfit.drawing.subject import solved_subject

    return solved_subject(result.chip, result.layout, str(result), result.status == "optimal")


def with_statistics(result: Result, statistics: Statistics) -> Result:
    """Attach `statistics` to `result` and return it. Call this only before a user can see it."""
    result._statistics = statistics
    return result
