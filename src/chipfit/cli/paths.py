"""Questions about a path: where its links lead, and whether it names a descriptor or a file."""

from __future__ import annotations

import filecmp
import os
import re
import stat
from errno import ELOOP
from typing import NamedTuple

MAX_LINKS = 64  # in one chain of symbolic links; Linux itself follows at most 40
# Linux lists descriptors under /proc, by process and by thread. macOS and the BSDs use /dev/fd.
DESCRIPTOR_PATH = re.compile(
    r"(?:/dev|(?P<process>/proc/[0-9]+)(?:/task/[0-9]+)?)/fd/(?P<number>0|[1-9][0-9]{0,8})"
)


class Descriptor(NamedTuple):
    """A file descriptor's number, and whether it is this process's or another's."""

    number: int
    is_ours: bool


def follow_links(path: str) -> str:
    """Return the path to which the symbolic links at `path` lead, stopping at any descriptor.

    `os.path.realpath` would go on past a descriptor to its file. It would also accept names such as
    `missing/../file`, which the system refuses.
    """
    for _ in range(MAX_LINKS):
        if descriptor_at(path) or not os.path.islink(path):
            return path
        path = os.path.join(os.path.dirname(path), os.readlink(path))
    raise OSError(ELOOP, os.strerror(ELOOP))


def descriptor_at(path: str) -> Descriptor | None:
    """Return the descriptor whose entry in a folder such as /dev/fd is at `path`, if any."""
    folder, name = os.path.split(path)
    if not name.isdecimal() or not os.path.isdir(folder or os.curdir):
        return None
    match = DESCRIPTOR_PATH.fullmatch(os.path.join(os.path.realpath(folder), name))
    if not match:
        return None
    # /dev/fd names no process, and always lists this one's descriptors.
    is_ours = match["process"] in (None, os.path.realpath("/proc/self"))
    return Descriptor(int(match["number"]), is_ours)


def is_same_file(one: str | int, other: str | int) -> bool:
    """Return whether two paths or descriptors are known to be one file, by its inode number."""
    try:
        first = os.stat(one)
        second = os.stat(other)
    except OSError:
        return False
    return first.st_ino != 0 and os.path.samestat(first, second)


def may_be_same_file(path: str, other: str | int) -> bool:
    """Return whether `path` may be the same regular file as `other`, a path or a descriptor.

    Some network and cloud drives give every file the inode number 0. There, two files are told
    apart by their size, their time of change and, unless one is a descriptor, their content.
    """
    try:
        first = os.stat(path)
        second = os.stat(other)
    except OSError:
        return False
    if not (stat.S_ISREG(first.st_mode) and stat.S_ISREG(second.st_mode)):
        return False
    if first.st_ino and second.st_ino:
        return os.path.samestat(first, second)
    if (first.st_size, first.st_mtime) != (second.st_size, second.st_mtime):
        return False
    return isinstance(other, int) or filecmp.cmp(path, other, shallow=False)
