"""The public readers, which take chips from a path, an open file or a string.

A file in the contest format holds one chip, and one in the ICPC format may hold many. In the
contest format, T is the length of a row's list of columns.
"""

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
    """Return the one chip in a string or in bytes.

    Args:
        text: The content of a chip's file. Bytes may be UTF-8, UTF-16 or UTF-32.
        empty_bus: What T = 0 means in the contest format. With "free" the row has no bus rule, and
            with "zero" it must stay empty.
        format: "contest", "icpc", or "auto" to tell the format from the input.

    Returns:
        The chip.

    Raises:
        ChipError: The text is malformed, is over 8 MiB, or does not hold exactly one chip.
        ValueError: `empty_bus` or `format` is none of its choices.
    """
    chips, _ = parse_chips(text, empty_bus, format)
    if len(chips) != 1:
        raise ChipError(f"expected one chip, found {len(chips)}; read_all returns them all")
    return next(iter(chips))


def read(source: Source, *, empty_bus: Reading = "free", format: Format = "auto") -> Chip:
    """Return the one chip in a file.

    Args:
        source: A path, or a file that is open for reading text or bytes. An open file is left open.
        empty_bus: What T = 0 means in the contest format. With "free" the row has no bus rule, and
            with "zero" it must stay empty.
        format: "contest", "icpc", or "auto" to tell the format from the input.

    Returns:
        The chip.

    Raises:
        ChipError: The file cannot be read, is malformed, is over 8 MiB, or does not hold exactly
            one chip.
        ValueError: `empty_bus` or `format` is none of its choices.
    """
    return read_with(source, lambda data: parse(data, empty_bus=empty_bus, format=format))


def read_all(source: Source, *, empty_bus: Reading = "free", format: Format = "auto") -> list[Chip]:
    """Return every chip in a file. An ICPC file may hold many.

    Args:
        source: A path, or a file that is open for reading text or bytes. An open file is left open.
        empty_bus: What T = 0 means in the contest format. With "free" the row has no bus rule, and
            with "zero" it must stay empty.
        format: "contest", "icpc", or "auto" to tell the format from the input.

    Returns:
        A list of the chips, in the file's order.

    Raises:
        ChipError: The file cannot be read, is malformed, or is over 8 MiB.
        ValueError: `empty_bus` or `format` is none of its choices.
    """
    chips, _ = read_with(source, lambda data: parse_chips(data, empty_bus, format))
    return list(chips)


def chip_number(chips: Iterable[Chip], number: int) -> Chip:
    """Return the chip at position `number` in `chips`, counted from 1."""
    return next(islice(chips, number - 1, None))


def read_with(
    source: Source, parser: Callable[[bytes | str], Parsed], max_bytes: int = MAX_BYTES
) -> Parsed:
    """Return what `parser` makes of the content of `source`.

    A failure to read, or a ChipError from `parser`, is raised as a ChipError that names the source.
    `parser` must refuse content longer than `max_bytes`, because such content has been cut short.
    """
    try:
        return parser(_content(source, max_bytes))
    except ChipError as error:
        name = source if isinstance(source, (str, os.PathLike)) else getattr(source, "name", None)
        raise ChipError(error.cause, error.line, None if name is None else str(name)) from None


def _content(source: Source, max_bytes: int) -> bytes | str:
    """Return the content of `source`, cut one byte past the limit so that excess still shows."""
    try:
        if not isinstance(source, (str, os.PathLike)):
            return read_stream(source, max_bytes + 1)
        with open(source, "rb") as file:
            return file.read(max_bytes + 1)
    except (OSError, ValueError) as error:
        raise unreadable(error) from None


def standard_input() -> Source:
    """Return standard input as bytes, or as text in a shell such as IDLE, which has only that."""
    return getattr(sys.stdin, "buffer", sys.stdin)
