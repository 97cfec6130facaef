"""What a solve gives back."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from chipfit.model.chip import Chip, Layout

if TYPE_CHECKING:
    from chipfit.drawing.subject import Subject

Status = Literal["optimal", "impossible", "stopped"]
Statistics = dict[str, Any]


class Result:
    """An immutable answer. It is proven unless its status is `stopped`."""

    __slots__ = ("_added", "_chip", "_layout", "_statistics", "_status", "_upper_bound")
    _statistics: Statistics  # unset unless the solver sets it, as it is in old pickles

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
        return self._chip

    @property
    def status(self) -> Status:
        return self._status

    @property
    def added(self) -> int | None:
        """The number of new components in `layout`."""
        return self._added

    @property
    def upper_bound(self) -> int | None:
        """No legal layout adds more than this. None for an impossible chip."""
        return self._upper_bound

    @property
    def layout(self) -> Layout | None:
        """The best legal layout found, with `W` for new components. None if there is none."""
        return self._layout

    @property
    def statistics(self) -> Statistics | None:
        """What the solver did, as plain data. None unless a solve made this result."""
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
        """The judge's answer if it is proven, and otherwise a sentence that says it is not."""
        if self.status != "stopped":
            return "impossible" if self.added is None else str(self.added)
        best = "no legal layout found yet" if self.added is None else f"best so far {self.added}"
        return f"stopped, not proven: {best}, upper bound {self.upper_bound}"

    def _repr_svg_(self) -> str:
        from chipfit.drawing.overview import notebook_svg

        return notebook_svg(result_subject(self))

    def _key(self) -> object:
        return self.chip, self.status, self.upper_bound, self.layout


def result_subject(result: Result) -> Subject:
    """Return what a picture of `result` shows."""
    from chipfit.drawing.subject import solved_subject

    return solved_subject(result.chip, result.layout, str(result), result.status == "optimal")


def with_statistics(result: Result, statistics: Statistics) -> Result:
    """For the solver alone, before it hands the result out."""
    result._statistics = statistics
    return result
