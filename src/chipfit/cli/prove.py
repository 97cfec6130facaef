"""The command `chipfit prove`, which solves a chip and writes a proof of the answer."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from functools import cache

from chipfit.cli.destination import Destination
from chipfit.cli.inputs import load_chip
from chipfit.cli.messages import ProgressLine, show_searches, tell
from chipfit.cli.options import ONE_CHIP_OPTIONS, add_shared
from chipfit.cli.signals import stop_handler
from chipfit.cli.solve import new_run
from chipfit.cli.statuses import INTERRUPTED, OK, STOPPED
from chipfit.library.interrupted import Interrupted
from chipfit.library.prove import ProvingRun


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_shared(parser, "chip", "-o --output", *ONE_CHIP_OPTIONS, "--engine", "-v --verbose")


def run(args: Namespace) -> int:
    """Save the proof, check that it is within the verifier's limits, and return the exit status.

    The proof is saved first, so that interrupting a long check does not lose it.
    """
    # This refuses a bad `-o` before the solve, such as one that names the chip's own file.
    destination = Destination(args.output, can_redirect=True, chip=[args.chip])
    chip = load_chip(args)
    try:
        with ProgressLine(is_hidden=args.verbose) as progress:
            proving = ProvingRun(new_run(chip, args, progress), args.case)
            result, proof = proving.run()
        # If the recorder is full, the proof outgrew its size limit and shows only bounds.
        status = STOPPED if result.status == "stopped" or proving.recorder.is_full else OK
    except Interrupted as interrupted:
        result = interrupted.result
        proof = str(interrupted.proof)
        status = INTERRUPTED
    if args.verbose:
        show_searches(result)
    destination.save_and_answer(make_text=lambda: proof, answer=str(result))
    if status == INTERRUPTED or stop_handler.first_signal:
        return INTERRUPTED
    saved_note = (
        "the proof was written"
        if destination.is_stdout
        else f"the proof was saved to {destination.name}"
    )

    @cache  # so that the note is written only once, however often this is called
    def announce_check() -> None:
        tell(f"{saved_note}; checking that it is within the verifier's limits")

    try:
        stop_handler.is_deferring = False  # the proof is safe, so Ctrl-C may act at once again
        warning = proving.check_limits(proof, announce_check)
        if warning:
            tell(warning)
    except KeyboardInterrupt:
        tell(f"interrupted; {saved_note}, but not checked against the verifier's limits")
        return INTERRUPTED
    return STOPPED if warning else status
