"""Run someone's program on a chip as a judge would."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from subprocess import PIPE
from tempfile import TemporaryFile
from threading import Thread
from time import monotonic, sleep
from typing import IO, NamedTuple

from chipfit.checking.judge import MAX_OUTPUT_BYTES
from chipfit.model.errors import ChipError
from chipfit.stressing.processes import (
    MOST_MEMORY,
    Processes,
    Usage,
    raise_the_stack_limit,
    usage_of,
)

LATE, FAT, ENDLESS = "too slow", "too much memory", "endless output"
CHUNK_BYTES = 1 << 16
KEPT_ERRORS = 2_000  # bytes, from each end
POLL_SECONDS = 0.001
PARTING_SECONDS = 5  # for a child that cannot be ended to let go of a pipe


class Outcome(NamedTuple):
    """The exit `status` is None if it was stopped. `excess` names a limit that it went beyond."""

    status: int | None
    output: str
    errors: str
    excess: str = ""


class Capture(Thread):
    """It drains a pipe, so that a program never waits, and keeps so many bytes of each end."""

    def __init__(self, pipe: IO[bytes] | None, most: int) -> None:
        super().__init__(daemon=True)
        self.pipe = pipe
        self.most = most
        self.kept = bytearray()
        self.start()

    def run(self) -> None:
        assert self.pipe
        with self.pipe:
            while chunk := os.read(self.pipe.fileno(), CHUNK_BYTES):
                self.kept += chunk
                if len(self.kept) > 2 * self.most:
                    self.kept[self.most : -self.most] = b"\n...\n"

    def text(self) -> str:
        self.join(PARTING_SECONDS)
        return self.kept.decode(errors="backslashreplace")


class Program:
    """It may take `seconds` of processor time for each chip of its input."""

    def __init__(self, command: list[str], seconds: float) -> None:
        self.name = command[0]
        # Windows itself would miss a .bat file, and prefer our own folder to the path.
        found = shutil.which(self.name) if sys.platform == "win32" else None
        self.command = [found or self.name, *command[1:]]
        self.seconds = seconds
        self.processes = Processes()
        raise_the_stack_limit()

    def run(self, text: str, chips: int, tick: Callable[[], None]) -> Outcome:
        """`tick` is called while it runs, and may stop it by raising."""
        process = None
        try:
            with _as_a_file(text) as file:
                process = self._start(file)
            output, errors = (
                Capture(process.stdout, MAX_OUTPUT_BYTES),
                Capture(process.stderr, KEPT_ERRORS),
            )
            excess = _wait(process, self.seconds * chips, output, tick)
            status = process.returncode
        finally:
            self.processes.end(process)
        printed = output.text()
        if len(output.kept) > MAX_OUTPUT_BYTES:  # its last bytes may be read after it has ended
            excess = ENDLESS
        return Outcome(status, printed, errors.text(), excess)

    def naming_hint(self) -> str:
        """How to name a file in this folder, if that seems to be what the command means."""
        if sys.platform == "win32" or os.sep in self.name or not os.path.isfile(self.name):
            return ""
        if not os.access(self.name, os.X_OK):
            return f"to run the {self.name} in this folder, compile it or name its interpreter"
        found = shutil.which(self.name)
        if found and os.path.samefile(found, self.name):
            return ""
        return f"to run the {self.name} in this folder, write ./{self.name}"

    def _start(self, chip: IO[bytes]) -> subprocess.Popen[bytes]:
        try:
            return subprocess.Popen(
                self.command, stdin=chip, stdout=PIPE, stderr=PIPE, start_new_session=True
            )
        except OSError as error:
            hint = self.naming_hint()
            if " " in self.name and not os.path.exists(self.name):
                hint = "no shell splits the command, so give its words without quotes"
            cause = "; ".join(filter(None, [f"cannot be started: {error.strerror}", hint]))
            raise ChipError(cause, source=self.name or "''") from None


def clock_limit(seconds: float) -> float:
    """For a program that sleeps or waits, and so takes no processor time."""
    return 2 * seconds + 1


def _wait(
    process: subprocess.Popen[bytes], seconds: float, output: Capture, tick: Callable[[], None]
) -> str:
    """Until it ends or goes beyond a limit, which is returned."""
    start = monotonic()
    while True:
        elapsed = monotonic() - start
        usage = usage_of(process) or Usage(elapsed, 0)
        if len(output.kept) > MAX_OUTPUT_BYTES:
            return ENDLESS
        if usage.memory > MOST_MEMORY:
            return FAT
        if usage.seconds > seconds or elapsed > clock_limit(seconds):
            return LATE
        if process.returncode is not None:
            return ""
        tick()
        sleep(POLL_SECONDS)


def _as_a_file(text: str) -> IO[bytes]:
    """A program may seek in its input, or never read it."""
    try:
        file = TemporaryFile(buffering=0)  # noqa: SIM115
        with open(file.fileno(), "wb", closefd=False) as writer:
            writer.write(text.encode())
        file.seek(0)
    except OSError as error:
        raise ChipError(f"cannot write a chip to the temporary folder: {error.strerror}") from None
    return file
