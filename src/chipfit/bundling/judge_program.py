"""The submission's main program, which reads chips from standard input and prints the answers."""

from __future__ import annotations

import sys
from collections.abc import Callable

from chipfit.checking.legality import checked_count
from chipfit.model.errors import ChipError
from chipfit.reading.decoding import MAX_BYTES
from chipfit.reading.formats import parse_chips
from chipfit.reading.streams import read_stream, unreadable
from chipfit.solver.accelerator import Accelerators
from chipfit.solver.descent import Descent
from chipfit.solver.monitor import Monitor
from chipfit.solver.rules import Rules

NewAccelerators = Callable[[], Accelerators]


def submit(empty_bus: str, format: str, arguments: list[str], accelerators: NewAccelerators) -> int:
    """Answer each chip on standard input, and return the exit status.

    The status is 0 for success, 2 for bad input or failed output, and 3 if memory runs out.
    `empty_bus` and `format` are the options of `bundle`. `arguments` are the command line's.
    `accelerators` is called for each chip, and returns the optional libraries that the solver may
    load.
    """
    if arguments:  # they are not read as files, since a judge may pass words that name no chip
        print("This program reads standard input: python main.py < chip.in", file=sys.stderr)
    try:
        chips, is_icpc = parse_chips(_input(), empty_bus, format)
    except ChipError as error:
        print(f"<stdin>: {error}", file=sys.stderr)
        return 2
    for case, chip in enumerate(chips, 1):
        try:
            layout = Descent(Rules(chip), Monitor(), accelerators()).run()
        except MemoryError:
            print("stopped: out of memory", file=sys.stderr)
            return 3
        answer = "impossible" if layout is None else checked_count(chip, layout)
        try:
            print(f"Case {case}: {answer}" if is_icpc else answer, flush=True)
        except OSError as error:
            sys.stdout = None  # otherwise Python would flush it, and fail again, at exit
            print(f"cannot write the output: {error.strerror}", file=sys.stderr)
            return 2
    return 0


def _input() -> bytes | str:
    """Return standard input as bytes, or as text in a shell such as IDLE, which has only that."""
    if sys.stdin is None:
        raise ChipError("cannot be read: it is closed")
    try:
        if sys.stdin.isatty():
            print("Paste a chip, then Enter and Ctrl-D (Windows: Ctrl-Z, Enter).", file=sys.stderr)
        return read_stream(getattr(sys.stdin, "buffer", sys.stdin), MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise unreadable(error) from None
