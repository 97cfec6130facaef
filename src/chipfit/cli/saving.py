"""Regular files that are written whole or not at all."""

from __future__ import annotations

import os
import shutil
from contextlib import suppress
from errno import EACCES, EBUSY, EPERM, EROFS, EXDEV
from io import FileIO

# Why a file that `>` could write may be impossible to replace: its folder, owner or mount.
CANNOT_REPLACE = EACCES, EBUSY, EPERM, EROFS, EXDEV


def check_folder(path: str) -> None:
    """Fail now if no new file can be made beside `path`."""
    with _draft_beside(path) as draft:
        pass
    os.remove(draft.name)


def save_file(path: str, data: bytes) -> None:
    """Replace the file by a finished draft, or write in place where that would change too much."""
    exists = os.path.exists(path)
    if exists and os.stat(path).st_nlink > 1:  # its other names must get the text too
        return _overwrite(path, data)
    try:
        return _replace(path, data)
    except OSError as error:
        if not (exists and error.errno in CANNOT_REPLACE):
            raise
    return _overwrite(path, data)


def write_all(file: FileIO, data: bytes) -> None:
    """Python leaves a short write to its caller."""
    rest = memoryview(data)
    while rest:
        rest = rest[os.write(file.fileno(), rest) :]


def _draft_beside(path: str) -> FileIO:
    name = f".chipfit-{os.urandom(6).hex()}.tmp"
    return open(os.path.join(os.path.dirname(path), name), "xb", buffering=0)


def _replace(path: str, data: bytes) -> None:
    draft = _draft_beside(path)
    name = str(draft.name)
    try:
        with draft:
            if os.path.exists(path):
                _copy_rights(path, name)
            write_all(draft, data)
            os.fsync(draft.fileno())
        os.replace(name, path)
    except BaseException:
        with suppress(OSError):
            os.remove(name)
        raise


def _copy_rights(path: str, draft: str) -> None:
    """The owner, the group, the mode and any access list, before there is anything to read."""
    old, new = os.stat(path), os.stat(draft)
    if (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
        os.chown(draft, old.st_uid, old.st_gid)
    shutil.copystat(path, draft)
    os.utime(draft)


def _overwrite(path: str, data: bytes) -> None:
    """What is overwritten is put back after a failure, unless we may not read it."""
    size = os.path.getsize(path)
    former = b""
    with suppress(PermissionError), open(path, "rb") as old:
        former = old.read(len(data))
    with FileIO(os.open(path, os.O_WRONLY | getattr(os, "O_BINARY", 0)), "w") as file:
        try:
            write_all(file, data)
            file.truncate()
        except BaseException:
            with suppress(OSError):
                file.truncate(size)
                file.seek(0)
                write_all(file, former)
            raise
