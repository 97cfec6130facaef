"""What both pictures show: the slots, the buses, and each line's count beside its limits."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Protocol, runtime_checkable

from chipfit.checking.given import Given, claim_of
from chipfit.checking.legality import broken_rules, line_counts, line_limits
from chipfit.model.chip import NEW, OLD, OPEN, UNUSABLE, Chip, Layout, line_shares
from chipfit.model.runs import runs_of

State = Literal["slack", "tight", "broken"]

CHANGED = "X"  # a slot of a user's layout that the chip does not allow to be so
MOST_FAULTS = 10  # that are put in words; all are marked
SLOT_NAMES = {NEW: "new", OLD: "old", OPEN: "open", UNUSABLE: "unusable"}
MARKS: dict[State, str] = {"slack": "", "tight": "*", "broken": "!"}


@runtime_checkable
class Drawable(Protocol):
    """What a picture needs of a `Result`. That draws itself in notebooks, so it is not imported."""

    @property
    def chip(self) -> Chip: ...
    @property
    def status(self) -> str: ...
    @property
    def added(self) -> int | None: ...
    @property
    def layout(self) -> Layout | None: ...


@dataclass(frozen=True)
class Attempt:
    """A user's own layout, which may break any rule."""

    chip: Chip
    layout: Layout
    status = "given"

    @property
    def added(self) -> int:
        return sum(row.count(NEW) for row in self.layout)

    @cached_property
    def faults(self) -> list[str]:
        return broken_rules(self.chip, self.layout)

    def __str__(self) -> str:
        broken = len(self.faults)
        verdict = f"illegal: {broken} fault{'s' * (broken > 1)}" if broken else "legal"
        return f"{self.added} added, {sum(line_counts(self.layout)[0])} in total ({verdict})"


def subject_of(result: Drawable | Chip, layout: Given | None) -> Drawable:
    if isinstance(result, Chip) and layout is not None:
        return Attempt(result, claim_of(result, layout, as_layout=True).required_layout())
    if isinstance(result, Drawable) and layout is None:
        return result
    found = type(result).__name__ + " and a layout" * (layout is not None)
    raise TypeError(f"expected a Result, as solve returns, or a Chip and layout=, found {found}")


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

    def __init__(self, result: Drawable) -> None:
        chip = result.chip
        self.size = chip.size
        laid = result.layout or chip.grid
        self.slots = list(map(_marked_row, chip.grid, laid))
        self.slot_names = SLOT_NAMES | (
            {CHANGED: "not as on the chip"} if self.slots != list(laid) else {}
        )
        self.buses = [set(bus or ()) for bus in chip.buses]
        self.lists = list(map(_listed, chip.buses)) if any(self.buses) else []
        faults = result.faults if isinstance(result, Attempt) else []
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
        self.title = _title(result, total)
        self.key: dict[State, str] = {"tight": "at its limit"}
        if result.layout is None or faults:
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


def _title(result: Drawable, total: int) -> str:
    if result.status == "optimal":
        return f"{result.added} added, {total} in total (optimal)"
    return str(result) + "; the chip as given" * (result.layout is None)
