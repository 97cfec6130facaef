"""`chipfit check`, on one layout or on all that `--layout` printed."""

from __future__ import annotations

import os
import re
from argparse import Namespace

import chipfit
from chipfit.cli.streams import (
    INTERRUPTED,
    OK,
    REJECTED,
    STOPPED,
    Progress,
    chosen_chip,
    load_chips,
    name_of,
    source_of,
)
from chipfit.model.errors import ChipError
from chipfit.reading.decoding import PLAIN
from chipfit.reading.files import read_with
from chipfit.reading.layouts import Report, split_reports

ESCAPE = re.compile(r"\\(?:x[89a-f][0-9a-f]|u[0-9a-f]{4}|U00(?:0[0-9a-f]|10)[0-9a-f]{4})")


def run_check(args: Namespace) -> int:
    if args.chip == args.layout == "-":
        raise ChipError("only one of CHIP and LAYOUT can come from standard input")
    chips, _ = load_chips(args.chip, args)
    data, reports = read_with(source_of(args.layout), lambda data: (data, split_reports(data)))
    if len(reports) < 2:
        return _judge(chosen_chip(chips, args), data, 0, "", args)
    every_case = args.case is None and len(chips) > 1
    chosen = dict(enumerate(chips, 1)) if every_case else {args.case or 1: chosen_chip(chips, args)}
    found = _by_case(reports, args)
    if missing := [case for case in chosen if case not in found]:
        cause = f"expected an answer for {name_of(args.chip)}, case {missing[0]}, found none"
        raise ChipError(cause, source=name_of(args.layout))
    statuses = set()
    for case, chip in chosen.items():
        label = f"Case {case}: " * every_case
        statuses.add(_judge(chip, found[case].text, found[case].offset, label, args))
        if INTERRUPTED in statuses:
            return INTERRUPTED
    return min(statuses - {OK}, default=OK)


def _by_case(reports: list[Report], args: Namespace) -> dict[int, Report]:
    """The reports on the chip's own file."""
    found: dict[int, Report] = {}
    labels = {report.file for report in reports if report.file}
    own = _labels_of(name_of(args.chip), labels)
    for report in reports:
        if report.file is None or report.file in own:
            earlier = found.setdefault(report.case or 1, report)
            if earlier.text != report.text:
                cause = "expected one answer for each chip, found a second that differs"
                raise ChipError(cause, report.offset + 1, name_of(args.layout))
    return found


def _labels_of(path: str, labels: set[str]) -> set[str]:
    """A label that is not the path's as it stands may have been escaped, and then made plain."""
    exact = {label for label in labels if _place(label) == _place(path)}
    return exact or {label for label in labels if _place(_plain(label)) == _place(_plain(path))}


def _place(path: str) -> str:
    try:
        return os.path.normcase(os.path.realpath(path))
    except ValueError:  # no name on this system
        return path


def _plain(name: str) -> str:
    unescaped = ESCAPE.sub(lambda escape: chr(int(escape[0][2:], 16)), name)
    return unescaped.translate(PLAIN).strip()


def _judge(
    chip: chipfit.Chip, layout: bytes | str, offset: int, label: str, args: Namespace
) -> int:
    try:
        with Progress() as progress:
            show = progress.show_result if progress.wanted else None
            verdict = chipfit.check(chip, layout, time_limit=args.time_limit, progress=show)
    except ChipError as error:
        line = error.line and error.line + offset
        raise ChipError(error.cause, line, name_of(args.layout)) from None
    except chipfit.Interrupted as interrupted:
        print(f"{label}no rule is broken; the search for the optimum was {interrupted.result}")
        return INTERRUPTED
    print(f"{label}{verdict}", flush=True)
    if verdict.best is None:
        return REJECTED
    return STOPPED if verdict.best.status == "stopped" else OK
