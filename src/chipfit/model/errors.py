"""The errors that bad input raises, and helpers that put a user's text into their messages."""

from __future__ import annotations

from collections.abc import Collection


class ChipError(ValueError):
    """An error in a chip, a layout or the file that holds one.

    `str(error)` joins the source, the line and the cause. The constructor stores its arguments as
    the attributes of the same names.

    Attributes:
        cause: What is wrong, usually as what was expected and what was found.
        line: The number of the line at fault, counted from 1, or None if there is no such line.
        source: The name of the file, or None if the input has no name.
    """

    def __init__(self, cause: str, line: int | None = None, source: str | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line
        self.source = source

    def __str__(self) -> str:
        line = f"line {self.line}" if self.line else None
        parts = [printable(self.source or ""), line, self.cause]
        return ": ".join(filter(None, parts))


class ProofError(ChipError):
    """The error for a proof that does not hold for its chip.

    Attributes:
        cause: Why the proof fails.
        line: The line of the first step that fails, counted from 1, or None.
        source: The name of the proof's file, or None if it has no name.
    """


def quoted(found: object) -> str:
    """Return the `repr` of `found`, cut short enough for a message."""
    text = repr(found)
    return text if len(text) <= 50 else text[:46] + " ..."


def printable(text: str) -> str:
    """Return `text` with its unprintable characters escaped, so it cannot control a terminal."""
    return "".join([char if char.isprintable() else ascii(char)[1:-1] for char in text])


def check_choice(name: str, choice: str, choices: Collection[str]) -> None:
    """Raise ValueError unless `choice`, the value of the option `name`, is one of `choices`."""
    if choice not in choices:
        raise ValueError(f"{name}: expected one of {', '.join(choices)}, found {choice!r}")
