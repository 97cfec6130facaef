"""What the system must do for a program's processes: give them a judge's stack, and end them."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

STACK_BYTES = 512 << 20  # judges let the stack take all of the memory limit
SET_CHILD_SUBREAPER = 36  # of Linux's prctl


class Processes:
    """Those that are started from now on."""

    def __init__(self) -> None:
        self.others = _children()  # which the shell that became this process may have left to it
        _adopt_orphans()

    def end(self, process: subprocess.Popen[bytes] | None) -> None:
        """Leave nothing of it behind."""
        if process:
            _kill_group(process)
            process.wait()
        while orphans := _children() - self.others:  # each one's own come next
            for orphan in orphans:
                with suppress(OSError):
                    os.kill(orphan, signal.SIGKILL)
                os.waitpid(orphan, 0)


def raise_the_stack_limit() -> None:
    """For all that this process starts. On Windows, only a program's linker can set it."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
        most = STACK_BYTES if hard == resource.RLIM_INFINITY else min(STACK_BYTES, hard)
        if soft != resource.RLIM_INFINITY and soft < most:
            with suppress(OSError, ValueError):
                resource.setrlimit(resource.RLIMIT_STACK, (most, hard))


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
