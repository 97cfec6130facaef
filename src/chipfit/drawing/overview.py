"""A small picture of a large chip, for notebooks, which store every picture that they show."""

from __future__ import annotations

from collections.abc import Iterator

import svg

from chipfit.drawing.picture import (
    FAINT,
    LINE_HEIGHT,
    MIN_WIDTH,
    SLOT_COLOURS,
    document,
    slot_legend,
    svg_text,
    text_at,
)
from chipfit.drawing.sheet import Sheet
from chipfit.drawing.subject import Subject

# A tile is a square that stands for several slots. The overview has as many tiles as the contest's
# largest chip has slots.
TILES_PER_SIDE = 40
# These lengths are in pixels.
TILE_SIZE = 11
LEFT = 16
TOP = 48


def notebook_svg(subject: Subject) -> str:
    """Return the SVG for a notebook: the full picture up to N = 40, and above that only tiles."""
    if subject.chip.size <= TILES_PER_SIDE:
        return svg_text(subject)
    sheet = Sheet(subject)
    legend_y = TOP + TILES_PER_SIDE * TILE_SIZE + LINE_HEIGHT
    note = f"{sheet.size} x {sheet.size} slots, blended; chipfit.to_svg draws each one"
    drawing = [
        *_tiles(sheet),
        *slot_legend(sheet, legend_y),
        text_at(note, LEFT, legend_y + LINE_HEIGHT + 4, FAINT, anchor="start"),
    ]
    return document(sheet.title, MIN_WIDTH, legend_y + 2 * LINE_HEIGHT, drawing)


def _tiles(sheet: Sheet) -> Iterator[svg.Element]:
    """Yield a square for each tile, in the mean colour of the slots that it covers."""
    edges = [sheet.size * tile // TILES_PER_SIDE for tile in range(TILES_PER_SIDE + 1)]
    spans = list(map(slice, edges, edges[1:]))
    for down, rows in enumerate(spans):
        for across, columns in enumerate(spans):
            fill = _blend("".join(row[columns] for row in sheet.slots[rows]))
            x = LEFT + across * TILE_SIZE
            y = TOP + down * TILE_SIZE
            yield svg.Rect(x=x, y=y, width=TILE_SIZE, height=TILE_SIZE, fill=fill)


def _blend(slots: str) -> str:
    """Return the mean of the slots' fill colours, as `#rrggbb`."""
    sums = [0, 0, 0]
    for slot, (fill, _) in SLOT_COLOURS.items():
        for channel, level in enumerate(bytes.fromhex(fill[1:])):
            sums[channel] += level * slots.count(slot)
    return "#" + bytes(level // len(slots) for level in sums).hex()
