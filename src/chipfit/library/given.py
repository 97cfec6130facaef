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
    """Return what `given` claims of `chip`.

    Text, bytes and a whole number are an output, unless `as_layout` is true. Rows and a `Result`
    are always a layout. Raises ChipError for any other type, or a layout that cannot be read.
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
