"""The Python values that the library takes as an output or a layout."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Integral

from chipfit.checking.claims import Claim
from chipfit.checking.judge import IMPOSSIBLE
from chipfit.checking.layouts import Layouts
from chipfit.checking.outputs import Output
from chipfit.model.chip import Chip, require_chip, rows_of
from chipfit.model.errors import ChipError, quoted
from chipfit.result import Result

Given = Result | str | bytes | int | Iterable[Iterable[str]]


def claim_of(chip: Chip, given: Given, *, as_layout: bool) -> Claim:
    """Return the claim, an answer or a layout, that `given` makes about `chip`.

    Text, bytes or a whole number is read as an output, unless `as_layout` is true. Rows or a
    `Result` is always read as a layout.

    Raises:
        ChipError: `given` has another type, or is a layout that cannot be read.
        TypeError: `chip` is not a Chip.
    """
    require_chip(chip)
    if isinstance(given, Result):
        if given.status == "stopped" and given.layout is None:
            raise ChipError("layout: this result was stopped before it had a layout or an answer")
        given = given.layout or IMPOSSIBLE
    if isinstance(given, Integral) and not isinstance(given, bool):
        given = str(given)
    if isinstance(given, str | bytes):
        answers = Layouts(given) if as_layout else Output(given)
    elif isinstance(given, Iterable):
        answers = Layouts("\n".join(rows_of("layout", given)))
    else:
        expected = "a whole number, 'impossible', text, rows or a Result"
        found = f"{type(given).__name__} {quoted(given)}"
        raise ChipError(f"layout: expected {expected}, found {found}")
    return answers.claim(chip.size)
