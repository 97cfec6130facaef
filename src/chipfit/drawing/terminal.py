"""The renderer that draws a chip and its layout as text.

A `Sheet` supplies the content. Beside each row and below each column stand *figures*: its number of
components, and the limits on that number. A row's *list* is the columns on its bus. Here a line is
always a line of text, and `cell` is the width of one slot in characters.

Letters and marks carry all of the meaning, so the picture can be read without colour.
"""

from __future__ import annotations

import io
from collections.abc import Iterator
from itertools import chain, groupby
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
DEFAULT_WIDTH = 80
LABEL_WIDTH = 6
FIGURE_WIDTH = 7
LISTED = "#"
LISTED_STYLE = "bold green"


def print_picture(subject: Subject, file: IO[str] | None = None) -> None:
    """Print the chip with its buses, counts and limits, in colour if `file` is a terminal."""
    sheet = Sheet(subject)
    # The library rich finds the width and colours of `file`, but renders into a buffer: writing to
    # a closed pipe itself, it would exit the process.
    destination = Console(file=file, force_jupyter=False)
    # A legacy Windows console would show the escape sequences as text.
    coloured = destination.color_system and not destination.legacy_windows
    text = io.StringIO()
    console = Console(
        file=text,
        width=destination.width or DEFAULT_WIDTH,  # COLUMNS may say 0
        color_system=cast(Any, destination.color_system) if coloured else None,
        no_color=destination.no_color,
        highlight=False,
        soft_wrap=True,
        force_jupyter=False,
        legacy_windows=False,
    )
    for line in _lines(sheet, console.width):
        line.rstrip()
        console.print(line)
    # An unbuffered file silently drops the rest of a short write. `print` writes the last line end
    # separately, and that write then fails, so the loss is reported.
    print(text.getvalue().removesuffix("\n"), file=file, flush=True)


def _lines(sheet: Sheet, width: int) -> Iterator[Text]:
    """Yield the picture's lines, fitted to a terminal of `width` characters where possible."""
    numbers = [Figure(str(number)) for number in range(1, sheet.size + 1)]
    column_figures = chain(numbers, *sheet.column_figures.values())
    digits = max(len(figure.text) for figure in column_figures)
    grid_width = width - LABEL_WIDTH - FIGURE_WIDTH * len(sheet.row_figures)
    max_cell = grid_width // sheet.size
    # A figure needs its digits, a space and a mark. If they don't fit, it is written downwards.
    is_vertical = max_cell < digits + 2
    vertical_cell = 2 if max_cell >= 2 else 1
    cell = vertical_cell if is_vertical else digits + 2
    spare_width = grid_width - cell * sheet.size
    lists_fit = bool(sheet.lists) and max(map(len, ["lists", *sheet.lists])) < spare_width

    yield Text(sheet.title, "bold")
    yield Text()
    *upper_lines, header = _column_lines("", numbers, cell, is_vertical)
    yield from upper_lines
    header += "".join(f"{heading} ".rjust(FIGURE_WIDTH) for heading in sheet.row_figures)
    if lists_fit:
        header += " lists"
    yield header
    yield from _grid(sheet, cell, lists_fit)
    for heading, figures in sheet.column_figures.items():
        if is_vertical:
            yield Text()
        yield from _column_lines(heading, figures, cell, is_vertical)
    yield Text()
    if sheet.lists and not lists_fit:
        yield Text(f"The columns that each row lists, as {LISTED}:")
        yield from _column_lines("", numbers, cell, is_vertical)
        yield from _bus_map(sheet, cell)
        yield Text()
    yield from _legend(sheet)
    if is_vertical:
        yield Text("Read the columns' numbers downwards.")
    if sheet.faults:
        yield Text()
    yield from (Text(f"! {fault}", STATE_STYLES["broken"]) for fault in sheet.faults)


def _grid(sheet: Sheet, cell: int, with_lists: bool) -> Iterator[Text]:
    """Yield each row: its number, its slots of `cell` characters, its figures, and its list."""
    for row, slots in enumerate(sheet.slots):
        line = Text(f"{row + 1} ".rjust(LABEL_WIDTH))
        for slot, run in groupby(slots):
            line.append(slot.rjust(cell - 1).ljust(cell) * len(list(run)), SLOT_STYLES[slot])
        for figures in sheet.row_figures.values():
            line.append(_marked(figures[row], FIGURE_WIDTH))
        if with_lists:
            line.append(f" {sheet.lists[row]}", LISTED_STYLE)
        yield line


def _bus_map(sheet: Sheet, cell: int) -> Iterator[Text]:
    """Yield a second grid that marks each row's listed columns, for lists too long for a margin."""
    for row, bus in enumerate(sheet.buses):
        line = Text(f"{row + 1} ".rjust(LABEL_WIDTH))
        for is_listed, run in groupby(range(sheet.size), bus.__contains__):
            mark = LISTED if is_listed else "."
            style = LISTED_STYLE if is_listed else "dim"
            line.append(mark.rjust(cell - 1).ljust(cell) * len(list(run)), style)
        # A dash stands for a row with no bus, which differs from one with an empty list.
        if sheet.lists[row] == "-":
            line.append(" no bus")
        yield line


def _legend(sheet: Sheet) -> Iterator[Text]:
    """Yield the lines that name each kind of slot and each mark, and then the notes."""
    legend = [
        Text.assemble((slot, SLOT_STYLES[slot]), f" {name}")
        for slot, name in sheet.slot_names.items()
    ]
    marks = [
        Text.assemble((MARKS[state], STATE_STYLES[state]), f" {name}")
        for state, name in sheet.state_names.items()
    ]
    separator = Text("   ")
    if CHANGED in sheet.slot_names:  # its name is too long to share a line with the marks
        yield separator.join(legend)
        yield separator.join(marks)
    else:
        yield separator.join(legend + marks)
    yield from map(Text, sheet.notes)


def _column_lines(
    heading: str, figures: list[Figure], cell: int, is_vertical: bool
) -> Iterator[Text]:
    """Yield the lines that show one figure for each column, in `cell` characters each.

    If `is_vertical`, the figures are written downwards, with one digit on each line.
    """
    if not is_vertical:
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
    """Return a figure with its state's mark and style, right-aligned in `width` characters."""
    return Text(
        (figure.text + MARKS[figure.state].ljust(1)).rjust(width), STATE_STYLES[figure.state]
    )
