"""Regular files that are written whole or not at all, and keep their owner and rights."""

from __future__ import annotations

import os
import shutil
from contextlib import suppress
from errno import EINVAL, ENOSYS, ENOTSUP
from io import FileIO

ACCESS_LISTS = "system.", "security.selinux"  # the extended attributes that grant access
USUAL, PRIVATE = 0o666, 0o600  # a draft is private until it has the old file's rights


def check_folder(path: str) -> None:
    """Fail now if no new file can be made beside `path`."""
    with _draft_beside(path, PRIVATE) as draft:
        pass
    os.remove(draft.name)


def save_file(path: str, data: bytes) -> None:
    """Replace the file by a finished draft, or write in place where that would change too much.

    That is so if it has other names, or if its folder, its rights or its mount allow no stand-in.
    Only on Linux can Python read all of a file's rights, so elsewhere it is always so.
    """
    exists = os.path.exists(path)
    if exists and (os.stat(path).st_nlink > 1 or not hasattr(os, "listxattr")):
        return _overwrite(path, data)
    is_writing = False
    try:
        draft = _draft_beside(path, PRIVATE if exists else USUAL)
        try:
            with draft:
                if exists:
                    _copy_rights(path, str(draft.name))
                is_writing = True
                write_all(draft, data)
                _sync(draft)
            is_writing = False
            os.replace(draft.name, path)
        finally:
            with suppress(OSError):
                os.remove(draft.name)
    except OSError:
        if is_writing or not exists:
            raise
        _overwrite(path, data)


def write_all(file: FileIO, data: bytes) -> None:
    """Python leaves a short write to its caller."""
    rest = memoryview(data)
    while rest:
        rest = rest[os.write(file.fileno(), rest) :]


def opened_in_place(path: str) -> FileIO:
    """For writing, with its content as it is."""
    return FileIO(os.open(path, os.O_WRONLY | getattr(os, "O_BINARY", 0)), "w")


def _draft_beside(path: str, mode: int) -> FileIO:
    name = os.path.join(os.path.dirname(path), f".chipfit-{os.urandom(6).hex()}.tmp")
    return FileIO(name, "x", opener=lambda name, flags: os.open(name, flags, mode))


def _copy_rights(path: str, draft: str) -> None:
    """Give the empty draft the old file's rights and no others, or else raise OSError."""
    old, new = os.stat(path), os.stat(draft)
    if (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
        os.chown(draft, old.st_uid, old.st_gid)
    for inherited in _access_lists(draft).keys() - _access_lists(path).keys():
        os.removexattr(draft, inherited)
    shutil.copystat(path, draft)  # it passes over an access list that it cannot copy
    os.utime(draft)
    if _rights(draft) != _rights(path):
        raise PermissionError


def _rights(path: str) -> object:
    status = os.stat(path)
    return status.st_uid, status.st_gid, status.st_mode, _access_lists(path)


def _access_lists(path: str) -> dict[str, bytes]:
    try:
        names = os.listxattr(path)
    except OSError as error:
        if error.errno != ENOTSUP:
            raise
        names = []
    return {name: os.getxattr(path, name) for name in names if name.startswith(ACCESS_LISTS)}


def _sync(file: FileIO) -> None:
    try:
        os.fsync(file.fileno())
    except OSError as error:
        if error.errno not in (EINVAL, ENOSYS, ENOTSUP):  # the drive has no such thing
            raise


def _overwrite(path: str, data: bytes) -> None:
    """What is overwritten is put back after a failure, unless we may not read it."""
    size = os.path.getsize(path)
    former = b""
    with suppress(PermissionError), open(path, "rb") as old:
        former = old.read(len(data))
    with opened_in_place(path) as file:
        try:
            write_all(file, data)
            file.truncate()
        except BaseException:
            with suppress(OSError):
                file.truncate(size)
                file.seek(0)
                write_all(file, former)
            raise
