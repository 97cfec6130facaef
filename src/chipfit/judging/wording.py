"""The words in which the reports of `score` and `stress` describe a run."""

from __future__ import annotations

import os
import shlex
import signal
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby
from math import ceil
from subprocess import list2cmdline

from chipfit.checking.judge import MAX_OUTPUT_BYTES
from chipfit.judging.problem import MEGABYTE, MEGABYTES
from chipfit.judging.program import (
    TOO_MUCH_MEMORY,
    TOO_MUCH_OUTPUT,
    TOO_SLOW,
    Outcome,
    waiting_limit,
)
from chipfit.judging.starting import has_crlf_shebang, naming_hint
from chipfit.judging.verdicts import CRASH
from chipfit.model.errors import printable

SHOWN_LINES = 8  # from each end of a stream
SHOWN_WIDTH = 200
MAX_DECIMAL_STATUS = 0xFFFF  # Windows' own statuses, such as 0xC0000005, are known by their hex


def time_text(seconds: float) -> str:
    """Return a time to the millisecond, with its unit."""
    return f"{seconds:.3f} s"


def memory_text(memory: int) -> str:
    """Return bytes as megabytes, rounded up so that a run over the limit never seems within it."""
    return f"{ceil(memory / MEGABYTE)} MB"


def verdict_text(verdict: str, outcome: Outcome, seconds: float) -> str:
    """Return a `verdict` as a sentence's start, with the signal, status or limit behind it.

    `outcome` is the run's, and `seconds` is the processor time that it was allowed.

    An example is `Crash (SIGSEGV)`.
    """
    detail = ""
    if verdict == CRASH:
        detail = _crash_cause(outcome.status or 0)
    elif verdict == TOO_SLOW and outcome.usage.waiting > waiting_limit(seconds):
        detail = f"asleep or blocked for over {waiting_limit(seconds):g} s"
    elif verdict == TOO_SLOW:
        detail = f"over {seconds:g} s of processor time"
    elif verdict == TOO_MUCH_MEMORY:
        detail = f"over {MEGABYTES} MB"
    elif verdict == TOO_MUCH_OUTPUT:
        detail = f"over {MAX_OUTPUT_BYTES // MEGABYTE} MiB"
    return f"{verdict.capitalize()} ({detail})" if detail else verdict.capitalize()


def comparison_lines(right: str, outcome: Outcome) -> Iterator[str]:
    """Yield the `right` output, and then what the program wrote in the run with this `outcome`."""
    yield from _stream_lines("The right answer", right)
    yield from _stream_lines("Your program printed", outcome.output)
    if outcome.errors.strip():
        yield from _stream_lines("Its standard error", outcome.errors)


def setup_hints(name: str, outcome: Outcome, has_printed: bool) -> Iterator[str]:
    """Yield likely causes of a failure that lie outside the program's algorithm.

    Args:
        name: The first word of the program's command.
        outcome: The run that failed.
        has_printed: Whether the program has printed anything in any run.
    """
    if hint := naming_hint(name):
        yield f"That program was found on the path; {printable(hint)}."
    elif not has_printed and has_crlf_shebang(name):
        yield "Its first line ends in CRLF, which its interpreter may refuse. Save it with LF."
    elif not (has_printed or outcome.errors.strip() or outcome.excess):
        yield "It never printed anything. If it still has freopen, or opens files, take that out."
    if "\0" in outcome.output:
        yield "Its output holds zero bytes, as UTF-16 does. A judge expects ASCII."


def command_line(words: list[str]) -> str:
    """Return a command that a shell splits into these `words`, with control characters escaped."""
    if os.name == "nt":
        return printable(list2cmdline(words))
    return " ".join(map(_shell_word, words))


def _shell_word(word: str) -> str:
    """Quote a word for a POSIX shell. `printf` spells the characters that cannot be shown."""
    parts = []
    for is_plain, characters in groupby(word, lambda char: char.isprintable() or char == "\n"):
        text = "".join(characters)
        if is_plain:
            parts.append(shlex.quote(text))
        else:
            escapes = "".join(f"\\{byte:03o}" for byte in os.fsencode(text))
            parts.append(f"\"$(printf '{escapes}')\"")
    return "".join(parts) or "''"


def _crash_cause(status: int) -> str:
    """Return the name of the signal that ended a program, or else its exit status."""
    with suppress(ValueError):
        return signal.Signals(-status).name
    return f"exit status 0x{status:X}" if status > MAX_DECIMAL_STATUS else f"exit status {status}"


def _stream_lines(title: str, text: str) -> Iterator[str]:
    """Yield a title and the first and last lines of a stream.

    Both ends are shown because the cause of a crash may come first or, in Python, last.
    """
    lines = text.strip("\r\n").splitlines()
    if len(lines) > 2 * SHOWN_LINES:
        lines[SHOWN_LINES:-SHOWN_LINES] = ["..."]
    if len(lines) < 2:
        yield f"{title}: {_shortened(lines[0]) if lines else 'nothing'}"
    else:
        yield f"{title}:"
        yield from (f"  {_shortened(line)}" for line in lines)


def _shortened(line: str) -> str:
    """Return the start of a program's line, made safe for a terminal."""
    start = printable(line[:SHOWN_WIDTH].expandtabs())
    return f"{start} ..." if len(line) > SHOWN_WIDTH else start
