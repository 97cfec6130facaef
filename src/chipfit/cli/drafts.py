"""A file is replaced whole or not at all, and keeps its owner, its mode and its access list."""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from errno import EINVAL, ENOENT, ENOSYS, ENOTSUP

KEPT_ATTRIBUTES = "system.", "user.", "security.selinux"  # Linux has access lists among the first
COPYFILE_ACL = 1  # of macOS


@contextmanager
def draft_of(name: str) -> Iterator[tuple[str, str]]:
    """An empty file with the rights of `name` and no others, and the path that it is to take."""
    path = os.path.realpath(name) if os.path.islink(name) else name
    if not path:
        raise OSError(ENOENT, os.strerror(ENOENT))
    draft = os.path.join(os.path.dirname(path), f".chipfit-{os.urandom(6).hex()}.tmp")
    if exists := os.path.lexists(path):
        os.close(os.open(path, os.O_WRONLY))  # what may not be written is not replaced either
    os.close(os.open(draft, os.O_CREAT | os.O_EXCL, 0o600 if exists else 0o666))
    try:
        if exists:
            _copy_rights(path, draft)
        yield draft, path
    finally:
        with suppress(OSError):
            os.remove(draft)


def replace(name: str, data: bytes) -> None:
    with draft_of(name) as (draft, path):
        with open(draft, "wb") as file:
            file.write(data)
            file.flush()
            with _where_supported():
                os.fsync(file.fileno())
        if sys.platform == "win32" and os.path.exists(path):  # this call keeps the access list
            if not ctypes.windll.kernel32.ReplaceFileW(path, draft, None, 0, None, None):
                raise ctypes.WinError()
        else:
            os.replace(draft, path)


def _copy_rights(path: str, draft: str) -> None:
    old, new = os.stat(path), os.stat(draft)
    if (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
        os.chown(draft, old.st_uid, old.st_gid)
    if sys.platform == "linux":
        wanted, inherited = _attributes(path), _attributes(draft)
        for attribute in inherited.keys() - wanted.keys():
            os.removexattr(draft, attribute)
        for attribute, value in wanted.items() - inherited.items():
            os.setxattr(draft, attribute, value)
    elif sys.platform == "darwin":
        system = ctypes.CDLL(None, use_errno=True)
        if system.copyfile(os.fsencode(path), os.fsencode(draft), None, COPYFILE_ACL):
            raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    if old.st_mode != os.stat(draft).st_mode:
        os.chmod(draft, old.st_mode)


def _attributes(path: str) -> dict[str, bytes]:
    names = []
    with _where_supported():
        names = os.listxattr(path)
    return {name: os.getxattr(path, name) for name in names if name.startswith(KEPT_ATTRIBUTES)}


@contextmanager
def _where_supported() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno not in (EINVAL, ENOSYS, ENOTSUP):  # the drive has no such thing
            raise
