"""What the bundle runs: chips on standard input, answers on standard output."""

from __future__ import annotations

import sys

from chipfit.checking.legality import checked_count
from chipfit.model.errors import ChipError
from chipfit.reading.decoding import MAX_BYTES
from chipfit.reading.formats import parse_chips
from chipfit.solver.descent import Descent
from chipfit.solver.rules import Rules
from chipfit.solver.watch import Watch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from chipfit.solver.lp.engine import Engine
    from chipfit.solver.lp.relaxation import Relaxation


def submit(empty_bus: str, format: str) -> int:
    try:
        chips, numbered = parse_chips(_input(), empty_bus, format)
    except ChipError as error:
        print(f"<stdin>: {error}", file=sys.stderr)
        return 2
    for case, chip in enumerate(chips, 1):
        layout = Descent(Rules(chip), Watch(), _simplex).run()
        answer = "impossible" if layout is None else checked_count(chip, layout)
        try:
            print(f"Case {case}: {answer}" if numbered else answer, flush=True)
        except OSError as error:
            sys.stdout = None  # or Python would try again on its way out
            print(f"cannot write the output: {error.strerror}", file=sys.stderr)
            return 2
    return 0


def _input() -> bytes | str:
    """A shell such as IDLE has only text."""
    if sys.stdin is None:
        raise ChipError("cannot be read: it is closed")
    if sys.stdin.isatty():
        print("Paste a chip, then Enter and Ctrl-D (Windows: Ctrl-Z, Enter).", file=sys.stderr)
    data: bytes | str = getattr(sys.stdin, "buffer", sys.stdin).read(MAX_BYTES + 1)
    return data


def _simplex(relaxation: Relaxation, tick: Callable[[], None]) -> Engine:
    from chipfit.solver.lp.simplex import Simplex

    return Simplex(relaxation, tick)
