"""`chipfit check`, on one answer or layout, or on a whole output."""

from __future__ import annotations

import os
import re
import shlex
from argparse import Namespace
from collections.abc import Iterable
from itertools import islice
from subprocess import list2cmdline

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
from chipfit.library.check import describe_number
from chipfit.model.chip import Layout
from chipfit.model.errors import ChipError
from chipfit.reading.decoding import PLAIN
from chipfit.reading.files import read_with
from chipfit.reading.layouts import Report, parse_layout, split_reports

ESCAPE = re.compile(r"\\(?:x[89a-f][0-9a-f]|u[0-9a-f]{4}|U00(?:0[0-9a-f]|10)[0-9a-f]{4})")
MOST_FILES = 10_000  # that one output may name: each is looked up on the disk


def run_check(args: Namespace) -> int:
    refuse_two_standard_inputs(args)
    chips, _ = load_chips(args.chip, args)
    data, first = read_with(
        source_of(args.layout), lambda data: (data, list(islice(split_reports(data), 2)))
    )
    every_case = args.case is None and len(chips) > 1
    if len(first) < (1 if every_case else 2):
        return _judge(chosen_chip(chips, args), data, 0, None, args)
    cases = range(1, len(chips) + 1) if every_case else [args.case or 1]
    chosen = chips if every_case else [chosen_chip(chips, args)]
    found = _by_case(data, args)
    for case in cases:
        if case not in found:
            cause = f"expected an answer for {name_of(args.chip)}, case {case}, found none"
            raise ChipError(cause, source=name_of(args.layout))
    statuses = set()
    for case, chip in zip(cases, chosen, strict=True):
        report = found[case]
        statuses.add(_judge(chip, report.text, report.offset, case if every_case else None, args))
        if INTERRUPTED in statuses:
            return INTERRUPTED
    return min(statuses - {OK}, default=OK)


def refuse_two_standard_inputs(args: Namespace) -> None:
    if args.chip == args.layout == "-":
        raise ChipError("only one of CHIP and LAYOUT can come from standard input")


def own_layout(data: bytes | str, chip: chipfit.Chip, args: Namespace) -> Layout:
    """The chosen chip's layout, in an output that may hold others too."""
    offset = 0
    if len(list(islice(split_reports(data), 2))) > 1:
        if not (report := _by_case(data, args).get(args.case or 1)):
            raise ChipError(f"expected a layout for {name_of(args.chip)}, found none")
        data, offset = report.text, report.offset
    try:
        layout, _ = parse_layout(data, chip.size)
    except ChipError as error:
        raise ChipError(error.cause, error.line and error.line + offset) from None
    if layout is None:
        raise ChipError("expected a layout to draw, found only an answer", offset + 1)
    return layout


def _by_case(data: bytes | str, args: Namespace) -> dict[int, Report]:
    """The reports on the chip's own file."""
    found: dict[int, Report] = {}
    own = _labels_of(name_of(args.chip), _files_named(split_reports(data), args))
    for report in split_reports(data):
        if report.file is None or report.file in own:
            earlier = found.setdefault(report.case or 1, report)
            if earlier.text != report.text:
                cause = "expected one answer for each chip, found a second that differs"
                raise ChipError(cause, report.offset + 1, name_of(args.layout))
    return found


def _files_named(reports: Iterable[Report], args: Namespace) -> set[str]:
    files = set()
    for report in reports:
        if report.file:
            files.add(report.file)
        if len(files) > MOST_FILES:
            cause = f"expected answers for at most {MOST_FILES:,} files, found more"
            raise ChipError(cause, report.offset + 1, name_of(args.layout))
    return files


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
    chip: chipfit.Chip, layout: bytes | str, offset: int, case: int | None, args: Namespace
) -> int:
    """`case` is given if it is one of several that are judged."""
    label = f"Case {case}: " if case else ""
    try:
        with Progress() as progress:
            show = progress.show_result if progress.wanted else None
            verdict = chipfit.check(chip, layout, time_limit=args.time_limit, progress=show)
    except ChipError as error:
        line = error.line and error.line + offset
        raise ChipError(error.cause, line, name_of(args.layout)) from None
    except chipfit.Interrupted as interrupted:
        print(f"{label}nothing is refuted; the search for the optimum was {interrupted.result}")
        return INTERRUPTED
    arguments = _arguments_for(case or args.case, args)
    if verdict.claims_number:
        text = describe_number(verdict, arguments)
    elif verdict.claims_impossible and not verdict.legal:
        text = f"{verdict}; to see why: chipfit draw {arguments}"
    else:
        text = str(verdict)
    print(label + text, flush=True)
    if verdict.best is None or not verdict.legal:
        return REJECTED
    return STOPPED if verdict.best.status == "stopped" else OK


def _arguments_for(case: int | None, args: Namespace) -> str:
    """Those that give another command the same chip."""
    path = f"./{args.chip}" if args.chip.startswith("-") else args.chip
    quoted = list2cmdline([path]) if os.name == "nt" else shlex.quote(path)
    words = ["CHIP" if args.chip == "-" else quoted]
    words += [f"--case {case}"] if case else []
    words += ["--empty-bus zero"] if args.empty_bus == "zero" else []
    return " ".join(words)
