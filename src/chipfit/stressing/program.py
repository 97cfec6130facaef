"""Run someone's program on a chip as a judge would."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from tempfile import TemporaryFile
from threading import Thread
from time import monotonic, sleep
from typing import IO, NamedTuple

from chipfit.model.errors import ChipError
from chipfit.stressing.processes import Processes, raise_the_stack_limit

MOST_OUTPUT = 1 << 20  # bytes
KEPT_ERRORS = 2_000  # bytes, from the end
POLL_SECONDS = 0.001
PARTING_SECONDS = 0.5  # for a child that cannot be ended to let go of standard error


class Outcome(NamedTuple):
    """The exit `status` is None if the program was stopped: for being late, or for its output."""

    status: int | None
    output: bytes
    errors: bytes


class Program:
    """Its input and output are files, so it cannot block us by not reading, nor by holding them."""

    def __init__(self, command: list[str], seconds: float) -> None:
        self.name = command[0]
        # Windows itself would miss a .bat file, and prefer our own folder to the path.
        found = shutil.which(self.name) if sys.platform == "win32" else None
        self.command = [found or self.name, *command[1:]]
        self.seconds = seconds
        self.processes = Processes()
        raise_the_stack_limit()

    def run(self, text: str, tick: Callable[[], None]) -> Outcome:
        """`tick` is called while it runs, and may stop it by raising."""
        errors = bytearray()
        with TemporaryFile() as chip, TemporaryFile() as out:
            chip.write(text.encode())
            chip.seek(0)
            process = None
            try:
                process = self._start(chip, out)
                reader = Thread(target=_keep_the_end, args=(process.stderr, errors), daemon=True)
                reader.start()
                status = self._wait(process, out, tick)
            finally:
                self.processes.end(process)
            reader.join(PARTING_SECONDS)
            out.seek(0)
            return Outcome(status, out.read(MOST_OUTPUT + 1), bytes(errors))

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

    def _start(self, chip: IO[bytes], out: IO[bytes]) -> subprocess.Popen[bytes]:
        try:
            return subprocess.Popen(
                self.command, stdin=chip, stdout=out, stderr=subprocess.PIPE, start_new_session=True
            )
        except OSError as error:
            hint = self.naming_hint()
            if " " in self.name and not os.path.exists(self.name):
                hint = "no shell splits the command, so give its words without quotes"
            cause = "; ".join(filter(None, [f"cannot be started: {error.strerror}", hint]))
            raise ChipError(cause, source=self.name or "''") from None

    def _wait(
        self, process: subprocess.Popen[bytes], out: IO[bytes], tick: Callable[[], None]
    ) -> int | None:
        deadline = monotonic() + self.seconds
        while process.poll() is None and monotonic() < deadline:
            if os.fstat(out.fileno()).st_size > MOST_OUTPUT:
                break
            tick()
            sleep(POLL_SECONDS)
        return process.poll()


def _keep_the_end(pipe: IO[bytes], end: bytearray) -> None:
    """A judge ignores standard error, so a program may write any amount of it."""
    with pipe:
        while chunk := os.read(pipe.fileno(), MOST_OUTPUT):
            end[:] = (end + chunk)[-KEPT_ERRORS:]
