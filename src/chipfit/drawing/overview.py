"""A small picture of a large chip, for notebooks, which store every picture that they show."""

from __future__ import annotations

from collections.abc import Iterator

import svg

from chipfit.drawing.picture import (
    FAINT,
    LEAST_WIDTH,
    LINE,
    SLOT_COLOURS,
    document,
    slot_key,
    svg_text,
    text_at,
)
from chipfit.drawing.sheet import Sheet
from chipfit.drawing.subject import Subject

MOST_BLOCKS = 40  # to a side
CELL, LEFT, TOP = 11, 16, 48


def notebook_svg(subject: Subject) -> str:
    """Up to the contest's size, the whole picture. Above it, blocks of slots and no figures."""
    if subject.chip.size <= MOST_BLOCKS:
        return svg_text(subject)
    sheet = Sheet(subject)
    legend = TOP + MOST_BLOCKS * CELL + LINE
    note = f"{sheet.size} x {sheet.size} slots, blended; chipfit.to_svg draws each one"
    drawing = [
        *_blocks(sheet),
        *slot_key(sheet, legend),
        text_at(note, LEFT, legend + LINE + 4, FAINT, anchor="start"),
    ]
    return document(sheet.title, LEAST_WIDTH, legend + 2 * LINE, drawing)


def _blocks(sheet: Sheet) -> Iterator[svg.Element]:
    edges = [sheet.size * block // MOST_BLOCKS for block in range(MOST_BLOCKS + 1)]
    spans = list(map(slice, edges, edges[1:]))
    for down, rows in enumerate(spans):
        for across, columns in enumerate(spans):
            fill = _blend("".join(row[columns] for row in sheet.slots[rows]))
            x, y = LEFT + across * CELL, TOP + down * CELL
            yield svg.Rect(x=x, y=y, width=CELL, height=CELL, fill=fill)


def _blend(slots: str) -> str:
    """The mean of their colours."""
    sums = [0, 0, 0]
    for slot, (fill, _) in SLOT_COLOURS.items():
        for channel, level in enumerate(bytes.fromhex(fill[1:])):
            sums[channel] += level * slots.count(slot)
    return "#" + bytes(level // len(slots) for level in sums).hex()
