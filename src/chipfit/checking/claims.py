"""The claim that an output or a layout makes about one chip."""

from __future__ import annotations

from typing import NamedTuple

from chipfit.model.chip import Layout
from chipfit.model.errors import ChipError


class Claim(NamedTuple):
    """An answer, a layout or both, as read from the text for one chip.

    Attributes:
        answer: The stated number of new components, the word "impossible", or None.
        layout: The stated layout, which may be illegal, or None.
        objection: The reason that the text is malformed, or "". If set, the rest are None.
    """

    answer: int | str | None = None
    layout: Layout | None = None
    objection: str = ""

    def required_layout(self) -> Layout:
        """Return the layout, or raise ChipError if there is none."""
        if self.layout is None:
            raise ChipError(self.objection or "expected a layout, found only an answer")
        return self.layout
