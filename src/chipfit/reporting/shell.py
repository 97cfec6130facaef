"""Commands that a report suggests, in words that a shell takes as they are meant."""

from __future__ import annotations

import os
import shlex


def chip_arguments(path: str | None, case: int | None, empty_bus: str | None) -> str:
    """Those that give another command the same chip. With no `path`, it is piped in."""
    words = [] if path is None else [_quoted(path)]
    words += [f"--case {case}"] if case else []
    words += ["--empty-bus zero"] if empty_bus == "zero" else []
    return " ".join(words)


def _quoted(path: str) -> str:
    if path == "-" or not path.isprintable():
        return "CHIP"
    path = f"./{path}" if path.startswith("-") else path
    if os.name != "nt":
        return shlex.quote(path)
    from subprocess import list2cmdline

    return list2cmdline([path])
