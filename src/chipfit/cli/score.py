"""The command `chipfit score`, which gives a program its points on the problem package.

The package is the problem's set of tests, grouped into subtasks, as an online judge would have it.
"""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from chipfit.cli.messages import ProgressLine
from chipfit.cli.programs import add_run_limit, program_of
from chipfit.cli.statuses import OK, REJECTED
from chipfit.judging.problem import FULL_MARKS
from chipfit.judging.scorecard import scorecard_lines, scorecard_object
from chipfit.judging.scoring import score, total_points


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.usage = "%(prog)s [OPTIONS] -- COMMAND [ARG ...]"
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_run_limit(parser)


def run(args: Namespace) -> int:
    """Score the program that `args` names, print the result, and return the exit status.

    Raises:
        ChipError: No program is named, or it cannot be started.
    """
    with ProgressLine() as progress, program_of(args) as program:
        subtasks = score(program, progress.show_throttled)
    if args.json:
        print(json.dumps(scorecard_object(subtasks, program)))
    else:
        print("\n".join(scorecard_lines(subtasks, program)))
    return OK if total_points(subtasks) == FULL_MARKS else REJECTED
