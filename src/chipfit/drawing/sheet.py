"""What both pictures show: the slots, the buses, and each line's count beside its limits."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from chipfit.checking.legality import line_counts, line_limits
from chipfit.drawing.subject import Subject
from chipfit.model.chip import NEW, OLD, OPEN, UNUSABLE, line_shares
from chipfit.reporting.runs import runs_of

State = Literal["slack", "tight", "broken"]

CHANGED = "X"  # a slot of a user's layout that the chip does not allow to be so
MOST_FAULTS = 10  # that are put in words; all are marked
SLOT_NAMES = {NEW: "new", OLD: "old", OPEN: "open", UNUSABLE: "unusable"}
MARKS: dict[State, str] = {"slack": "", "tight": "*", "broken": "!"}


@dataclass(frozen=True)
class Figure:
    """A number in the margin, and for a limit, how the line's count stands to it."""

    text: str
    state: State = "slack"


class Sheet:
    """`rows` and `columns` map a heading to one figure for each line.

    A heat limit that cannot bind is a dash, and a heading that would have no other is left out.
    `buses` has the columns that each row lists, and `lists` the same as text, unless none has any.
    """

    def __init__(self, subject: Subject) -> None:
        chip = subject.chip
        self.size = chip.size
        laid = subject.layout or chip.grid
        self.slots = list(map(_marked_row, chip.grid, laid))
        self.slot_names = SLOT_NAMES | (
            {CHANGED: "not as on the chip"} if self.slots != list(laid) else {}
        )
        self.buses = [set(bus or ()) for bus in chip.buses]
        self.lists = list(map(_listed, chip.buses)) if any(self.buses) else []
        faults = list(subject.faults)
        self.faults = faults[:MOST_FAULTS]
        if len(faults) > MOST_FAULTS:
            self.faults.append(
                f"and {len(faults) - MOST_FAULTS} more; chipfit check --layout lists them all"
            )
        rows, columns = line_counts(laid)
        total = sum(rows)
        limits, supply = line_limits(chip, columns)
        shares = zip(limits, line_shares(chip), strict=True)
        heat = [None if top == bottom else limit for limit, (top, bottom) in shares]
        self.rows = _margin(rows, heat[: chip.size])
        self.rows["bus"] = list(map(_limit, rows, supply))
        self.columns = _margin(columns, heat[chip.size :])
        self.title = subject.title
        self.key: dict[State, str] = {"tight": "at its limit"}
        if subject.layout is None or faults:
            self.key["broken"] = "over its limit"
        self.notes = ["bus: what the row's listed columns hold" + " (-: no bus)" * (None in supply)]
        if any(limit is not None for limit in heat):
            shown = [*self.rows.get("heat", []), *self.columns.get("heat", [])]
            note = f"heat: the line's share of the total {total}, rounded down"
            self.notes.insert(0, note + " (-: a share of 1)" * (Figure("-") in shown))


def _margin(counts: list[int], heat: list[int | None]) -> dict[str, list[Figure]]:
    margin = {"count": [Figure(str(count)) for count in counts]}
    if any(limit is not None for limit in heat):
        margin["heat"] = list(map(_limit, counts, heat))
    return margin


def _marked_row(given: str, laid: str) -> str:
    if laid.replace(NEW, OPEN) == given:
        return laid
    slots = zip(given, laid, strict=True)
    return "".join(slot if slot.replace(NEW, OPEN) == was else CHANGED for was, slot in slots)


def _listed(bus: tuple[int, ...] | None) -> str:
    return "-" if bus is None else ",".join(runs_of(bus)) or "none"


def _limit(count: int, limit: int | None) -> Figure:
    if limit is None:
        return Figure("-")
    return Figure(str(limit), "slack" if count < limit else "tight" if count == limit else "broken")
