"""The sheet as an SVG picture. Everything in it is ours or a number: none of it is users' text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from typing import Literal

import svg

from chipfit.drawing.sheet import CHANGED, MARKS, Figure, Sheet
from chipfit.drawing.subject import Subject
from chipfit.model.chip import NEW, OLD, OPEN, UNUSABLE

INK, FAINT, PAPER = "#1f2328", "#59636e", "#ffffff"
# Fill and letter. The fills differ in lightness too, for grey print and colour-blind readers.
SLOT_COLOURS = {
    NEW: ("#f5a623", INK),
    OLD: ("#174a8b", PAPER),
    OPEN: ("#f6f8fa", FAINT),
    UNUSABLE: ("#ccd2d9", FAINT),
    CHANGED: ("#cf222e", PAPER),
}
STATE_COLOURS = {"slack": INK, "tight": "#8a1b9e", "broken": "#cf222e"}
BUS_COLOUR, FRAME_COLOUR = "#0b7a3b", "#12a150"  # a frame must show on every fill
LONGEST_LIST = 120  # characters, which any list fits at N = 40; a longer one is only counted
CHARACTER = 7  # the width of one, at most
LETTERED_SIZE = 64  # above this, a letter in each slot makes the file too heavy to open
LEFT, TOP, MARGIN, LINE, FONT = 60, 72, 48, 22, 13
LEAST_WIDTH = 480


def svg_text(subject: Subject) -> str:
    """Return the chip with its buses, counts, limits and a legend, as SVG text."""
    return Picture(Sheet(subject)).whole()


class Picture:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        widest = max(len(figure.text) for figure in chain(*sheet.columns.values()))
        self.cell = max(48 if sheet.size <= 8 else 28, 8 * widest + 15)
        self.right = LEFT + sheet.size * self.cell
        self.bottom = TOP + sheet.size * self.cell

    def whole(self) -> str:
        sheet = self.sheet
        legend = self.bottom + (len(sheet.columns) + 1) * LINE + 8
        lists = [
            text if len(text) <= LONGEST_LIST else f"{len(bus)} columns"
            for text, bus in zip(sheet.lists, sheet.buses, strict=False)
        ]
        lists_left = self.right + len(sheet.rows) * MARGIN + 16
        lists_width = CHARACTER * max(map(len, ["lists", *lists])) + 16 if lists else 4
        faults_width = CHARACTER * max(map(len, ["", *sheet.faults])) + 44
        width = max(lists_left + lists_width, faults_width, LEAST_WIDTH + 40 * bool(sheet.faults))
        height = legend + (len(sheet.notes) + len(sheet.faults) + bool(lists) + 2) * LINE
        parts = self._slots(), self._margins(), self._buses(lists, lists_left), self._legend(legend)
        return document(sheet.title, width, height, chain(*parts))

    def _slots(self) -> Iterator[svg.Element]:
        cell, size = self.cell, self.sheet.size
        for row, slots in enumerate(self.sheet.slots):
            x, y = LEFT, TOP + row * cell
            for slot, run in groupby(slots):
                width = cell * len(list(run))
                fill, ink = SLOT_COLOURS[slot]
                yield svg.Rect(x=x, y=y, width=width, height=cell, fill=fill)
                if size <= LETTERED_SIZE:
                    for middle in range(x + cell // 2, x + width, cell):
                        yield text_at(slot, middle, y + cell // 2, ink, size=cell // 2)
                x += width
        for offset in range(0, size * cell + 1, cell):
            x, y = LEFT + offset, TOP + offset
            yield svg.Line(x1=x, y1=TOP, x2=x, y2=self.bottom, stroke=PAPER, stroke_width=2)
            yield svg.Line(x1=LEFT, y1=y, x2=self.right, y2=y, stroke=PAPER, stroke_width=2)

    def _buses(self, lists: list[str], x: int) -> Iterator[svg.Element]:
        """In each row a frame stands around the columns that it lists, and their numbers follow."""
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
        middles = [index * self.cell + self.cell // 2 for index in range(self.sheet.size)]
        for number, middle in enumerate(middles, 1):
            yield text_at(str(number), LEFT + middle, TOP - 14, FAINT)
            yield text_at(str(number), LEFT - 10, TOP + middle, FAINT, anchor="end")
        for place, (heading, figures) in enumerate(self.sheet.rows.items()):
            x = self.right + 30 + place * MARGIN
            yield text_at(heading, x, TOP - 14, FAINT)
            for middle, figure in zip(middles, figures, strict=True):
                yield _figure(figure, x, TOP + middle)
        for place, (heading, figures) in enumerate(self.sheet.columns.items()):
            y = self.bottom + 16 + place * LINE
            yield text_at(heading, LEFT - 10, y, FAINT, anchor="end")
            for middle, figure in zip(middles, figures, strict=True):
                yield _figure(figure, LEFT + middle, y)

    def _legend(self, y: int) -> Iterator[svg.Element]:
        yield from slot_key(self.sheet, y)
        for place, (state, name) in enumerate(self.sheet.key.items()):
            x, colour = 16 + 168 * place, STATE_COLOURS[state]
            yield text_at(
                f"{MARKS[state]} {name}", x, y + LINE + 4, colour, anchor="start", bold=True
            )
        for place, note in enumerate(self.sheet.notes, 2):
            yield text_at(note, 16, y + place * LINE, FAINT, anchor="start")
        y += (len(self.sheet.notes) + 2) * LINE
        if self.sheet.lists:
            yield _frame(14, y - 11, 24, 22)
            yield text_at("the row lists this column", 42, y, FAINT, anchor="start")
            y += LINE
        for place, fault in enumerate(self.sheet.faults):
            yield text_at(
                f"! {fault}", 16, y + place * LINE, STATE_COLOURS["broken"], anchor="start"
            )


def document(title: str, width: int, height: int, drawing: Iterable[svg.Element]) -> str:
    """Each element becomes text as it comes: kept as objects, they would fill the memory."""
    width = max(width, 40 + 10 * len(title))
    heading = text_at(title, 16, 24, anchor="start", size=16, bold=True)
    frame = svg.SVG(
        width=width,
        height=height,
        viewBox=svg.ViewBoxSpec(0, 0, width, height),
        elements=[
            svg.Title(text=title),
            svg.Rect(width=width, height=height, fill=PAPER),
            svg.G(style="font-family: Helvetica, Arial, sans-serif", elements=[heading]),
        ],
    )
    start, end_tag, end = str(frame).rpartition("</g>")
    return "".join([start, *map(str, drawing), end_tag, end, "\n"])


def slot_key(sheet: Sheet, y: int) -> Iterator[svg.Element]:
    for place, (slot, name) in enumerate(sheet.slot_names.items()):
        x, (fill, ink) = 16 + 84 * place + 16 * (slot == CHANGED), SLOT_COLOURS[slot]
        yield svg.Rect(x=x, y=y - 10, width=20, height=20, fill=fill)
        yield text_at(slot, x + 10, y, ink)
        yield text_at(name, x + 26, y, anchor="start")


def _frame(x: int, y: int, width: int, height: int) -> svg.Rect:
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
    colour = STATE_COLOURS[figure.state]
    return text_at(figure.text + MARKS[figure.state], x, y, colour, bold=figure.state != "slack")


def text_at(
    text: str,
    x: int,
    middle: int,
    colour: str = INK,
    *,
    anchor: Literal["start", "middle", "end"] = "middle",
    size: int = FONT,
    bold: bool = False,
) -> svg.Text:
    return svg.Text(
        text=text,
        x=x,
        y=middle + size * 3 // 8,
        fill=colour,
        font_size=size,
        font_weight="bold" if bold else None,
        text_anchor=anchor,
    )
