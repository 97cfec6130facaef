"""Copying a file's owner, mode and access list, so that saving never changes who can read it."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from errno import EINVAL, ENOSYS, ENOTSUP

KEPT_ATTRIBUTES = "system.", "user.", "security.selinux"  # Linux keeps access lists in "system."
COPYFILE_ACL = 1  # the flag of macOS's copyfile(3) that copies the access list alone


def copy_permissions(old_path: str, new_path: str) -> None:
    """Give the file at `new_path` the permissions of the one at `old_path`, or raise OSError.

    On Windows the access list is copied later, by ReplaceFileW in `replacing.py`.
    """
    old = os.stat(old_path)
    new = os.stat(new_path)
    if (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
        os.chown(new_path, old.st_uid, old.st_gid)
    if sys.platform == "linux":
        _copy_extended_attributes(old_path, new_path)
    elif sys.platform == "darwin":
        _require_ctypes()
        _copy_macos_access_list(old_path, new_path)
    elif sys.platform == "win32":
        _require_ctypes()
    if old.st_mode != os.stat(new_path).st_mode:
        os.chmod(new_path, old.st_mode)


@contextmanager
def ignoring_unsupported() -> Iterator[None]:
    """Suppress the errors by which a drive says that it has no such operation."""
    try:
        yield
    except OSError as error:
        if error.errno not in (EINVAL, ENOSYS, ENOTSUP):
            raise


def _copy_extended_attributes(old_path: str, new_path: str) -> None:
    """Copy Linux's extended attributes, and remove those that the new file got from its folder."""
    wanted = _extended_attributes(old_path)
    inherited = _extended_attributes(new_path)
    for name in inherited.keys() - wanted.keys():
        os.removexattr(new_path, name)
    for name, value in wanted.items() - inherited.items():
        os.setxattr(new_path, name, value)


def _extended_attributes(path: str) -> dict[str, bytes]:
    """Return the extended attributes of a file that saving keeps, by name."""
    names = []
    with ignoring_unsupported():
        names = os.listxattr(path)
    return {name: os.getxattr(path, name) for name in names if name.startswith(KEPT_ATTRIBUTES)}


def _copy_macos_access_list(old_path: str, new_path: str) -> None:
    """Copy a file's access list with macOS's copyfile(3)."""
    import ctypes

    system = ctypes.CDLL(None, use_errno=True)
    if system.copyfile(os.fsencode(old_path), os.fsencode(new_path), None, COPYFILE_ACL):
        number = ctypes.get_errno()
        raise OSError(number, os.strerror(number))


def _require_ctypes() -> None:
    """Raise OSError if this Python lacks ctypes, the only way to a macOS or Windows access list."""
    try:
        import ctypes  # noqa: F401
    except ImportError:
        raise OSError(ENOTSUP, "this Python lacks ctypes, which keeps the access list") from None
