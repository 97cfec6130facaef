"""Chips from files, streams and strings."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable
from itertools import islice
from typing import IO, TypeVar, Union

from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError
from chipfit.reading.decoding import MAX_BYTES
from chipfit.reading.formats import Format, Reading, parse_chips
from chipfit.reading.streams import read_stream, unreadable

Parsed = TypeVar("Parsed")
Source = Union[str, os.PathLike[str], IO[bytes], IO[str]]  # noqa: UP007


def parse(text: str | bytes, *, empty_bus: Reading = "free", format: Format = "auto") -> Chip:
    """The one chip in `text`. With `empty_bus="zero"`, a row with T = 0 must stay empty."""
    chips, _ = parse_chips(text, empty_bus, format)
    if len(chips) != 1:
        raise ChipError(f"expected one chip, found {len(chips)}; read_all returns them all")
    return next(iter(chips))


def read(source: Source, *, empty_bus: Reading = "free", format: Format = "auto") -> Chip:
    """The one chip at a path or in an open file."""
    return read_with(source, lambda data: parse(data, empty_bus=empty_bus, format=format))


def read_all(source: Source, *, empty_bus: Reading = "free", format: Format = "auto") -> list[Chip]:
    """Every chip at a path or in an open file. An ICPC file may hold many."""
    return list(read_with(source, lambda data: parse_chips(data, empty_bus, format)[0]))


def chip_number(chips: Iterable[Chip], number: int) -> Chip:
    """Counted from 1."""
    return next(islice(chips, number - 1, None))


def read_with(
    source: Source, parser: Callable[[bytes | str], Parsed], most_bytes: int = MAX_BYTES
) -> Parsed:
    """Apply `parser` to a source's content. Any failure is a ChipError that names the source."""
    try:
        return parser(_content(source, most_bytes))
    except ChipError as error:
        name = source if isinstance(source, (str, os.PathLike)) else getattr(source, "name", None)
        raise ChipError(error.cause, error.line, None if name is None else str(name)) from None


def _content(source: Source, most_bytes: int) -> bytes | str:
    """One byte past the limit is enough to refuse a source, however long it is."""
    try:
        if not isinstance(source, (str, os.PathLike)):
            return read_stream(source, most_bytes + 1)
        with open(source, "rb") as file:
            return file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        raise unreadable(error) from None


def standard_input() -> Source:
    """As bytes, so that any encoding can be read. A shell such as IDLE has only text."""
    return getattr(sys.stdin, "buffer", sys.stdin)
