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
from chipfit.cli.signals import STOP_SIGNALS
from chipfit.cli.statuses import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, SIGNAL_BASE
from chipfit.model.errors import ChipError
from chipfit.reporting.pipes import is_closed_pipe


def main(argv: list[str] | None = None) -> int:
    """Run the command in `argv`, which defaults to the process's, and return the exit status."""
    # NumPy's BLAS gets only small arrays from us, and its threads may fail to start in a sandbox.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    # Without a freeze, the collector walks every object at exit, which takes 10 ms with NumPy.
    if hasattr(gc, "freeze"):
        atexit.register(gc.freeze)
    with STOP_SIGNALS:
        status = _run_and_report_errors(sys.argv[1:] if argv is None else argv)
    has_failed = status in (BAD_INPUT, CLOSED_PIPE)
    if STOP_SIGNALS.first_signal and not has_failed:
        return SIGNAL_BASE + STOP_SIGNALS.first_signal
    return status


def _run_and_report_errors(argv: list[str]) -> int:
    """Run the command, and return its exit status. An expected error becomes a one-line message."""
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
    except MemoryError:  # a solve handles its own, so there is no result to report here
        tell("memory ran out")
        return BAD_INPUT
    except KeyboardInterrupt:
        tell("interrupted")
        return INTERRUPTED
    except OSError as error:
        # Python flushes standard output again at exit, and would report the same error there.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if STOP_SIGNALS.has_hung_up() and (error.errno == EIO or is_closed_pipe(error)):
            return INTERRUPTED  # the write failed only because the terminal has closed
        if is_closed_pipe(error):
            return CLOSED_PIPE
        tell(f"cannot write the output: {error.strerror}")
        return BAD_INPUT


def _prepare_output() -> None:
    """Make standard output buffered, end its lines with LF, and escape what it cannot encode."""
    if not isinstance(sys.stdout, io.TextIOWrapper):
        return
    if isinstance(sys.stdout.buffer, io.RawIOBase):
        # With PYTHONUNBUFFERED, Python drops the rest of a short write. A buffer retries, or fails.
        sys.stdout = open(sys.stdout.fileno(), "w", encoding=sys.stdout.encoding, closefd=False)  # noqa: SIM115
    # Lines end in LF even on Windows, since generated chips must pass `validate`.
    sys.stdout.reconfigure(errors="backslashreplace", newline="\n")


def _run(argv: list[str]) -> int:
    """Parse the arguments, run the command that they name, and return its exit status."""
    # An exception at an arbitrary moment would break argparse's own cleaning up.
    STOP_SIGNALS.is_deferring = True
    args = parse_arguments(argv)
    STOP_SIGNALS.resume()
    status: int = args.run(args)
    return status
