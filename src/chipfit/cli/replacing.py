"""Atomic saving: write a temporary file beside the old one, and rename it over the old one.

A failure leaves the old content in place. Where the system removes the old file and then fails, the
temporary file is kept.
"""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from chipfit.cli.permissions import copy_permissions, ignoring_unsupported

# These errors forbid a new file, its permissions or its renaming, but not a write to the old file.
# A full or failing disk is not among them: a write in place would empty the file and then fail.
NOT_REPLACEABLE_ERRORS = {
    errno.EACCES,  # the folder is read-only
    errno.EPERM,  # the file is another user's
    errno.EINVAL,  # the file's owner is unknown in this container
    errno.EBUSY,  # the file is a mount point
    errno.EXDEV,  # the rename would cross file systems
    errno.EROFS,  # the file is mounted in a read-only drive
    errno.ENOSYS,  # this and the next: the drive lacks the operation
    errno.ENOTSUP,
}
# Windows' ReplaceFileW gives these errors after it has moved the old file away. Their names are
# ERROR_UNABLE_TO_MOVE_REPLACEMENT and ERROR_UNABLE_TO_MOVE_REPLACEMENT_2.
WINDOWS_ERRORS_AFTER_REMOVAL = 1176, 1177


class NotReplaceableError(OSError):
    """The file cannot be replaced by another, though it could be written in place."""


class OldFileGoneError(OSError):
    """Replacing failed halfway. `filename` is the temporary file, which holds the only copy."""


def check_replaceable(path: str) -> None:
    """Raise the OSError that `replace_file` would raise before it writes. Change nothing."""
    _remove(_create_temporary_file(path))


def replace_file(path: str, data: bytes) -> None:
    """Make `data` the content of the file at `path`, which need not exist.

    `path` must not be a symbolic link. The file keeps its owner, mode and access list.

    Raises:
        OSError: Saving failed. The old file is unchanged, unless this is an OldFileGoneError.
    """
    temporary = _create_temporary_file(path)
    try:
        with open(temporary, "wb") as file:
            file.write(data)
            file.flush()
            with ignoring_unsupported():
                os.fsync(file.fileno())
    except BaseException:
        _remove(temporary)
        raise
    _move_into_place(temporary, path)


def _create_temporary_file(path: str) -> str:
    """Create an empty file beside `path`, and return its path.

    If `path` exists, the new file gets its permissions, and is never more widely readable than it.
    """
    if not path:
        raise OSError(errno.ENOENT, os.strerror(errno.ENOENT))
    temporary = os.path.join(os.path.dirname(path), f".chipfit-{os.urandom(6).hex()}.tmp")
    flags = os.O_CREAT | os.O_EXCL
    if not os.path.lexists(path):
        os.close(os.open(temporary, flags, 0o666))
        return temporary
    os.close(os.open(path, os.O_WRONLY))  # a file that may not be written is not replaced either
    with _marking_not_replaceable():
        os.close(os.open(temporary, flags, 0o600))
        try:
            copy_permissions(path, temporary)
        except BaseException:
            _remove(temporary)
            raise
    return temporary


def _move_into_place(temporary: str, path: str) -> None:
    """Rename the finished file to `path`. If that fails, remove it unless it is the only copy."""
    had_old_file = os.path.lexists(path)
    try:
        if had_old_file:
            with _marking_not_replaceable():
                _rename_over(temporary, path)
        else:
            os.replace(temporary, path)
    except BaseException as error:
        is_old_file_gone = had_old_file and not os.path.lexists(path)
        if not is_old_file_gone and not isinstance(error, OldFileGoneError):
            _remove(temporary)
        elif isinstance(error, OSError):
            raise OldFileGoneError(error.errno, error.strerror, temporary) from None
        raise


def _rename_over(temporary: str, path: str) -> None:
    """Rename a file over an existing one. On Windows, only ReplaceFileW keeps the access list."""
    if sys.platform == "win32":
        import ctypes

        if not ctypes.windll.kernel32.ReplaceFileW(path, temporary, None, 0, None, None):
            error = ctypes.WinError()
            if error.winerror in WINDOWS_ERRORS_AFTER_REMOVAL:
                raise OldFileGoneError(None, error.strerror, temporary)
            raise error
    else:
        os.replace(temporary, path)


@contextmanager
def _marking_not_replaceable() -> Iterator[None]:
    """Turn an error that a write in place would avoid into a NotReplaceableError."""
    try:
        yield
    except OSError as error:
        if error.errno in NOT_REPLACEABLE_ERRORS:
            raise NotReplaceableError(error.errno, error.strerror) from None
        raise


def _remove(temporary: str) -> None:
    """Remove a temporary file. A failure to do so must not hide the error that came first."""
    with suppress(OSError):
        os.remove(temporary)
