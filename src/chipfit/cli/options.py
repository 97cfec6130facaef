"""The arguments that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError
from typing import Any

from chipfit.reading.formats import FORMATS, READINGS
from chipfit.solver.accelerator_choice import ENGINES


def seconds(word: str) -> float:
    """Parse an argument that is 0 or more seconds. Infinity is allowed, and NaN is not."""
    try:
        if float(word) >= 0:
            return float(word)
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected 0 or more seconds, found {word!r}")


# Each key is an argument's names, separated by spaces. Its value goes to `add_argument`.
SHARED: dict[str, dict[str, Any]] = {
    "files": {"nargs": "*", "metavar": "FILE", "help": "chip files (default: standard input)"},
    "chip": {
        "nargs": "?",
        "default": "-",
        "metavar": "CHIP",
        "help": "a file (default: standard input)",
    },
    "-o --output": {
        "default": "-",
        "metavar": "FILE",
        "help": "the file to write (default: standard output)",
    },
    "--empty-bus": {
        "choices": READINGS,
        "help": "a row with T = 0 has no bus rule (free, the default) or must stay empty (zero)",
    },
    "--format": {
        "choices": FORMATS,
        "default": "auto",
        "help": "the input format (default: recognised from the input)",
    },
    "--case": {"type": int, "metavar": "K", "help": "which chip of an ICPC file"},
    "--engine": {"choices": ENGINES, "default": "auto", "help": "the LP engine (default: auto)"},
    "-v --verbose": {
        "action": "store_true",
        "help": "show each bound and layout, and what each search did, on standard error",
    },
    "--time-limit": {
        "type": seconds,
        "metavar": "SECONDS",
        "help": "stop after this long on a chip, with a result that is not proven",
    },
}
# Every command that solves a single chip takes these options.
ONE_CHIP_OPTIONS = "--empty-bus", "--format", "--case", "--time-limit"


def add_shared(parser: ArgumentParser, *names: str) -> None:
    """Add shared arguments to `parser`. Each of `names` is a key of `SHARED`."""
    for name in names:
        parser.add_argument(*name.split(), **SHARED[name])
