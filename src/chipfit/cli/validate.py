"""The command `chipfit validate`, which checks files against the contest's exact format."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from chipfit.cli.inputs import name_of, source_of
from chipfit.cli.messages import tell
from chipfit.cli.options import add_shared
from chipfit.cli.statuses import BAD_INPUT, OK, REJECTED
from chipfit.model.errors import ChipError, printable
from chipfit.reading.files import parse, read_with
from chipfit.reading.strict import SUBTASKS, require_subtask, validate


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_shared(parser, "files")
    # With this option, a well-formed chip that is not in the named subtask is rejected too.
    parser.add_argument("--subtask", choices=SUBTASKS, default="any", help="refuse other chips")


def run(args: Namespace) -> int:
    """Validate every file, and return the highest of their exit statuses."""
    return max(_validate(path, args.subtask) for path in args.files or ["-"])


def _validate(path: str, subtask: str) -> int:
    """Print one file's subtasks, or its first departure from the format. Return its status."""
    try:
        # The content stays undecoded, so that every byte is checked. It is a string only if
        # standard input has no bytes to give, as in IDLE.
        content = read_with(source_of(path), parser=lambda data: data)
    except ChipError as error:
        tell(str(error))  # on standard error, whereas a verdict goes to standard output
        return BAD_INPUT
    try:
        # Each of these two checks raises ChipError at the first fault that it finds.
        subtask_descriptions = validate(content)
        require_subtask(parse(content), subtask)
        verdict = f"valid; subtasks: {'; '.join(subtask_descriptions)}"
        status = OK
    except ChipError as departure:
        verdict = str(departure)
        status = REJECTED
    print(f"{printable(name_of(path))}: {verdict}", flush=True)
    return status
