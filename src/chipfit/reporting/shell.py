"""Write the arguments of a command that a report suggests, quoted for the shell."""

from __future__ import annotations

import os
import shlex


def chip_arguments(path: str | None, case: int | None, empty_bus: str | None) -> str:
    """Return the arguments that make another command read the same chip.

    `path` is None if the chip will be piped in. `case` is the chip's number in an ICPC file.
    """
    words = [] if path is None else [_quoted(path)]
    if case:
        words.append(f"--case {case}")
    if empty_bus == "zero":
        words.append("--empty-bus zero")
    return " ".join(words)


def _quoted(path: str) -> str:
    """Return `path` as one shell word, or the placeholder CHIP if it cannot be typed again."""
    if path == "-" or not path.isprintable():
        return "CHIP"
    path = f"./{path}" if path.startswith("-") else path
    if os.name != "nt":
        return shlex.quote(path)
    from subprocess import list2cmdline

    return list2cmdline([path])
