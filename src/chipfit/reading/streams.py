"""Read an open file to its end, whatever kind of file it is."""

from __future__ import annotations

from typing import IO, Any

from chipfit.model.errors import ChipError


def read_stream(stream: IO[Any], limit: int) -> bytes | str:
    """Return the content of `stream`, or its first `limit` bytes or characters.

    An unbuffered or non-blocking pipe returns only what has arrived so far, so this reads until
    the stream reports its end. It raises whatever the stream raises.
    """
    chunks = []
    # A blocking read of a terminal lasts until Ctrl-D. A second read would wait for another.
    one_read_suffices = hasattr(stream, "isatty") and stream.isatty()
    while True:
        chunk = stream.read(limit)
        if chunk is None:  # a non-blocking stream has nothing yet, so wait for more
            from select import select

            select([stream], [], [])
            one_read_suffices = False
            continue
        chunks.append(chunk)
        limit -= len(chunk)
        if not chunk or limit <= 0 or one_read_suffices:
            return "".join(chunks) if isinstance(chunk, str) else b"".join(chunks)


def unreadable(error: Exception) -> ChipError:
    """Return the error to report when opening or reading an input has raised `error`."""
    return ChipError(f"cannot be read: {getattr(error, 'strerror', None) or error}")
