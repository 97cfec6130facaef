"""The files and chips that a command is given."""

from __future__ import annotations

import sys
from argparse import Namespace

from chipfit.cli.messages import tell
from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError
from chipfit.reading.files import Source, chip_number, read_with, standard_input
from chipfit.reading.formats import Chips, parse_chips


def name_of(path: str) -> str:
    return "<stdin>" if path == "-" else path


def source_of(path: str) -> Source:
    if path != "-":
        return path
    if sys.stdin is None:
        raise ChipError("cannot be read: it is closed", source=name_of(path))
    if sys.stdin.isatty():
        tell("reading from the terminal; end the input with Ctrl-D (Ctrl-Z on Windows)")
    return standard_input()


def refuse_two_standard_inputs(args: Namespace) -> None:
    if args.chip == args.layout == "-":
        raise ChipError("only one of CHIP and LAYOUT can come from standard input")


def load_chips(path: str, args: Namespace) -> tuple[Chips, bool]:
    """A file's chips, and whether they are numbered as ICPC cases."""
    chips, numbered = read_with(
        source_of(path), lambda data: parse_chips(data, args.empty_bus or "free", args.format)
    )
    if args.empty_bus is None and not numbered and any(None in chip.buses for chip in chips):
        tell(
            f"{name_of(path)}: T = 0 was read as no bus rule (--empty-bus free);"
            " use --empty-bus zero if such rows must stay empty"
        )
    return chips, numbered


def load_chip(args: Namespace) -> Chip:
    return chosen_chip(load_chips(args.chip, args)[0], args)


def chosen_chip(chips: Chips, args: Namespace) -> Chip:
    if args.case is None and len(chips) == 1:
        return chip_number(chips, 1)
    if args.case in range(1, len(chips) + 1):
        return chip_number(chips, args.case)
    cause = f"choose a chip with --case, from 1 to {len(chips)}" if chips else "holds no chip"
    raise ChipError(cause, source=name_of(args.chip))
