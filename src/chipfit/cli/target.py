"""What `-o` names. It is written as `>` would write it, except that no file is left half done.

That includes devices, pipes and /dev/stdout. Windows' named pipes follow Microsoft's documentation,
and have not been run there.
"""

from __future__ import annotations

import os
import re
import stat
import sys
from collections.abc import Sequence
from contextlib import suppress
from io import FileIO

from chipfit.cli.saving import check_folder, opened_in_place, save_file, write_all
from chipfit.cli.signals import STOPS
from chipfit.model.errors import ChipError, is_closed_pipe

STDIN, STDOUT, STDERR = 0, 1, 2
DESCRIPTOR_FOLDERS = "/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"
WINDOWS_PIPE = re.compile(r"(?i)[\\/]{2}[^\\/]+[\\/]pipe[\\/]")  # \\SERVER\pipe\NAME


class Target:
    """Making one refuses, before a long solve, what would fail after it or overwrite an input.

    `is_stdout` says that nothing else should be printed, because it would land in the text.
    """

    def __init__(self, name: str, *inputs: str, program: Sequence[str] = ()) -> None:
        self.name = name
        self.path = name
        self.descriptor: int | None = None  # if it is one of our own open streams
        self.status = _stream_status(STDOUT) if name == "-" else None
        if sys.platform == "win32" and WINDOWS_PIPE.match(name):
            # Even to ask for its status would connect to it, and use up the reader's one instance.
            self.status = os.stat_result([stat.S_IFIFO, *[0] * 9])
        elif name != "-":
            try:
                self._locate()
                owners = [*zip(("chip", "layout"), inputs, strict=False)]
                self._check(owners + [("program", word) for word in program if word != "-"])
            except OSError as error:
                raise self._refusal(error.strerror) from None
        self.is_stdout = name == "-" or self.descriptor == STDOUT or self._is_stream(STDOUT)

    def save(self, text: str) -> None:
        """As UTF-8 with LF line ends."""
        is_file = self.status is None or stat.S_ISREG(self.status.st_mode)
        STOPS.finishing = is_file  # a pipe may block for ever, so it stays open to signals
        if self.name == "-":
            print(text, end="", flush=True)
            return
        try:
            if self.descriptor is not None:
                sys.stdout.flush()
                write_all(FileIO(self.descriptor, "w", closefd=False), text.encode())
            elif is_file:
                save_file(self.path, text.encode())
            else:
                with opened_in_place(self.name) as device:
                    write_all(device, text.encode())
        except OSError as error:
            if is_closed_pipe(error) and not is_file:
                raise
            raise self._refusal(error.strerror) from None

    def _locate(self) -> None:
        """Follow links as the system does. `realpath` would forgive `f/` and `missing/../f`."""
        with suppress(FileNotFoundError):
            self.status = os.stat(self.name)
        folders = {os.path.realpath(folder) for folder in DESCRIPTOR_FOLDERS}
        while True:
            folder, last = os.path.split(self.path)
            if self.status and last.isdecimal() and os.path.realpath(folder) in folders:
                self.descriptor = int(last)
                self.status = os.fstat(self.descriptor)  # its name may have a status of its own
                return
            if not os.path.islink(self.path):
                break
            self.path = os.path.join(folder, os.readlink(self.path))
        self.descriptor = next(filter(self._is_stream, (STDOUT, STDERR)), None)

    def _is_stream(self, descriptor: int) -> bool:
        """Where files have no numbers, none is taken for a stream."""
        ours, theirs = self.status, _stream_status(descriptor)
        return bool(ours and theirs and ours.st_ino and os.path.samestat(ours, theirs))

    def _check(self, inputs: list[tuple[str, str]]) -> None:
        if self.status is None:
            if os.path.basename(self.path) in ("", os.curdir, os.pardir):
                raise self._refusal("it is no file's name")
            if not os.path.isdir(os.path.dirname(self.path) or os.curdir):
                raise self._refusal("its folder does not exist")
            check_folder(self.path)
        elif stat.S_ISDIR(self.status.st_mode):
            raise self._refusal("it is a folder")
        elif stat.S_ISREG(self.status.st_mode) and (owner := _owner(self.status, inputs)):
            raise self._refusal(f"it is the {owner}'s own file")
        elif self.descriptor is not None:
            os.write(self.descriptor, b"")  # fails if it is open only for reading
        elif not stat.S_ISFIFO(self.status.st_mode):  # a pipe's reader would take this for the end
            opened_in_place(self.name).close()

    def _refusal(self, cause: str | None) -> ChipError:
        return ChipError(f"cannot be written: {cause}", source=self.name or "''")


def _stream_status(descriptor: int) -> os.stat_result | None:
    try:
        return os.fstat(descriptor)
    except OSError:
        return None


def _owner(status: os.stat_result, inputs: list[tuple[str, str]]) -> str | None:
    """Which of a command's inputs that file is, if any."""
    for owner, path in inputs:
        if _may_be_same(status, _input_status(path)):
            return owner
    return None


def _input_status(path: str) -> os.stat_result | None:
    if path == "-":
        return _stream_status(STDIN)
    return os.stat(path) if os.path.exists(path) else None


def _may_be_same(one: os.stat_result, other: os.stat_result | None) -> bool:
    """Some drives number every file 0. There, to be safe, the same size and time must do."""
    if other is None:
        return False
    if one.st_ino and other.st_ino:
        return os.path.samestat(one, other)
    return (one.st_size, one.st_mtime) == (other.st_size, other.st_mtime)
