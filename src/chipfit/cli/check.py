"""`chipfit check`, on one answer or layout, or on a whole output."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

from chipfit.cli.inputs import (
    chosen_chip,
    load_chips,
    name_of,
    refuse_two_standard_inputs,
    source_of,
)
from chipfit.cli.messages import ProgressLine
from chipfit.cli.next_steps import chip_arguments
from chipfit.cli.statuses import INTERRUPTED, OK, REJECTED, STOPPED
from chipfit.library.check import Checking
from chipfit.library.interrupted import Interrupted
from chipfit.library.verdict import describe
from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError, quoted
from chipfit.reading.files import read_with
from chipfit.reading.labels import Report
from chipfit.reading.layouts import Claim
from chipfit.reading.outputs import Output, parse_output
from chipfit.reading.words import filled_lines

if TYPE_CHECKING:
    from chipfit.reading.formats import Chips


def run_check(args: Namespace) -> int:
    refuse_two_standard_inputs(args)
    chips, numbered = load_chips(args.chip, args)
    chip = None if args.case is None and len(chips) > 1 else chosen_chip(chips, args)
    name = name_of(args.chip)
    output = read_with(source_of(args.layout), lambda data: parse_output(data, name, len(chips)))
    try:
        if chip is None:
            return _judge_every_case(chips, output, args)
        report, claim = output.report(args.case or 1), output.claim(args.case or 1, chip.size)
        if not (claim.layout or claim.objection):
            claim = claim._replace(objection=_objection_to_label(report, numbered, args))
        return _judge(chip, claim, None, args)
    except ChipError as error:
        raise ChipError(error.cause, error.line, name_of(args.layout)) from None


def _objection_to_label(report: Report, numbered: bool, args: Namespace) -> str:
    if report.case and not numbered:
        return f"a judge would reject the extra text 'Case {report.case}:'"
    if numbered and not (report.case or args.case):
        return "a judge would reject it without 'Case 1: '"
    return ""


def _judge_every_case(chips: Chips, output: Output, args: Namespace) -> int:
    """Those that are there are judged before a missing one is refused."""
    found = output.reports
    if report := found.get(None):
        line, text = next(filled_lines(report.text), (1, ""))
        expected = f"answers from 'Case 1: ' to 'Case {len(chips)}: ', or one and --case"
        cause = f"expected {expected}, found {quoted(text) if text else 'nothing'}"
        raise ChipError(cause, report.offset + line)
    statuses = set()
    for case, chip in zip(range(1, 1 + max(filter(None, found))), chips, strict=False):
        if case in found:
            statuses.add(_judge(chip, output.claim(case, chip.size), case, args))
        if INTERRUPTED in statuses:
            return INTERRUPTED
    if missing := next((case for case in range(1, len(chips) + 1) if case not in found), None):
        raise ChipError(f"expected an answer for {output.name}, case {missing}, found none")
    return min(statuses - {OK}, default=OK)


def _judge(chip: Chip, claim: Claim, case: int | None, args: Namespace) -> int:
    """`case` is given if it is one of several that are judged."""
    label, checking = f"Case {case}: " if case else "", Checking(chip, claim)
    arguments = chip_arguments(args.chip, case or args.case, args.empty_bus)
    try:
        with ProgressLine() as progress:
            verdict = checking.run(
                args.time_limit, progress.show_result if progress.wanted else None
            )
    except Interrupted as interrupted:
        verdict = checking.verdict(interrupted.result)
        unrefuted = f"nothing is refuted; the search for the optimum was {interrupted.result}"
        print(label + (unrefuted if verdict.legal else describe(verdict, arguments)))
        return INTERRUPTED
    text = describe(verdict, arguments)
    if verdict.claims_impossible and not verdict.legal:
        text += f"; to see why: chipfit draw {arguments}"
    print(label + text, flush=True)
    if verdict.best is None or not verdict.legal:
        return REJECTED
    return STOPPED if verdict.best.status == "stopped" else OK
