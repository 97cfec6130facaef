"""`draw` and `to_svg`: a picture of a result, or of a layout of your own.

Each function imports its own renderer, so that it loads only the library that it needs.
"""

from __future__ import annotations

from typing import IO

from chipfit.drawing.subject import Subject, given_subject
from chipfit.library.given import Given, claim_of
from chipfit.model.chip import Chip
from chipfit.result import Result, result_subject


def draw(
    result: Result | Chip, file: IO[str] | None = None, *, layout: Given | None = None
) -> None:
    """Print the chip with its buses, counts and limits, in colour if `file` is a terminal.

    It takes a result, or a chip and a `layout` of your own as `check` does with `as_layout=True`.
    """
    from chipfit.drawing.terminal import print_picture

    print_picture(_subject(result, layout), file)


def to_svg(result: Result | Chip, layout: Given | None = None) -> str:
    """Return the chip with its buses, counts, limits and a legend, as SVG text. See `draw`."""
    from chipfit.drawing.picture import svg_text

    return svg_text(_subject(result, layout))


def _subject(result: Result | Chip, layout: Given | None) -> Subject:
    """Return what is to be drawn. Raise TypeError unless given a result, or a chip and a layout."""
    if isinstance(result, Chip) and layout is not None:
        return given_subject(result, claim_of(result, layout, as_layout=True).required_layout())
    if isinstance(result, Result) and layout is None:
        return result_subject(result)
    found = type(result).__name__
    if layout is not None:
        found += " and a layout"
    raise TypeError(f"expected a Result, as solve returns, or a Chip and layout=, found {found}")
