"""`chipfit solve`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from chipfit.cli.inputs import load_chips, name_of
from chipfit.cli.messages import ProgressLine, show, show_event, show_searches, tell
from chipfit.cli.options import add_shared
from chipfit.cli.statuses import BAD_INPUT, INTERRUPTED, OK, STOPPED
from chipfit.library.interrupted import Interrupted
from chipfit.library.solve import SolverRun
from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError, printable
from chipfit.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--layout", action="store_true", help="print the rows too, with W for new components")
    add("--json", action="store_true", help="print one JSON object for each chip")
    add_shared(
        parser, "files", "--empty-bus", "--format", "--engine", "-v --verbose", "--time-limit"
    )


def run(args: Namespace) -> int:
    statuses = set()
    for path in args.files or ["-"]:
        try:
            chips, numbered = load_chips(path, args)
        except ChipError as error:
            tell(str(error))
            statuses.add(BAD_INPUT)
            continue
        for case, chip in enumerate(chips, 1):
            if args.verbose and (label := _label(name_of(path), case if numbered else None, args)):
                show(label.rstrip() + "\n")
            result, status = solve_chip(chip, args)
            report = _as_json if args.json else _as_text
            print(report(result, name_of(path), case if numbered else None, args), flush=True)
            if status == INTERRUPTED:
                return status
            statuses.add(status)
    return min(statuses - {OK}, default=OK)


def solve_chip(chip: Chip, args: Namespace) -> tuple[Result, int]:
    """The result, however the run ends, and the exit status that goes with it."""
    try:
        with ProgressLine(is_hidden=args.verbose) as progress:
            result = new_run(chip, args, progress).result()
        status = STOPPED if result.status == "stopped" else OK
    except Interrupted as interrupted:
        result, status = interrupted.result, INTERRUPTED
    if args.verbose:
        show_searches(result)
    return result, status


def new_run(chip: Chip, args: Namespace, progress: ProgressLine) -> SolverRun:
    report = progress.show_result if progress.wanted else None
    listener = show_event if args.verbose else None
    return SolverRun(chip, args.time_limit, getattr(args, "engine", "auto"), report, listener)


def _as_text(result: Result, name: str, case: int | None, args: Namespace) -> str:
    return "\n".join(
        [f"{_label(name, case, args)}{result}", *(result.layout or () if args.layout else ())]
    )


def _label(name: str, case: int | None, args: Namespace) -> str:
    return f"{printable(name)}: " * (len(args.files) > 1) + f"Case {case}: " * bool(case)


def _as_json(result: Result, name: str, case: int | None, args: Namespace) -> str:
    import json

    fields = ("status", "added", "upper_bound", "layout", "statistics")
    return json.dumps({"file": name, "case": case} | {key: getattr(result, key) for key in fields})
