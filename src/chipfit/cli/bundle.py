"""The command `chipfit bundle`, which writes the submission or the verifier as one file.

The submission is the solver, packed so that a contestant can hand it in to an online judge.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from chipfit.bundling.bundle import bundle
from chipfit.cli.destination import Destination
from chipfit.cli.options import add_shared
from chipfit.cli.statuses import OK
from chipfit.model.errors import ChipError
from chipfit.reading.formats import Reading


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("--verifier", action="store_true", help="write the verifier of proofs instead")
    add("--numpy", action="store_true", help="use NumPy on slow chips; not for UOJ or QOJ")
    add_shared(parser, "-o --output", "--empty-bus", "--format")


def run(args: Namespace) -> int:
    """Write the single file, and return the exit status."""
    if args.verifier and (args.empty_bus or args.format != "auto"):
        raise ChipError("the verifier takes --empty-bus and --format when it runs, not now")
    if args.verifier and args.numpy:
        raise ChipError("the verifier has no use for --numpy")
    reading: Reading = args.empty_bus or "free"
    source = bundle(empty_bus=reading, format=args.format, verifier=args.verifier, numpy=args.numpy)
    Destination(args.output, can_redirect=True).save(source)
    return OK
