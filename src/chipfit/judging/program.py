"""Run someone's program on one input, under a judge's limits."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from subprocess import PIPE
from tempfile import TemporaryFile
from threading import Thread
from time import sleep
from typing import IO, NamedTuple

from chipfit.checking.judge import MAX_OUTPUT_BYTES
from chipfit.judging import starting
from chipfit.judging.problem import MAX_MEMORY_BYTES
from chipfit.judging.processes import ProcessTree, prepare_to_judge
from chipfit.judging.usage import Usage
from chipfit.model.errors import ChipError

TOO_SLOW = "too slow"
TOO_MUCH_MEMORY = "too much memory"
TOO_MUCH_OUTPUT = "too much output"

KEPT_ERROR_BYTES = 2_000  # from each end of the program's standard error
CHUNK_BYTES = 1 << 16
POLL_SECONDS = 0.001
DRAIN_SECONDS = 5  # for a pipe to close, in case a process that is not ours holds it open
ENV_STATUSES = 126, 127  # what `env` exits with when it cannot start an interpreter

Tick = Callable[[Usage], None]  # called often during a run, with the usage so far


class Outcome(NamedTuple):
    """What happened in one run.

    Attributes:
        status: The exit status, or a signal's number negated, or None if we stopped the program.
        output: Its standard output, read as UTF-8.
        errors: The start and the end of its standard error.
        excess: TOO_SLOW, TOO_MUCH_MEMORY or TOO_MUCH_OUTPUT if it passed that limit, or else "".
        usage: The time and memory that it used.
    """

    status: int | None
    output: str
    errors: str
    excess: str = ""
    usage: Usage = Usage()


class Program:
    """Someone's program, ready to be run many times.

    Use it in a `with` block, which ends its processes even if a signal cuts short the cleaning up
    after a run.

    Args:
        command: The program's name and its arguments. They go through no shell.
        seconds: The processor time that it may take for each chip of an input.
    """

    def __init__(self, command: list[str], seconds: float) -> None:
        self.command = command
        self.seconds = seconds
        self._tree: ProcessTree | None = None  # set until a run has been cleaned up
        prepare_to_judge()

    def __enter__(self) -> Program:
        return self

    def __exit__(self, *_: object) -> None:
        self._end_processes()

    def run(self, text: str, chips: int, tick: Tick) -> Outcome:
        """Run the program once, until it ends or goes beyond a limit.

        Args:
            text: Its standard input.
            chips: The number of chips in `text`. The time limit is multiplied by it.
            tick: Called often with the usage so far. It may stop the run by raising.

        Returns:
            What the program printed, and how it ended. None of its processes is left.

        Raises:
            ChipError: The program cannot be started, or its input cannot be written.
        """
        seconds = self.seconds * chips
        tree = ProcessTree()
        self._tree = tree
        try:
            with _temporary_file_of(text) as file:
                process = self._start(file)
            tree.watch(process)
            tree.poll()  # sample now: a brief run may end while the threads start
            output = Capture(process.stdout, MAX_OUTPUT_BYTES)
            errors = Capture(process.stderr, KEPT_ERROR_BYTES)
            while (status := tree.poll()) is None:
                if _exceeded_limit(tree.meter.usage(), output.length, seconds):
                    break
                tick(tree.meter.usage())
                sleep(POLL_SECONDS)
        finally:
            self._end_processes()
        # A program may exit with such a status itself, so look at its `#!` line to be sure.
        if status in ENV_STATUSES:
            fault = starting.interpreter_fault(self.command[0])
            if fault:
                raise self._cannot_start(fault)
        printed = output.text()  # only now is its length final
        usage = tree.meter.usage()
        excess = _exceeded_limit(usage, output.length, seconds)
        return Outcome(status, printed, errors.text(), excess, usage)

    def _start(self, input: IO[bytes]) -> subprocess.Popen[bytes]:
        """Start the program in a session of its own, out of reach of the terminal's signals."""
        name, *arguments = self.command
        # Windows itself would miss a .bat file, and prefer our own folder to the path.
        found = shutil.which(name) if sys.platform == "win32" else None
        command = [found or name, *arguments]
        try:
            return subprocess.Popen(
                command, stdin=input, stdout=PIPE, stderr=PIPE, start_new_session=True
            )
        except OSError as error:
            raise self._cannot_start(starting.cause_of(name, error)) from None

    def _cannot_start(self, cause: str) -> ChipError:
        """Return the error that says that the program cannot be started, and why."""
        return ChipError(f"cannot be started: {cause}", source=self.command[0] or "''")

    def _end_processes(self) -> None:
        """Kill whatever is left of the last run's processes."""
        if self._tree:
            self._tree.end()
            self._tree = None


class Capture(Thread):
    """A thread that drains a `pipe`, so that the program never waits to write.

    It keeps `kept_bytes` from each end of the stream. `length` counts all that it has read.
    """

    def __init__(self, pipe: IO[bytes] | None, kept_bytes: int) -> None:
        super().__init__(daemon=True)
        self.pipe = pipe
        self.kept_bytes = kept_bytes
        self.kept = bytearray()
        self.length = 0
        self.start()

    def run(self) -> None:
        """Read the pipe to its end."""
        assert self.pipe
        with self.pipe:
            while chunk := os.read(self.pipe.fileno(), CHUNK_BYTES):
                self.length += len(chunk)
                self.kept += chunk
                if len(self.kept) > 2 * self.kept_bytes:
                    self.kept[self.kept_bytes : -self.kept_bytes] = b"\n...\n"

    def text(self) -> str:
        """Wait for the stream to end, and return what was kept. Bytes outside UTF-8 are escaped."""
        self.join(DRAIN_SECONDS)
        return self.kept.decode(errors="backslashreplace")


def waiting_limit(seconds: float) -> float:
    """Return how long a run may sleep or be blocked, if it may take `seconds` of processor time."""
    return 2 * seconds + 1


def _exceeded_limit(usage: Usage, output_bytes: int, seconds: float) -> str:
    """Return the verdict for a limit that a run has gone beyond, or else ""."""
    if output_bytes > MAX_OUTPUT_BYTES:
        return TOO_MUCH_OUTPUT
    if usage.memory > MAX_MEMORY_BYTES:
        return TOO_MUCH_MEMORY
    if usage.seconds > seconds or usage.waiting > waiting_limit(seconds):
        return TOO_SLOW
    return ""


def _temporary_file_of(text: str) -> IO[bytes]:
    """Return an open file that holds `text`.

    A pipe would not do, since a program may seek in its input, or never read it.
    """
    try:
        file = TemporaryFile(buffering=0)  # noqa: SIM115
        with open(file.fileno(), "wb", closefd=False) as writer:
            writer.write(text.encode())
        file.seek(0)
    except OSError as error:
        raise ChipError(f"cannot write a chip to the temporary folder: {error.strerror}") from None
    return file
