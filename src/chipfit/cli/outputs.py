"""Which part of an output answers which chip of a file."""

from __future__ import annotations

import os
import re
from argparse import Namespace

from chipfit.cli.streams import name_of
from chipfit.model.chip import Chip, Layout
from chipfit.model.errors import ChipError, quoted
from chipfit.reading.decoding import PLAIN, parse_decoded
from chipfit.reading.labels import (
    LIKE_A_PATH,
    Report,
    labels,
    line_at,
    refuse_a_crash,
    refuse_misspelt_cases,
    reports,
)
from chipfit.reading.layouts import Claim, parse_claim

ESCAPE = re.compile(r"\\(?:x[89a-f][0-9a-f]|u[0-9a-f]{4}|U00(?:0[0-9a-f]|10)[0-9a-f]{4})")
MOST_FILES = 10_000  # that one output may name: each is looked up on the disk


def refuse_two_standard_inputs(args: Namespace) -> None:
    if args.chip == args.layout == "-":
        raise ChipError("only one of CHIP and LAYOUT can come from standard input")


def own_layout(data: bytes | str, chip: Chip, chips: int, args: Namespace) -> Layout:
    """The chosen chip's layout, in an output that may hold others too."""
    report = chosen_report(own_reports(data, chips, args), args.case or 1, args)
    if (layout := claim_in(report, chip).layout) is None:
        raise ChipError("expected a layout to draw, found only an answer", report.line)
    return layout


def own_reports(data: bytes | str, chips: int, args: Namespace) -> dict[int | None, Report]:
    """By case, for a file of so many `chips`. An answer that names no case is under None."""
    return parse_decoded(data, lambda text: _own_reports(text, chips, args))


def chosen_report(found: dict[int | None, Report], case: int, args: Namespace) -> Report:
    if report := found.get(case) or found.get(None):
        return report
    other = next(iter(found.values()))
    expected = f"an answer for {name_of(args.chip)}, case {case}"
    raise ChipError(f"expected {expected}, found one for case {other.case}", other.line)


def claim_in(report: Report, chip: Chip) -> Claim:
    try:
        return parse_claim(report.text, chip.size)
    except ChipError as error:
        raise ChipError(error.cause, error.line and error.line + report.offset) from None


def _own_reports(text: str, chips: int, args: Namespace) -> dict[int | None, Report]:
    """Other files' answers may stand beside them only if these bear their own file's name."""
    refuse_a_crash(text)
    refuse_misspelt_cases(text)
    names = _names_in(text)
    own = _labels_of(args.chip, names)
    files = names if own else set(filter(_is_a_file, names))
    found: dict[int | None, Report] = {}
    for report in reports(text, files.__contains__):
        if report.file is None or report.file in own:
            _add(found, report, chips, args)
        elif not own:
            expected = f"an answer for {name_of(args.chip)}"
            raise ChipError(
                f"expected {expected}, found one for {quoted(report.file)}", report.line
            )
    return found or {None: Report(None, None, 1, 0, text)}


def _add(found: dict[int | None, Report], report: Report, chips: int, args: Namespace) -> None:
    case, last = report.case, next(reversed(found), None)
    earlier = found.get(case) or found.get(None) or (found[last] if found and not case else None)
    if (
        earlier
        and report.file
        and (earlier.case, earlier.text.split()) == (case, report.text.split())
    ):
        return  # chipfit was given the file twice
    if earlier:
        cause = f"expected one answer for each chip, found a second after line {earlier.line}"
    elif case is not None and not 1 <= case <= chips:
        held = "one chip" if chips == 1 else f"{chips} chips"
        cause = f"found an answer for case {case}, but {name_of(args.chip)} holds {held}"
    elif case and last and case < last:
        cause = f"expected the cases in order, found case {case} after case {last}"
    else:
        found[case] = report
        return
    raise ChipError(cause, report.line)


def _names_in(text: str) -> set[str]:
    names = set()
    for line, label in labels(text):
        if label["file"]:
            names.add(label["file"])
        if len(names) > MOST_FILES:
            cause = f"expected answers for at most {MOST_FILES:,} files, found more"
            raise ChipError(cause, line_at(text, line.start()))
    return names


def _is_a_file(name: str) -> bool:
    """Otherwise it is a prompt, as in `Enter N: 7`."""
    return bool(LIKE_A_PATH.search(name)) or os.path.isfile(name)


def _labels_of(path: str, names: set[str]) -> set[str]:
    """A label may have been escaped and then made plain, or written in another folder."""
    if path == "-" and len(names) == 1 and not any(map(os.path.exists, names)):
        return set(filter(_is_a_file, names))  # nothing says that it is another chip's
    path = name_of(path)
    gone = [name for name in names if not os.path.exists(name)]
    moved = {name for name in gone if os.path.basename(name) == os.path.basename(path)}
    return (
        {name for name in names if _place(name) == _place(path)}
        or {name for name in names if _place(_plain(name)) == _place(_plain(path))}
        or (moved if len(moved) == 1 else set())
    )


def _place(path: str) -> str:
    try:
        return os.path.normcase(os.path.realpath(path))
    except ValueError:  # no name on this system
        return path


def _plain(name: str) -> str:
    unescaped = ESCAPE.sub(lambda escape: chr(int(escape[0][2:], 16)), name)
    return unescaped.translate(PLAIN).strip()
