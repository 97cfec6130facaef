"""`chipfit check`, on one answer or layout, or on a whole output."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from chipfit.checking.claims import Claim, claim_in
from chipfit.checking.outputs import claim_for_case, claims_in, part_for_file
from chipfit.cli.inputs import (
    chosen_chip,
    load_chips,
    name_of,
    refuse_two_standard_inputs,
    source_of,
)
from chipfit.cli.messages import ProgressLine
from chipfit.cli.options import ONE_CHIP, add_shared
from chipfit.cli.statuses import INTERRUPTED, OK, REJECTED, STOPPED
from chipfit.library.check import Checking
from chipfit.library.interrupted import Interrupted
from chipfit.library.verdict import describe
from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError
from chipfit.model.next_steps import chip_arguments
from chipfit.reading.files import read_with
from chipfit.reading.formats import Chips


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("chip", metavar="CHIP", help="a chip file, or - for standard input")
    add("layout", metavar="OUTPUT", help="an answer, a grid, or the output of --layout; - as above")
    add("--legal-only", action="store_true", help="ask only whether a layout is legal")
    add_shared(parser, *ONE_CHIP)


def run(args: Namespace) -> int:
    refuse_two_standard_inputs(args)
    chips, numbered = load_chips(args.chip, args)
    chip = None if args.case is None and len(chips) > 1 else chosen_chip(chips, args)

    def judge(data: bytes | str) -> int:
        text = part_for_file(data, name_of(args.chip))
        if chip is None:
            return _judge_every_case(chips, text, args)
        if not numbered:
            return _judge(chip, claim_in(text, chip.size), None, args)
        claim = claim_for_case(text, chip.size, args.case or 1)
        if args.case or claim.layout:
            return _judge(chip, claim, None, args)
        return _judge(chip, next(claims_in(text, chips))[1], None, args)  # a judge wants its label

    return read_with(source_of(args.layout), judge)


def _judge_every_case(chips: Chips, text: str, args: Namespace) -> int:
    statuses = set()
    for case, (chip, claim) in enumerate(claims_in(text, chips), 1):
        try:
            statuses.add(_judge(chip, claim, case, args))
        except ChipError as error:
            raise ChipError(f"case {case}: {error.cause}") from None
        if INTERRUPTED in statuses:
            return INTERRUPTED
    return min(statuses - {OK}, default=OK)


def _judge(chip: Chip, claim: Claim, case: int | None, args: Namespace) -> int:
    """`case` is given if it is one of several that are judged."""
    label, checking = f"Case {case}: " if case else "", Checking(chip, claim, args.legal_only)
    try:
        with ProgressLine() as progress:
            report = progress.show_result if progress.wanted else None
            verdict = checking.run(args.time_limit, report)
        is_right = verdict.legal if args.legal_only else verdict.correct
        status = {True: OK, False: REJECTED, None: STOPPED}[is_right]
    except Interrupted as interrupted:
        verdict, status = checking.verdict(interrupted.result), INTERRUPTED
    arguments = chip_arguments(args.chip, case or args.case, args.empty_bus)
    print(label + describe(verdict, arguments), flush=True)
    return status
