"""The subject of a picture, as plain data: a chip, a layout, a title and any faults."""

from __future__ import annotations

from typing import NamedTuple

from chipfit.checking.legality import broken_rules, line_counts
from chipfit.model.chip import NEW, Chip, Layout


class Subject(NamedTuple):
    """The content of a picture.

    Attributes:
        chip: The chip that is drawn.
        layout: The layout that is drawn on it, or None to draw the chip as given.
        title: The picture's heading.
        faults: The rules that the layout breaks, in words.
    """

    chip: Chip
    layout: Layout | None
    title: str
    faults: tuple[str, ...] = ()


def solved_subject(chip: Chip, layout: Layout | None, answer: str, is_optimal: bool) -> Subject:
    """Return the subject for a solver's result: its best layout, and its answer as printed."""
    if layout is None:
        return Subject(chip, None, f"{answer}; the chip as given")
    return Subject(chip, layout, _title(layout, "optimal") if is_optimal else answer)


def given_subject(chip: Chip, layout: Layout) -> Subject:
    """Return the subject for a user's own layout, which may break any rule."""
    faults = tuple(broken_rules(chip, layout))
    noun = "fault" if len(faults) == 1 else "faults"
    verdict = f"illegal: {len(faults)} {noun}" if faults else "legal"
    return Subject(chip, layout, _title(layout, verdict), faults)


def _title(layout: Layout, verdict: str) -> str:
    """Return a title that gives the layout's new components, its total and the `verdict`."""
    added = sum(row.count(NEW) for row in layout)
    row_counts, _ = line_counts(layout)
    return f"{added} added, {sum(row_counts)} in total ({verdict})"
