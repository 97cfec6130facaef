"""The entry point: run a command, and turn every way of ending into an exit status."""

from __future__ import annotations

import io
import os
import sys
import warnings
from errno import EIO

from chipfit.cli.arguments import parse_arguments
from chipfit.cli.signals import STOPS
from chipfit.cli.streams import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, tell
from chipfit.exiting import skip_the_last_collections
from chipfit.model.errors import ChipError, is_closed_pipe


def main(argv: list[str] | None = None) -> int:
    # NumPy's BLAS gets only small arrays from us, and its threads may fail to start in a sandbox.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    skip_the_last_collections()
    with STOPS:
        status = _status(sys.argv[1:] if argv is None else argv)
    has_failed = status in (BAD_INPUT, CLOSED_PIPE)
    return 128 + STOPS.number if STOPS.number and not has_failed else status


def _status(argv: list[str]) -> int:
    if sys.stdout is None:
        tell("standard output is closed")
        return BAD_INPUT
    _prepare_output()
    warnings.formatwarning = lambda message, *_, **__: f"chipfit: {message}\n"
    try:
        try:
            return _run(argv)
        finally:
            sys.stdout.flush()
    except (ChipError, ImportError) as error:
        tell(str(error))
        return BAD_INPUT
    except MemoryError:  # outside a solve, where there is nothing yet to report
        tell("memory ran out")
        return BAD_INPUT
    except KeyboardInterrupt:
        tell("interrupted")
        return INTERRUPTED
    except OSError as error:
        from contextlib import suppress

        with suppress(OSError):  # Python flushes again on its way out, and would report the same
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if STOPS.has_hung_up() and (error.errno == EIO or is_closed_pipe(error)):
            return INTERRUPTED  # the output went with the terminal
        if is_closed_pipe(error):
            return CLOSED_PIPE
        tell(f"cannot write the output: {error.strerror}")
        return BAD_INPUT


def _prepare_output() -> None:
    if not isinstance(sys.stdout, io.TextIOWrapper):
        return
    if isinstance(sys.stdout.buffer, io.RawIOBase):
        # With PYTHONUNBUFFERED, Python drops the rest of a short write. A buffer retries, or fails.
        sys.stdout = open(sys.stdout.fileno(), "w", encoding=sys.stdout.encoding, closefd=False)  # noqa: SIM115
    # LF even on Windows, since generated chips must pass `validate`.
    sys.stdout.reconfigure(errors="backslashreplace", newline="\n")


def _run(argv: list[str]) -> int:
    STOPS.finishing = True  # argparse cannot clean up after an exception at just any moment
    command, args = parse_arguments(argv)
    STOPS.resume()
    if command == "solve":
        from chipfit.cli.answers import run_solve

        return run_solve(args)
    if command == "verify":
        from chipfit.verifying.command import run_verify

        return run_verify(args)
    if command == "check":
        from chipfit.cli.checks import run_check

        return run_check(args)
    if command == "stress":
        from chipfit.cli.stress import run_stress

        return run_stress(args)
    from chipfit.cli.commands import COMMANDS

    return COMMANDS[command](args)
