"""`chipfit prove`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from functools import cache

from chipfit.cli.inputs import load_chip
from chipfit.cli.messages import ProgressLine, show_searches, tell
from chipfit.cli.options import ONE_CHIP, add_shared
from chipfit.cli.signals import STOPS
from chipfit.cli.solve import new_run
from chipfit.cli.statuses import INTERRUPTED, OK, STOPPED
from chipfit.cli.target import Target
from chipfit.library.interrupted import Interrupted
from chipfit.library.prove import ProvingRun


def add_arguments(parser: ArgumentParser) -> None:
    add_shared(parser, "chip", "-o --output", *ONE_CHIP, "--engine", "-v --verbose")


def run(args: Namespace) -> int:
    target = Target(args.output, can_redirect=True, chip=[args.chip])
    chip = load_chip(args)
    try:
        with ProgressLine(is_hidden=args.verbose) as progress:
            proving = ProvingRun(new_run(chip, args, progress), args.case)
            result, proof = proving.run()
        status = STOPPED if result.status == "stopped" or proving.recorder.is_full else OK
    except Interrupted as interrupted:
        result, proof, status = interrupted.result, str(interrupted.proof), INTERRUPTED
    if args.verbose:
        show_searches(result)
    target.save_and_answer(lambda: proof, str(result))
    if status == INTERRUPTED or STOPS.number:
        return INTERRUPTED
    saved = "the proof was written" if target.is_stdout else f"the proof was saved to {target.name}"
    checking = cache(lambda: tell(f"{saved}; checking that it is within the verifier's limits"))
    try:
        STOPS.finishing = False
        if doubt := proving.check_limits(proof, checking):
            tell(doubt)
    except KeyboardInterrupt:
        tell(f"interrupted; {saved}, but not checked against the verifier's limits")
        return INTERRUPTED
    return STOPPED if doubt else status
