"""Reading the files and chips that a command is given. The path `-` means standard input."""

from __future__ import annotations

import sys
from argparse import Namespace

from chipfit.cli.messages import tell
from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError
from chipfit.reading.files import Source, chip_number, read_with, standard_input
from chipfit.reading.formats import Chips, parse_chips


def name_of(path: str) -> str:
    """Return the name by which messages refer to `path`."""
    return "<stdin>" if path == "-" else path


def source_of(path: str) -> Source:
    """Return what to read for `path`. If that is a terminal, tell the user how to end the input."""
    if path != "-":
        return path
    if sys.stdin is None:
        raise ChipError("cannot be read: it is closed", source=name_of(path))
    if sys.stdin.isatty():
        tell("reading from the terminal; end the input with Ctrl-D (Ctrl-Z on Windows)")
    return standard_input()


def refuse_two_standard_inputs(args: Namespace) -> None:
    """Raise ChipError if both the chip and the layout are to come from standard input."""
    if args.chip == args.layout == "-":
        raise ChipError("only one of the two files can come from standard input")


def load_chips(path: str, args: Namespace) -> tuple[Chips, bool]:
    """Return a file's chips, and whether it is in the ICPC format, which may hold several.

    T is the length of a row's list of columns. T = 0 can mean that the row has no bus rule, or that
    it must stay empty. If it occurs and `--empty-bus` was not given, say which meaning was used.
    """
    chips, is_icpc = read_with(
        source_of(path), lambda data: parse_chips(data, args.empty_bus or "free", args.format)
    )
    if args.empty_bus is None and not is_icpc and any(None in chip.buses for chip in chips):
        tell(
            f"{name_of(path)}: T = 0 was read as no bus rule (--empty-bus free);"
            " use --empty-bus zero if such rows must stay empty"
        )
    return chips, is_icpc


def load_chip(args: Namespace) -> Chip:
    """Read the file `args.chip`, and return the one chip that the command is to work on."""
    return chosen_chip(load_chips(args.chip, args)[0], args)


def chosen_chip(chips: Chips, args: Namespace) -> Chip:
    """Return the chip that `--case` names, or else the only one. Raise ChipError if neither."""
    if args.case is None and len(chips) == 1:
        return chip_number(chips, 1)
    if args.case in range(1, len(chips) + 1):
        return chip_number(chips, args.case)
    cause = f"choose a chip with --case, from 1 to {len(chips)}" if chips else "holds no chip"
    raise ChipError(cause, source=name_of(args.chip))
