"""The renderer that draws a chip and its layout as SVG.

A `Sheet` supplies the content, and this module places and colours it. Beside each row and below
each column stand *figures*: its number of components, and the limits on that number. To their right
is each row's *list*, the columns on its bus, which are also framed in the grid.

All text in the picture is a number or chipfit's own wording. None of it comes from the user.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from typing import Literal

import svg

from chipfit.drawing.sheet import CHANGED, MARKS, Figure, Sheet
from chipfit.drawing.subject import Subject
from chipfit.model.chip import NEW, OLD, OPEN, UNUSABLE

INK = "#1f2328"
FAINT = "#59636e"
PAPER = "#ffffff"
# Each kind of slot has a fill colour and a letter colour. The fills differ in lightness as well as
# in hue, for grey print and for colour-blind readers.
SLOT_COLOURS = {
    NEW: ("#f5a623", INK),
    OLD: ("#174a8b", PAPER),
    OPEN: ("#f6f8fa", FAINT),
    UNUSABLE: ("#ccd2d9", FAINT),
    CHANGED: ("#cf222e", PAPER),
}
# A limit is slack, tight or broken if the number of components is below, at or above it.
STATE_COLOURS = {"slack": INK, "tight": "#8a1b9e", "broken": "#cf222e"}
BUS_COLOUR = "#0b7a3b"
FRAME_COLOUR = "#12a150"  # a frame must show on every fill
# A list with more characters is shown as its number of columns. Any list fits at N = 40.
MAX_LIST_LENGTH = 120
MAX_LETTERED_SIZE = 64  # above this N, a letter in each slot makes the file too heavy to open

# These lengths are in pixels.
LEFT = 60  # the grid's left edge
TOP = 72  # the grid's top edge
FIGURE_WIDTH = 48  # the width of one column of figures beside the grid
LINE_HEIGHT = 22
FONT_SIZE = 13
CHARACTER_WIDTH = 7  # an upper estimate
MIN_WIDTH = 480


def svg_text(subject: Subject) -> str:
    """Return the chip with its buses, counts, limits and a legend, as SVG text."""
    return Picture(Sheet(subject)).render()


class Picture:
    """The SVG picture of a sheet: the grid, its margins, the buses and the legend.

    `cell` is the side of a slot in pixels. `right` and `bottom` are the grid's far edges.
    """

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        widest = max(len(figure.text) for figure in chain(*sheet.column_figures.values()))
        # A small chip gets large cells. A cell must also fit the widest figure below it.
        self.cell = max(48 if sheet.size <= 8 else 28, 8 * widest + 15)
        self.right = LEFT + sheet.size * self.cell
        self.bottom = TOP + sheet.size * self.cell

    def render(self) -> str:
        """Return the whole picture as SVG text."""
        sheet = self.sheet
        legend_y = self.bottom + (len(sheet.column_figures) + 1) * LINE_HEIGHT + 8
        lists = [
            text if len(text) <= MAX_LIST_LENGTH else f"{len(bus)} columns"
            for text, bus in zip(sheet.lists, sheet.buses, strict=False)
        ]
        lists_left = self.right + len(sheet.row_figures) * FIGURE_WIDTH + 16
        lists_width = CHARACTER_WIDTH * max(map(len, ["lists", *lists])) + 16 if lists else 4
        faults_width = CHARACTER_WIDTH * max(map(len, ["", *sheet.faults])) + 44
        legend_width = MIN_WIDTH + 40 if sheet.faults else MIN_WIDTH
        width = max(lists_left + lists_width, faults_width, legend_width)
        legend_lines = 2 + len(sheet.notes) + len(sheet.faults)  # 2: the slots and the marks
        if lists:
            legend_lines += 1  # the line that explains the frames
        height = legend_y + legend_lines * LINE_HEIGHT
        drawing = chain(
            self._slots(), self._margins(), self._buses(lists, lists_left), self._legend(legend_y)
        )
        return document(sheet.title, width, height, drawing)

    def _slots(self) -> Iterator[svg.Element]:
        """Yield the grid: a rectangle for each run of equal slots, letters and grid lines."""
        cell = self.cell
        size = self.sheet.size
        for row, slots in enumerate(self.sheet.slots):
            x = LEFT
            y = TOP + row * cell
            for slot, run in groupby(slots):
                width = cell * len(list(run))
                fill, ink = SLOT_COLOURS[slot]
                yield svg.Rect(x=x, y=y, width=width, height=cell, fill=fill)
                if size <= MAX_LETTERED_SIZE:
                    for middle in range(x + cell // 2, x + width, cell):
                        yield text_at(slot, middle, y + cell // 2, ink, size=cell // 2)
                x += width
        for offset in range(0, size * cell + 1, cell):
            x = LEFT + offset
            y = TOP + offset
            yield svg.Line(x1=x, y1=TOP, x2=x, y2=self.bottom, stroke=PAPER, stroke_width=2)
            yield svg.Line(x1=LEFT, y1=y, x2=self.right, y2=y, stroke=PAPER, stroke_width=2)

    def _buses(self, lists: list[str], x: int) -> Iterator[svg.Element]:
        """Yield each row's list as text at `x`, and a frame around each run of listed columns."""
        cell = self.cell
        if lists:
            yield text_at("lists", x, TOP - 14, FAINT, anchor="start")
        for row, text in enumerate(lists):
            y = TOP + row * cell
            yield text_at(text, x, y + cell // 2, BUS_COLOUR, anchor="start")
            for is_listed, run in groupby(
                range(self.sheet.size), self.sheet.buses[row].__contains__
            ):
                if is_listed:
                    first, *others = run
                    yield _frame(LEFT + first * cell, y, (1 + len(others)) * cell, cell)

    def _margins(self) -> Iterator[svg.Element]:
        """Yield the row and column numbers, and the figures, with a heading for each kind."""
        middles = [index * self.cell + self.cell // 2 for index in range(self.sheet.size)]
        for number, middle in enumerate(middles, 1):
            yield text_at(str(number), LEFT + middle, TOP - 14, FAINT)
            yield text_at(str(number), LEFT - 10, TOP + middle, FAINT, anchor="end")
        for index, (heading, figures) in enumerate(self.sheet.row_figures.items()):
            x = self.right + 30 + index * FIGURE_WIDTH
            yield text_at(heading, x, TOP - 14, FAINT)
            for middle, figure in zip(middles, figures, strict=True):
                yield _figure(figure, x, TOP + middle)
        for index, (heading, figures) in enumerate(self.sheet.column_figures.items()):
            y = self.bottom + 16 + index * LINE_HEIGHT
            yield text_at(heading, LEFT - 10, y, FAINT, anchor="end")
            for middle, figure in zip(middles, figures, strict=True):
                yield _figure(figure, LEFT + middle, y)

    def _legend(self, y: int) -> Iterator[svg.Element]:
        """Yield the legend from `y` down: the slots, the marks, the notes, and then any faults."""
        yield from slot_legend(self.sheet, y)
        for index, (state, name) in enumerate(self.sheet.state_names.items()):
            x = 16 + 168 * index
            colour = STATE_COLOURS[state]
            yield text_at(
                f"{MARKS[state]} {name}", x, y + LINE_HEIGHT + 4, colour, anchor="start", bold=True
            )
        for index, note in enumerate(self.sheet.notes, 2):
            yield text_at(note, 16, y + index * LINE_HEIGHT, FAINT, anchor="start")
        y += (len(self.sheet.notes) + 2) * LINE_HEIGHT
        if self.sheet.lists:
            yield _frame(14, y - 11, 24, 22)
            yield text_at("the row lists this column", 42, y, FAINT, anchor="start")
            y += LINE_HEIGHT
        for index, fault in enumerate(self.sheet.faults):
            yield text_at(
                f"! {fault}", 16, y + index * LINE_HEIGHT, STATE_COLOURS["broken"], anchor="start"
            )


def document(title: str, width: int, height: int, drawing: Iterable[svg.Element]) -> str:
    """Return an SVG document that holds `drawing` under a title, widened if the title needs it.

    Each element is turned into text as it arrives. Kept as objects, they would fill the memory.
    """
    width = max(width, 40 + 10 * len(title))
    heading = text_at(title, 16, 24, anchor="start", size=16, bold=True)
    skeleton = svg.SVG(
        width=width,
        height=height,
        viewBox=svg.ViewBoxSpec(0, 0, width, height),
        elements=[
            svg.Title(text=title),
            svg.Rect(width=width, height=height, fill=PAPER),
            svg.G(style="font-family: Helvetica, Arial, sans-serif", elements=[heading]),
        ],
    )
    start, end_tag, end = str(skeleton).rpartition("</g>")
    return "".join([start, *map(str, drawing), end_tag, end, "\n"])


def slot_legend(sheet: Sheet, y: int) -> Iterator[svg.Element]:
    """Yield the legend's line at `y` that shows and names each kind of slot."""
    for index, (slot, name) in enumerate(sheet.slot_names.items()):
        x = 16 + 84 * index
        if slot == CHANGED:
            x += 16  # makes room for "unusable", the long name before it
        fill, ink = SLOT_COLOURS[slot]
        yield svg.Rect(x=x, y=y - 10, width=20, height=20, fill=fill)
        yield text_at(slot, x + 10, y, ink)
        yield text_at(name, x + 26, y, anchor="start")


def _frame(x: int, y: int, width: int, height: int) -> svg.Rect:
    """Return the outline that marks listed columns, just inside the given rectangle."""
    inset = 3
    return svg.Rect(
        x=x + inset,
        y=y + inset,
        width=width - 2 * inset,
        height=height - 2 * inset,
        rx=5,
        fill="none",
        stroke=FRAME_COLOUR,
        stroke_width=3,
    )


def _figure(figure: Figure, x: int, y: int) -> svg.Text:
    """Return a figure of the margin, with the mark and the colour of its state."""
    colour = STATE_COLOURS[figure.state]
    return text_at(figure.text + MARKS[figure.state], x, y, colour, bold=figure.state != "slack")


def text_at(
    text: str,
    x: int,
    middle: int,
    colour: str = INK,
    *,
    anchor: Literal["start", "middle", "end"] = "middle",
    size: int = FONT_SIZE,
    bold: bool = False,
) -> svg.Text:
    """Return a text element that is anchored at `x`, and centred vertically on `middle`."""
    return svg.Text(
        text=text,
        x=x,
        y=middle + size * 3 // 8,  # the baseline: a capital is about 3/4 of the font size tall
        fill=colour,
        font_size=size,
        font_weight="bold" if bold else None,
        text_anchor=anchor,
    )
