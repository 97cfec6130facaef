"""The destination that `-o` names, and the saving of a command's text there.

A regular file is replaced atomically. A descriptor, a pipe or a device is written to directly.
"""

from __future__ import annotations

import os
import stat
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from errno import EBADF

from chipfit.cli.messages import tell
from chipfit.cli.paths import descriptor_at, follow_links, is_same_file, may_be_same_file
from chipfit.cli.replacing import (
    NotReplaceableError,
    OldFileGoneError,
    check_replaceable,
    replace_file,
)
from chipfit.cli.signals import stop_handler
from chipfit.model.errors import ChipError
from chipfit.reporting.pipes import is_closed_pipe

STDIN = 0
STDOUT = 1
STDERR = 2
# A name with this prefix is not examined: even `os.stat` would use up a named pipe's reader.
WINDOWS_DEVICE_PREFIX = "\\\\.\\"


class Destination:
    """The destination where a command saves its text.

    A command makes its destination before it solves, so that a bad `-o` does not waste a long run.

    Args:
        name: The argument of `-o`. The name `-` is standard output.
        can_redirect: True if the command prints the same text without `-o`, so that an error
            message may suggest `>`.
        inputs: The paths that must not be overwritten, as in `chip=["a.in"]`. The keyword names
            the kind of file in the error message.

    Attributes:
        is_file: True if saving replaces or creates a regular file.
        is_stdout: True if the text goes where standard output does, so that the command must print
            nothing else there.

    Raises:
        ChipError: The destination cannot be written, or is one of the inputs.
    """

    def __init__(
        self, name: str, *, can_redirect: bool = False, **inputs: Sequence[str | None]
    ) -> None:
        self.name = name
        self.is_file = False
        self._path = name
        self._descriptor = STDOUT if name == "-" else None
        self._can_redirect = can_redirect
        if name != "-" and not name.startswith(WINDOWS_DEVICE_PREFIX):
            with self._reporting_errors():
                self._refuse_inputs(inputs)
                self._locate()
        self.is_stdout = self._descriptor == STDOUT or (
            self._descriptor is not None and is_same_file(self._descriptor, STDOUT)
        )

    def save(self, text: str) -> None:
        """Write `text` as UTF-8 with LF line ends.

        Raise ChipError on failure, but OSError for standard output and for a closed pipe.
        """
        # Ctrl-C waits for a file to be saved, but not for a pipe, where a write may block for ever.
        stop_handler.is_deferring = self.is_file
        if self._descriptor == STDOUT:
            print(text, end="", flush=True)
            return
        with self._reporting_errors():
            if self.is_file:
                replace_file(self._path, text.encode())
            elif self._descriptor is not None:
                with open(self._descriptor, "wb", closefd=False) as stream:
                    stream.write(text.encode())
            else:
                # Another process's descriptor may lead to a file, which must keep its content.
                mode = "ab" if self._is_foreign_file() else "wb"
                with open(self._path, mode) as device:
                    device.write(text.encode())

    def save_and_answer(self, make_text: Callable[[], str], answer: str) -> None:
        """Save what `make_text` returns, and print `answer` even if making or saving it fails."""
        try:
            self.save(make_text())
        except (ChipError, OSError, MemoryError) as error:
            # The answer cannot join the text on standard output, so it goes to standard error.
            if self.is_stdout and not is_closed_pipe(error):
                tell(f"the answer was {answer}")
            raise
        finally:
            if not self.is_stdout:
                print(answer, flush=True)

    def _refuse_inputs(self, inputs: Mapping[str, Sequence[str | None]]) -> None:
        """Raise ChipError if saving would overwrite one of the command's inputs."""
        for kind, paths in inputs.items():
            sources = [STDIN if path == "-" else path for path in paths if path]
            if any(may_be_same_file(self.name, source) for source in sources):
                raise ChipError(f"cannot be written: it is the {kind}'s own file", source=self.name)

    def _locate(self) -> None:
        """Set `_path`, `_descriptor` and `is_file`. Raise OSError if the name cannot be written."""
        self._path = follow_links(self.name)
        self._descriptor = self._own_descriptor()
        if self._descriptor is not None:
            os.write(self._descriptor, b"")  # fails unless it is open for writing
            return
        try:
            mode = os.stat(self._path).st_mode
        except FileNotFoundError:
            mode = stat.S_IFREG  # saving will create a regular file
        if descriptor_at(self._path):
            # Linux shows how a descriptor was opened in the mode of its link.
            if not os.lstat(self._path).st_mode & stat.S_IWUSR:
                raise OSError(EBADF, os.strerror(EBADF))
        elif stat.S_ISREG(mode):
            self.is_file = True
            check_replaceable(self._path)
            return
        # Try opening it, unless it is a pipe: closing that would give its reader an end of file.
        if not stat.S_ISFIFO(mode):
            os.close(os.open(self._path, os.O_WRONLY))

    def _own_descriptor(self) -> int | None:
        """Return the descriptor of this process through which the text must go, or None.

        The name may be a descriptor, such as /dev/fd/3. We use that number if the descriptor is
        ours, or if ours of the same number is open on the same file.
        Otherwise, standard output or error is used if it is open on the file.
        """
        named = descriptor_at(self._path)
        if named and (named.is_ours or is_same_file(self._path, named.number)):
            return named.number
        for descriptor in STDOUT, STDERR:
            if is_same_file(self._path, descriptor):
                return descriptor
        return None

    def _is_foreign_file(self) -> bool:
        """Return whether the name is another process's descriptor for a regular file."""
        return descriptor_at(self._path) is not None and os.path.isfile(self._path)

    @contextmanager
    def _reporting_errors(self) -> Iterator[None]:
        """Turn an OSError, unless it is a closed pipe, into a ChipError that names the file."""
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            raise ChipError(self._message_for(error), source=self.name or "''") from None

    def _message_for(self, error: OSError) -> str:
        """Return the message for a failure, with what the user can do about it."""
        if isinstance(error, OldFileGoneError):
            kept = f"the old file is gone, and the new text is kept in {error.filename}"
            return f"cannot be replaced: {error.strerror}; {kept}"
        if isinstance(error, NotReplaceableError):
            advice = "; to write it in place, use > for -o" if self._can_redirect else ""
            return f"cannot be replaced: {error.strerror}{advice}"
        return f"cannot be written: {error.strerror}"
