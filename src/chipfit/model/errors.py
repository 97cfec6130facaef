"""The errors that bad input, bad options and failed output raise."""

from __future__ import annotations

from collections.abc import Collection


class ChipError(ValueError):
    """A chip or layout that cannot be used: the `cause`, and its `source` and `line` if known."""

    def __init__(self, cause: str, line: int | None = None, source: str | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line
        self.source = source

    def __str__(self) -> str:
        line = f"line {self.line}" if self.line else None
        return ": ".join(filter(None, (printable(self.source or ""), line, self.cause)))


class ProofError(ChipError):
    """A proof that does not hold for its chip. `line` is that of the first failing step."""


def quoted(found: object) -> str:
    """What was found, short and free of control characters, for a message."""
    text = repr(found)
    return text if len(text) <= 50 else text[:46] + " ..."


def printable(text: str) -> str:
    """Users' text stays text: escaped, it cannot steer a terminal."""
    return "".join([char if char.isprintable() else ascii(char)[1:-1] for char in text])


def check_choice(name: str, choice: str, choices: Collection[str]) -> None:
    if choice not in choices:
        raise ValueError(f"{name}: expected one of {', '.join(choices)}, found {choice!r}")
