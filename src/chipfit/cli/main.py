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
from chipfit.cli.signals import stop_handler
from chipfit.cli.statuses import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, SIGNAL_BASE
from chipfit.model.errors import ChipError
from chipfit.reporting.pipes import is_closed_pipe


def main(argv: list[str] | None = None) -> int:
    """Run the command in `argv`, which defaults to the process's, and return the exit status."""
    # NumPy's BLAS gets only small arrays from us, and its threads may fail to start in a sandbox.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    # At exit the garbage collector visits every object, which takes 10 ms once NumPy is loaded.
    # `gc.freeze` hides the objects from it.
    if hasattr(gc, "freeze"):
        atexit.register(gc.freeze)
    with stop_handler:
        status = _run_and_report_errors(sys.argv[1:] if argv is None else argv)
    # A signal decides the status, unless that would hide bad input or output that was lost.
    has_io_error = status in (BAD_INPUT, CLOSED_PIPE)
    if stop_handler.first_signal and not has_io_error:
        return SIGNAL_BASE + stop_handler.first_signal
    return status


def _run_and_report_errors(argv: list[str]) -> int:
    """Run the command, and return its exit status. An expected error becomes a one-line message.

    BAD_INPUT is also the status for a lack of memory, a missing library and a failed write.
    """
    if sys.stdout is None:
        tell("standard output is closed")
        return BAD_INPUT
    _prepare_output()
    warnings.formatwarning = lambda message, *_, **__: f"chipfit: {message}\n"
    try:
        try:
            return _run(argv)
        finally:
            sys.stdout.flush()  # so that a failed write reaches the handlers below
    except (ChipError, ImportError) as error:  # `--engine highs` without HiGHS is an ImportError
        tell(str(error))
        return BAD_INPUT
    except MemoryError:  # raised outside `solve`, which would return its result so far instead
        tell("memory ran out")
        return BAD_INPUT
    except KeyboardInterrupt:
        tell("interrupted")
        return INTERRUPTED
    except OSError as error:
        # Python flushes standard output again at exit, and would report the same error there.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if stop_handler.has_hung_up() and (error.errno == EIO or is_closed_pipe(error)):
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
        # With PYTHONUNBUFFERED, if the system takes only part of a write, the rest is silently
        # lost. A buffered stream writes the rest, or raises OSError.
        sys.stdout = open(sys.stdout.fileno(), "w", encoding=sys.stdout.encoding, closefd=False)  # noqa: SIM115
    # Lines end in LF even on Windows, since generated chips must pass `validate`.
    sys.stdout.reconfigure(errors="backslashreplace", newline="\n")


def _run(argv: list[str]) -> int:
    """Parse the arguments, run the command that they name, and return its exit status."""
    # Ctrl-C waits until the arguments are parsed: a KeyboardInterrupt inside argparse can make
    # argparse's own `finally` blocks fail.
    stop_handler.is_deferring = True
    args = parse_arguments(argv)
    stop_handler.resume()
    status: int = args.run(args)
    return status
