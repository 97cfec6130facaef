"""Write the arguments of a command that a report suggests, quoted for the shell."""

from __future__ import annotations

import os
import shlex


def chip_arguments(path: str | None, case: int | None, empty_bus: str | None) -> str:
    """Return the arguments that make another command read the same chip.

    `path` is the chip's file. It is None if the suggested command gets the chip through a pipe, and
    so needs no file. It is `-` if this command read standard input, which cannot be read again; the
    user then sees the placeholder CHIP.

    `case` is the chip's number, from 1, in a file of many chips (the ICPC format). `empty_bus` is
    the value of `--empty-bus`, which says what an empty list of columns means; only "zero" differs
    from the default.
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
    if path.startswith("-"):  # it would be taken for an option
        path = f"./{path}"
    if os.name != "nt":
        return shlex.quote(path)
    from subprocess import list2cmdline

    return list2cmdline([path])
