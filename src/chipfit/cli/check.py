"""The command `chipfit check`, which judges a program's output or, with `--layout`, a layout.

A file in the ICPC format holds several chips, called cases, and each answer to it is labelled
`Case k:`. A *claim* is what the output states for one chip: an answer, a layout or both.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from chipfit.checking.answers import Answers, naming_case
from chipfit.checking.claims import Claim
from chipfit.checking.judge import MAX_OUTPUT_BYTES
from chipfit.checking.layouts import Layouts
from chipfit.checking.outputs import Output
from chipfit.cli.inputs import chosen_chip, load_chips, refuse_two_standard_inputs, source_of
from chipfit.cli.messages import ProgressLine
from chipfit.cli.options import ONE_CHIP_OPTIONS, add_shared
from chipfit.cli.statuses import INTERRUPTED, OK, REJECTED, STOPPED, combined_status
from chipfit.library.check import ClaimCheck
from chipfit.library.interrupted import Interrupted
from chipfit.library.verdict import describe
from chipfit.model.chip import Chip
from chipfit.reading.decoding import MAX_BYTES
from chipfit.reading.files import read_with
from chipfit.reading.formats import Chips
from chipfit.reporting.shell import chip_arguments


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("chip", metavar="CHIP", help="a chip file, or - for standard input")
    # `args.layout` is the path of the file to judge. The flag `--layout` is `args.as_layout`.
    add("layout", metavar="OUTPUT", help="a program's output for that file, or - as above")
    text = "judge a layout instead: a grid, or what solve --layout prints"
    add("--layout", action="store_true", dest="as_layout", help=text)
    text = "ask only whether a layout is legal; implies --layout"
    add("--legal-only", action="store_true", help=text)
    add_shared(parser, *ONE_CHIP_OPTIONS)


def run(args: Namespace) -> int:
    """Print the verdict on one chip, or on every case of an ICPC file. Return the exit status."""
    refuse_two_standard_inputs(args)
    chips, is_icpc = load_chips(args.chip, args)
    judges_every_case = args.case is None and len(chips) > 1
    # From here on, a `chip` of None stands for all the chips in the file.
    chip = None if judges_every_case else chosen_chip(chips, args)
    as_layout = args.as_layout or args.legal_only

    def judge(data: bytes | str) -> int:
        answers = Layouts(data) if as_layout else Output(data)
        if chip is None:
            return _judge_every_case(chips, answers, args)
        if not is_icpc:
            claim = answers.claim(chip.size)
        elif args.case or as_layout:
            claim = answers.claim_for_case(chip.size, args.case or 1)
        else:  # a judge requires "Case 1:" even if the file has only one case
            _, claim = next(answers.claims(chips))
        return _judge(chip, claim, case=None, args=args)

    # `read_with` passes the file's content to `judge`, and puts the file's name in any ChipError.
    max_bytes = MAX_BYTES if as_layout else MAX_OUTPUT_BYTES
    return read_with(source_of(args.layout), parser=judge, max_bytes=max_bytes)


def _judge_every_case(chips: Chips, answers: Answers, args: Namespace) -> int:
    """Print a verdict for each case of an ICPC file, and return the exit status for them all."""
    statuses = set()
    for case, (chip, claim) in enumerate(answers.claims(chips), 1):
        with naming_case(case):
            statuses.add(_judge(chip, claim, case, args))
        if INTERRUPTED in statuses:
            return INTERRUPTED
    return combined_status(statuses)


def _judge(chip: Chip, claim: Claim, case: int | None, args: Namespace) -> int:
    """Print the verdict on one claim, and return its exit status.

    `case` is the chip's number if several chips are being judged, and otherwise None.
    """
    label = f"Case {case}: " if case else ""
    claim_check = ClaimCheck(chip, claim, args.legal_only)
    try:
        with ProgressLine() as progress:
            report = progress.show_result if progress.is_visible else None
            verdict = claim_check.run(args.time_limit, report)
        # A verdict is true if the claim is proven right. `correct` is None if time ran out first.
        if verdict:
            status = OK
        elif verdict.correct is False:
            status = REJECTED
        else:
            status = STOPPED
    except Interrupted as interrupted:
        verdict = claim_check.verdict(interrupted.result)
        status = INTERRUPTED
    arguments = chip_arguments(args.chip, case or args.case, args.empty_bus)
    print(label + describe(verdict, arguments), flush=True)
    return status
