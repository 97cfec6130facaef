"""A layout to check: a bare grid, or an answer line and then the grid."""

from __future__ import annotations

from chipfit.model.chip import NEW, OLD, OPEN, UNUSABLE, Layout
from chipfit.model.share import is_digits
from chipfit.reading.decoding import plain_lines
from chipfit.reading.words import unwrapped


def parse_layout(data: bytes | str, size: int) -> tuple[Layout, int | None]:
    """The grid, and the number of new components that the line above it claims, if it does."""
    words = unwrapped(plain_lines(data))
    claimed = None
    if words.more() and is_digits(words.rest[-1]):
        claimed = words.integer("the number added", 0, 10**9)
    elif title := [line for line in words.lines[: max(words.line - 1, 0)] if line.strip()]:
        _, colon, answer = title[-1].rpartition(": ")  # `Case 1: 7`, or `chip.in: 7`
        if colon and is_digits(answer.strip()) and len(answer) < 10:
            claimed = int(answer)
    if words.rest == ["impossible"]:
        raise words.error("a layout", "impossible")
    layout = tuple(words.row(index, size, OPEN + UNUSABLE + OLD + NEW) for index in range(size))
    words.finish(f"{size} rows")
    return layout, claimed
