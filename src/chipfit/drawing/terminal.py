"""The sheet as text. Letters and marks carry the meaning, and colour only adds to it."""

from __future__ import annotations

import io
from collections.abc import Iterator
from itertools import groupby
from typing import IO, Any, cast

from rich.console import Console
from rich.text import Text

from chipfit.drawing.sheet import CHANGED, MARKS, Figure, Sheet
from chipfit.drawing.subject import Subject
from chipfit.model.chip import NEW, OLD, OPEN, UNUSABLE

SLOT_STYLES = {
    NEW: "bold dark_orange",
    OLD: "bold dodger_blue1",
    OPEN: "",
    UNUSABLE: "dim",
    CHANGED: "bold red",
}
STATE_STYLES = {"slack": "", "tight": "bold magenta", "broken": "bold red"}
USUAL_WIDTH = 80
LABEL_WIDTH = 6
MARGIN_WIDTH = 7
LISTED, LISTED_STYLE = "#", "bold green"


def print_picture(subject: Subject, file: IO[str] | None = None) -> None:
    """Print the chip with its buses, counts and limits, in colour if `file` is a terminal."""
    sheet = Sheet(subject)
    # rich only describes `file` and never gets to write to it: it would exit on a closed pipe.
    target = Console(file=file, force_jupyter=False)
    coloured = target.color_system and not target.legacy_windows  # that would show the escapes
    console = Console(
        file=(text := io.StringIO()),
        width=target.width or USUAL_WIDTH,  # COLUMNS may say 0
        color_system=cast(Any, target.color_system) if coloured else None,
        no_color=target.no_color,
        highlight=False,
        soft_wrap=True,
        force_jupyter=False,
        legacy_windows=False,
    )
    for line in _lines(sheet, console.width):
        line.rstrip()
        console.print(line)
    # An unbuffered file loses the rest of a short write, but then fails on the separate line end.
    print(text.getvalue().removesuffix("\n"), file=file, flush=True)


def _lines(sheet: Sheet, width: int) -> Iterator[Text]:
    numbers = [Figure(str(number)) for number in range(1, sheet.size + 1)]
    digits = max(len(f.text) for figures in (numbers, *sheet.columns.values()) for f in figures)
    room = (width - LABEL_WIDTH - MARGIN_WIDTH * len(sheet.rows)) // sheet.size
    digits = digits if room >= digits + 2 else 0  # 0: no room, so numbers are written downwards
    cell = digits + 2 if digits else 2 if room >= 2 else 1

    left = width - LABEL_WIDTH - cell * sheet.size - MARGIN_WIDTH * len(sheet.rows)
    is_beside = bool(sheet.lists) and max(map(len, ["lists", *sheet.lists])) < left

    yield Text(sheet.title, "bold")
    yield Text()
    *above, last = _across("", numbers, digits, cell)
    yield from above
    yield (
        last
        + "".join(f"{heading} ".rjust(MARGIN_WIDTH) for heading in sheet.rows)
        + " lists" * is_beside
    )
    for row, slots in enumerate(sheet.slots):
        line = Text(f"{row + 1} ".rjust(LABEL_WIDTH))
        for slot, run in groupby(slots):
            line.append(slot.rjust(cell - 1).ljust(cell) * len(list(run)), SLOT_STYLES[slot])
        for figures in sheet.rows.values():
            line.append(_marked(figures[row], MARGIN_WIDTH))
        if is_beside:
            line.append(f" {sheet.lists[row]}", LISTED_STYLE)
        yield line
    for heading, figures in sheet.columns.items():
        if not digits:
            yield Text()
        yield from _across(heading, figures, digits, cell)
    yield Text()
    if sheet.lists and not is_beside:
        yield Text(f"The columns that each row lists, as {LISTED}:")
        yield from _across("", numbers, digits, cell)
        yield from _bus_map(sheet, cell)
        yield Text()
    yield from _legend(sheet)
    if not digits:
        yield Text("Read the columns' numbers downwards.")
    if sheet.faults:
        yield Text()
    yield from (Text(f"! {fault}", STATE_STYLES["broken"]) for fault in sheet.faults)


def _bus_map(sheet: Sheet, cell: int) -> Iterator[Text]:
    """A second grid, under the same columns, for lists that do not fit beside the first."""
    for row, bus in enumerate(sheet.buses):
        line = Text(f"{row + 1} ".rjust(LABEL_WIDTH))
        for is_listed, run in groupby(range(sheet.size), bus.__contains__):
            mark, style = (LISTED, LISTED_STYLE) if is_listed else (".", "dim")
            line.append(mark.rjust(cell - 1).ljust(cell) * len(list(run)), style)
        yield line + " no bus" * (sheet.lists[row] == "-")


def _legend(sheet: Sheet) -> Iterator[Text]:
    legend = [
        Text.assemble((slot, SLOT_STYLES[slot]), f" {name}")
        for slot, name in sheet.slot_names.items()
    ]
    marks = [
        Text.assemble((MARKS[state], STATE_STYLES[state]), f" {name}")
        for state, name in sheet.key.items()
    ]
    for parts in [legend, marks] if CHANGED in sheet.slot_names else [legend + marks]:
        yield Text("   ").join(parts)
    yield from map(Text, sheet.notes)


def _across(heading: str, figures: list[Figure], digits: int, cell: int) -> Iterator[Text]:
    """One figure for each column: on one line if there is room for `digits`, else downwards."""
    if digits:
        yield Text.assemble(heading.ljust(LABEL_WIDTH), *(_marked(f, cell) for f in figures))
        return
    height = max(len(figure.text) for figure in figures)
    stacks = [figure.text.rjust(height) + MARKS[figure.state] for figure in figures]
    for level in range(max(map(len, stacks))):
        line = Text(("" if level else heading).ljust(LABEL_WIDTH))
        for stack, figure in zip(stacks, figures, strict=True):
            line.append(stack[level : level + 1].ljust(cell), STATE_STYLES[figure.state])
        yield line


def _marked(figure: Figure, width: int) -> Text:
    return Text(
        (figure.text + MARKS[figure.state].ljust(1)).rjust(width), STATE_STYLES[figure.state]
    )
