"""What `-o` names. A file is replaced by a finished draft; a stream or a device is written to."""

from __future__ import annotations

import os
import re
import stat
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from chipfit.cli.drafts import draft_of, replace
from chipfit.cli.messages import tell
from chipfit.cli.signals import STOPS
from chipfit.model.errors import ChipError, is_closed_pipe

STDIN, STDOUT, STDERR = 0, 1, 2
DESCRIPTOR = re.compile(r"/(?:dev|proc/self)/fd/([0-9]{1,9})")
WINDOWS_DEVICES = "\\\\.\\"  # even to ask for such a pipe's status would use up its reader


class Target:
    """Making one refuses, before a long solve, what would fail after it or lose one of `inputs`."""

    def __init__(self, name: str, **inputs: Sequence[str | None]) -> None:
        self.name = name
        self.stream = STDOUT if name == "-" else None
        self.is_file = False
        if name != "-" and not name.startswith(WINDOWS_DEVICES):
            with self._refusing():
                self._try(inputs)
        self.is_stdout = self.stream == STDOUT  # then anything else printed would land in the text

    def save(self, text: str) -> None:
        """As UTF-8 with LF line ends."""
        STOPS.finishing = self.is_file  # a pipe may block for ever, so it stays open to signals
        if self.is_stdout:
            print(text, end="", flush=True)
            return
        with self._refusing():
            if self.is_file:
                replace(self.name, text.encode())
            else:
                with open(self.stream or self.name, "wb", closefd=not self.stream) as device:
                    device.write(text.encode())

    def save_and_answer(self, make_text: Callable[[], str], answer: str) -> None:
        """A text that cannot be made or saved must not cost the answer too."""
        try:
            self.save(make_text())
        except (ChipError, OSError, MemoryError) as error:
            if self.is_stdout and not is_closed_pipe(error):
                tell(f"the answer was {answer}")
            raise
        finally:
            if not self.is_stdout:
                print(answer, flush=True)

    def _try(self, inputs: dict[str, Sequence[str | None]]) -> None:
        status = None
        with suppress(FileNotFoundError):
            status = os.stat(self.name)
        for owner, paths in inputs.items():
            sources = [STDIN if path == "-" else path for path in paths if path]
            if os.path.isfile(self.name) and any(_is_same(status, path) for path in sources):
                raise ChipError(
                    f"cannot be written: it is the {owner}'s own file", source=self.name
                )
        named = DESCRIPTOR.fullmatch(self.name) or DESCRIPTOR.fullmatch(os.path.realpath(self.name))
        same = (n for n in (STDOUT, STDERR) if status and status.st_ino and _is_same(status, n))
        self.stream = int(named[1]) if named else next(same, None)
        if self.stream is not None:
            os.write(self.stream, b"")  # fails if it is open only for reading
        elif status is None or stat.S_ISREG(status.st_mode):
            self.is_file = True
            with draft_of(self.name):
                pass
        elif not stat.S_ISFIFO(status.st_mode):  # a pipe's reader would take this for the end
            os.close(os.open(self.name, os.O_WRONLY))

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if isinstance(error, BrokenPipeError):
                raise
            cause = f"cannot be written: {error.strerror}"
            if self.is_file and os.access(self.name, os.W_OK):
                cause = f"cannot be replaced: {error.strerror}; to write it in place, use > for -o"
            raise ChipError(cause, source=self.name or "''") from None


def _is_same(status: os.stat_result | None, other: str | int) -> bool:
    with suppress(OSError):
        return status is not None and os.path.samestat(status, os.stat(other))
    return False
