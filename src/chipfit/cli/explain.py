"""The command `chipfit explain`, which says why a chip has no better answer."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from chipfit.cli.inputs import load_chip
from chipfit.cli.messages import ProgressLine
from chipfit.cli.options import ONE_CHIP_OPTIONS, add_shared
from chipfit.cli.statuses import INTERRUPTED, OK, STOPPED
from chipfit.explaining.explanation import Explanation
from chipfit.library.explain import explain
from chipfit.library.interrupted import Interrupted


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_shared(parser, "chip", *ONE_CHIP_OPTIONS)


def run(args: Namespace) -> int:
    """Print the explanation, or as much as there is after a stop, and return the exit status.

    An explanation is `irreducible` once none of its rules can be left out.
    """
    chip = load_chip(args)

    def show(so_far: Explanation) -> None:
        if so_far.result.status == "stopped":
            progress.show_result(so_far.result)
        else:
            progress.show(f"{len(so_far.rules)} rules left")

    try:
        with ProgressLine() as progress:
            report = show if progress.is_visible else None
            explanation = explain(chip, time_limit=args.time_limit, progress=report)
    except Interrupted as interrupted:
        print(interrupted.explanation or interrupted.result)
        return INTERRUPTED
    print(explanation)
    return OK if explanation.irreducible else STOPPED
