"""The entry point: run a command, and turn every way of ending into an exit status."""

from __future__ import annotations

import atexit
import gc
import io
import os
import sys
import warnings
from contextlib import suppress
from errno import EIO

from chipfit.cli.arguments import parse_arguments
from chipfit.cli.messages import tell
from chipfit.cli.signals import STOPS
from chipfit.cli.statuses import BAD_INPUT, CLOSED_PIPE, INTERRUPTED
from chipfit.model.errors import ChipError
from chipfit.reporting.pipes import is_closed_pipe


def main(argv: list[str] | None = None) -> int:
    # NumPy's BLAS gets only small arrays from us, and its threads may fail to start in a sandbox.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    if hasattr(gc, "freeze"):  # or Python walks every object on its way out: 10 ms with NumPy
        atexit.register(gc.freeze)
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
    args = parse_arguments(argv)
    STOPS.resume()
    status: int = args.run(args)
    return status
