"""The command `chipfit solve`, which prints the answer for each chip of each file.

The problem's own input format, the contest format, holds one chip. A file in the format of the
related ICPC problem holds several. `case` is a chip's number in such a file, from 1, or else None.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from chipfit.cli.inputs import load_chips, name_of
from chipfit.cli.messages import ProgressLine, show_event, show_searches, tell, write_stderr
from chipfit.cli.options import add_shared
from chipfit.cli.statuses import BAD_INPUT, INTERRUPTED, OK, STOPPED, combined_status
from chipfit.library.interrupted import Interrupted
from chipfit.library.solve import SolverRun
from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError, printable
from chipfit.result import Result


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("--layout", action="store_true", help="print the rows too, with W for new components")
    add("--json", action="store_true", help="print one JSON object for each chip")
    add_shared(
        parser, "files", "--empty-bus", "--format", "--engine", "-v --verbose", "--time-limit"
    )


def run(args: Namespace) -> int:
    """Solve and print every chip, and return the exit status. A bad file does not stop the rest."""
    format_result = _as_json if args.json else _as_text
    statuses = set()
    for path in args.files or ["-"]:
        try:
            chips, is_icpc = load_chips(path, args)
        except ChipError as error:
            tell(str(error))
            statuses.add(BAD_INPUT)
            continue
        name = name_of(path)
        for number, chip in enumerate(chips, 1):
            case = number if is_icpc else None
            label = _label(name, case, args)
            if args.verbose and label:
                write_stderr(label.rstrip() + "\n")
            result, status = solve_chip(chip, args)
            print(format_result(result, name, case, args), flush=True)
            if status == INTERRUPTED:
                return status
            statuses.add(status)
    return combined_status(statuses)


def solve_chip(chip: Chip, args: Namespace) -> tuple[Result, int]:
    """Solve one chip, and return its result and exit status, even if the run is interrupted."""
    try:
        with ProgressLine(is_hidden=args.verbose) as progress:
            result = new_run(chip, args, progress).result()
        status = STOPPED if result.status == "stopped" else OK
    except Interrupted as interrupted:
        result = interrupted.result
        status = INTERRUPTED
    if args.verbose:
        show_searches(result)
    return result, status


def new_run(chip: Chip, args: Namespace, progress: ProgressLine) -> SolverRun:
    """Return a run of the solver, not yet started, with the options and the reporting in `args`."""
    report = progress.show_result if progress.is_visible else None
    listener = show_event if args.verbose else None
    engine = getattr(args, "engine", "auto")  # `draw` has no --engine
    return SolverRun(chip, args.time_limit, engine, report, listener)


def _as_text(result: Result, name: str, case: int | None, args: Namespace) -> str:
    """Return the labelled answer, followed by the layout's rows if `--layout` was given."""
    lines = [f"{_label(name, case, args)}{result}"]
    if args.layout and result.layout:
        lines += result.layout
    return "\n".join(lines)


def _label(name: str, case: int | None, args: Namespace) -> str:
    """Return an answer's prefix: the file's name if there are several files, and any ICPC case."""
    file_label = f"{printable(name)}: " if len(args.files) > 1 else ""
    case_label = f"Case {case}: " if case else ""
    return file_label + case_label


def _as_json(result: Result, name: str, case: int | None, args: Namespace) -> str:
    """Return the result as one line of JSON."""
    import json  # imported here, so that a plain solve does not wait for it

    fields = ("status", "added", "upper_bound", "layout", "statistics")
    return json.dumps({"file": name, "case": case} | {key: getattr(result, key) for key in fields})
