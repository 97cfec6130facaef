"""What an output or a layout claims of one chip."""

from __future__ import annotations

from typing import NamedTuple

from chipfit.model.chip import Layout
from chipfit.model.errors import ChipError


class Claim(NamedTuple):
    """An `answer`, a `layout` or both. Text that holds neither has an `objection` instead."""

    answer: int | str | None = None
    layout: Layout | None = None
    objection: str = ""

    def required_layout(self) -> Layout:
        """Return the layout, or raise ChipError if there is none."""
        if self.layout is None:
            raise ChipError(self.objection or "expected a layout, found only an answer")
        return self.layout
