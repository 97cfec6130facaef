"""The option and the setup shared by `score` and `stress`, which both run the user's program."""

from __future__ import annotations

import signal
import sys
from argparse import ArgumentParser, Namespace

from chipfit.cli.options import seconds
from chipfit.cli.signals import stop_handler
from chipfit.judging.problem import MEGABYTES, SECONDS
from chipfit.judging.program import Program


def add_run_limit(parser: ArgumentParser) -> None:
    """Add `--run-limit` to a command's `parser`."""
    parser.add_argument(
        "--run-limit",
        type=seconds,
        default=SECONDS,
        metavar="SECONDS",
        help=f"of processor time for each chip (default: {SECONDS}); memory may be {MEGABYTES} MB",
    )


def program_of(args: Namespace) -> Program:
    """Return the program that follows `--` in `args`, and let SIGQUIT stop the command too.

    The program runs in its own session, where the terminal's signals do not reach it. So chipfit
    must catch each of them, and kill the program.
    """
    if sys.platform != "win32":
        stop_handler.catch(signal.SIGQUIT, signal.SIG_DFL)
    return Program(args.program, args.run_limit)
