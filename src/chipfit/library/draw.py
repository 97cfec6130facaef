"""The public functions `draw` and `to_svg`, which picture a result or the user's own layout.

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
    """Print a layout as text, with the buses, and each row's and column's count and limits.

    Args:
        result: A `Result`, whose best layout is drawn, or a `Chip` on which to draw `layout`.
        file: The text stream to print to, or None for standard output. A terminal gets colour.
        layout: Your own layout for a `Chip`, in any form that `check` takes with `as_layout=True`.
            It may be illegal: the picture then marks each broken rule.

    Returns:
        None.

    Raises:
        ChipError: `layout` cannot be read, or holds no layout.
        OSError: `file` cannot be written.
        TypeError: The arguments are neither a `Result` alone nor a `Chip` with a `layout`.
    """
    from chipfit.drawing.terminal import print_picture

    print_picture(_subject(result, layout), file)


def to_svg(result: Result | Chip, layout: Given | None = None) -> str:
    """Return an SVG picture of a layout, with the buses, counts and limits that `draw` shows.

    Args:
        result: A `Result`, whose best layout is drawn, or a `Chip` on which to draw `layout`.
        layout: Your own layout for a `Chip`, in any form that `check` takes with `as_layout=True`.
            It may be illegal: the picture then marks each broken rule.

    Returns:
        The text of a whole SVG document.

    Raises:
        ChipError: `layout` cannot be read, or holds no layout.
        TypeError: The arguments are neither a `Result` alone nor a `Chip` with a `layout`.
    """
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
