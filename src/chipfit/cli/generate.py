"""The command `chipfit generate`, which writes a random chip."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from chipfit.cli.destination import Destination
from chipfit.cli.messages import tell
from chipfit.cli.options import add_shared
from chipfit.cli.statuses import OK
from chipfit.generating.families import FAMILIES, generate, new_seed
from chipfit.model.chip import MAX_SIZE


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("--size", type=_size, required=True, metavar="N", help=f"1 to {MAX_SIZE}")
    add("--seed", type=int, metavar="S", help="any whole number (default: random, and reported)")
    text = f"{', '.join(FAMILIES)} (default: mixed)"
    add("--family", choices=FAMILIES, default="mixed", metavar="NAME", help=text)
    add_shared(parser, "-o --output")


def run(args: Namespace) -> int:
    """Write the chip, report the seed if the user gave none, and return the exit status."""
    if args.seed is None:
        args.seed = new_seed()
        tell(f"generated with --seed {args.seed}")
    # The shell's `>` would save the same text, so an error about the file may suggest it.
    Destination(args.output, can_redirect=True).save(generate(args.size, args.seed, args.family))
    return OK


def _size(word: str) -> int:
    """Parse the argument of `--size`.

    The word's length is checked first, because `int` raises ValueError for thousands of digits.
    """
    if not (word.isdecimal() and len(word) < 10 and 1 <= int(word) <= MAX_SIZE):
        raise ArgumentTypeError(f"expected a whole number from 1 to {MAX_SIZE}, found {word!r}")
    return int(word)
