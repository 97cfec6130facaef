"""The content that the terminal's picture and the SVG picture share.

A sheet holds the slots, the buses, each line's count and limits, and the legend's text. The two
renderers only arrange and colour it.

A line is a row or a column, and its count is its number of components. Heat limits a count to the
line's share of the chip's total. A row's bus is a list of columns, and limits the row's count to
the sum of theirs.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from chipfit.checking.legality import line_counts, line_limits
from chipfit.drawing.subject import Subject
from chipfit.model.chip import NEW, OLD, OPEN, UNUSABLE, line_shares
from chipfit.reporting.runs import runs_of

State = Literal["slack", "tight", "broken"]  # a count is below, at or above its limit

CHANGED = "X"  # marks a slot where a user's layout contradicts the chip
MAX_FAULTS = 10  # later faults are marked in the picture, but not listed in words
SLOT_NAMES = {NEW: "new", OLD: "old", OPEN: "open", UNUSABLE: "unusable"}
MARKS: dict[State, str] = {"slack": "", "tight": "*", "broken": "!"}


@dataclass(frozen=True)
class Figure:
    """A number in the margin. For a limit, `state` compares the line's count with it."""

    text: str
    state: State = "slack"


NO_LIMIT = Figure("-")


class Sheet:
    """Everything that a picture shows, with no positions or colours.

    Attributes:
        slots: The rows of the layout, or of the chip if there is no layout.
        buses: For each row, the columns that it lists.
        lists: For each row, those columns as text. The list is [] if no row lists a column.
        row_figures: The margin beside the rows. It maps a heading ("count", "heat" or "bus") to one
            figure for each row.
        column_figures: The margin below the columns, in the same form.
        slot_names: The legend's word for each kind of slot.
        state_names: The legend's words for each state whose mark may appear.
        notes: The legend's sentences that explain the margins' headings.
        faults: The first few rules that the layout breaks, in words.
    """

    def __init__(self, subject: Subject) -> None:
        chip = subject.chip
        layout = subject.layout or chip.grid
        self.size = chip.size
        self.title = subject.title
        self.faults = _first_faults(subject.faults)
        self.slots = list(map(_mark_changes, chip.grid, layout))
        self.buses = [set(bus or ()) for bus in chip.buses]
        self.lists = list(map(_bus_text, chip.buses)) if any(self.buses) else []

        row_counts, column_counts = line_counts(layout)
        limits, supplies = line_limits(chip, column_counts)
        heat = [  # a share of 1 cannot bind, so it is shown as no limit
            None if numerator == denominator else limit
            for limit, (numerator, denominator) in zip(limits, line_shares(chip), strict=True)
        ]
        # `heat` has the rows first, then the columns.
        self.row_figures = _margin(row_counts, heat[: chip.size])
        self.row_figures["bus"] = list(map(_limit_figure, row_counts, supplies))
        self.column_figures = _margin(column_counts, heat[chip.size :])

        self.slot_names = dict(SLOT_NAMES)
        if self.slots != list(layout):
            self.slot_names[CHANGED] = "not as on the chip"
        self.state_names: dict[State, str] = {"tight": "at its limit"}
        if subject.layout is None or subject.faults:
            self.state_names["broken"] = "over its limit"
        self.notes = self._notes(sum(row_counts))

    def _notes(self, total: int) -> list[str]:
        """Return a sentence for each kind of limit in the margins, which explains any dash too."""
        notes = []
        heat = [*self.row_figures.get("heat", []), *self.column_figures.get("heat", [])]
        if heat:
            dash = " (-: a share of 1)" if NO_LIMIT in heat else ""
            notes.append(f"heat: the line's share of the total {total}, rounded down{dash}")
        dash = " (-: no bus)" if NO_LIMIT in self.row_figures["bus"] else ""
        notes.append(f"bus: what the row's listed columns hold{dash}")
        return notes


def _first_faults(faults: tuple[str, ...]) -> list[str]:
    """Return the first `MAX_FAULTS` faults, and a line that counts any others."""
    shown = list(faults[:MAX_FAULTS])
    if len(faults) > MAX_FAULTS:
        shown.append(f"and {len(faults) - MAX_FAULTS} more; chipfit check --layout lists them all")
    return shown


def _margin(counts: list[int], heat: list[int | None]) -> dict[str, list[Figure]]:
    """Return the figures for the rows or the columns: counts, and heat limits if there are any."""
    margin = {"count": [Figure(str(count)) for count in counts]}
    if any(limit is not None for limit in heat):
        margin["heat"] = list(map(_limit_figure, counts, heat))
    return margin


def _mark_changes(chip_row: str, layout_row: str) -> str:
    """Return the layout's row, with `CHANGED` in each slot that contradicts the chip's row."""
    if layout_row.replace(NEW, OPEN) == chip_row:
        return layout_row
    slots = zip(chip_row, layout_row, strict=True)
    return "".join(
        slot if slot.replace(NEW, OPEN) == original else CHANGED for original, slot in slots
    )


def _bus_text(bus: tuple[int, ...] | None) -> str:
    """Return a bus's columns as text such as `1,4-7`, or a dash for a row with no bus."""
    return "-" if bus is None else ",".join(runs_of(bus)) or "none"


def _limit_figure(count: int, limit: int | None) -> Figure:
    """Return the figure for a line's limit, in the state that the line's count gives it."""
    if limit is None:
        return NO_LIMIT
    if count < limit:
        return Figure(str(limit), "slack")
    return Figure(str(limit), "tight" if count == limit else "broken")
