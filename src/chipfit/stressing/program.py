"""Run someone's program on a chip as a judge would, and leave nothing of it behind."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from time import monotonic, sleep
from typing import IO, NamedTuple

from chipfit.model.errors import ChipError

MOST_OUTPUT = 1 << 20  # bytes
KEPT_ERRORS = 2_000  # bytes, from the end
POLL_SECONDS = 0.001
SET_CHILD_SUBREAPER = 36  # of Linux's prctl


class Outcome(NamedTuple):
    """The exit `status` is None if the program was stopped: for being late, or for its output."""

    status: int | None
    output: bytes
    errors: bytes


class Program:
    """Its streams are files, so it cannot block us by not reading, nor a child by holding them.

    `tick` is called while it runs, and may stop it by raising.
    """

    def __init__(self, command: list[str], seconds: float, tick: Callable[[], None]) -> None:
        self.command = command
        self.seconds = seconds
        self.tick = tick
        self.others = _children()  # which the shell that became this process may have left to it
        _adopt_orphans()

    def run(self, text: str) -> Outcome:
        with TemporaryFile() as chip, TemporaryFile("a+b") as out, TemporaryFile("a+b") as errors:
            chip.write(text.encode())
            chip.seek(0)
            process = None
            try:
                process = self._start(chip, out, errors)
                status, earlier = self._wait(process, out, errors)
            finally:
                self._end(process)
            out.seek(0)
            return Outcome(
                status, out.read(MOST_OUTPUT + 1), (earlier + _end_of(errors))[-KEPT_ERRORS:]
            )

    def _start(self, chip: IO[bytes], out: IO[bytes], errors: IO[bytes]) -> subprocess.Popen[bytes]:
        try:
            return subprocess.Popen(
                self.command, stdin=chip, stdout=out, stderr=errors, start_new_session=True
            )
        except OSError as error:
            cause = f"cannot be started: {error.strerror}"
            raise ChipError(cause, source=self.command[0] or "''") from None

    def _wait(
        self, process: subprocess.Popen[bytes], out: IO[bytes], errors: IO[bytes]
    ) -> tuple[int | None, bytes]:
        """A judge ignores standard error, so that is emptied as it fills. Returns its last end."""
        deadline, earlier = monotonic() + self.seconds, b""
        while process.poll() is None and monotonic() < deadline and _size(out) <= MOST_OUTPUT:
            self.tick()
            if _size(errors) > MOST_OUTPUT:
                earlier = _end_of(errors)
                errors.truncate(0)
            sleep(POLL_SECONDS)
        return process.poll(), earlier

    def _end(self, process: subprocess.Popen[bytes] | None) -> None:
        if process:
            _kill_group(process)
            process.wait()
        while orphans := _children() - self.others:  # each one's own come next
            for orphan in orphans:
                with suppress(OSError):
                    os.kill(orphan, signal.SIGKILL)
                os.waitpid(orphan, 0)


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def _end_of(file: IO[bytes]) -> bytes:
    file.seek(max(_size(file) - KEPT_ERRORS, 0))
    return file.read(KEPT_ERRORS)


def _kill_group(process: subprocess.Popen[bytes]) -> None:
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    elif process.poll() is None:
        with suppress(OSError):
            subprocess.run(["taskkill", "/T", "/F", "/PID", str(process.pid)], capture_output=True)
    process.kill()


def _adopt_orphans() -> None:
    """A child may leave the program's group. Linux can hand it to us when its parent ends."""
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            ctypes.CDLL(None).prctl(SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def _children() -> set[int]:
    """This process's, on Linux. Not every kernel lists them, so each process is asked."""
    if sys.platform != "linux":
        return set()
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return set()
    children = set()
    for status in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            _, parent, *_ = status.read_bytes().rpartition(b")")[2].split()
            if int(parent) == os.getpid():
                children.add(int(status.parent.name))
    return children
