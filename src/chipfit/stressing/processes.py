"""What the system must do for a program's processes: give them a stack, measure and end them."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

MOST_MEMORY = 512 << 20  # bytes; judges let the stack take it all
SET_CHILD_SUBREAPER = 36  # of Linux's prctl


class Usage(NamedTuple):
    """Processor time, and the most bytes that were in memory."""

    seconds: float
    memory: int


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


def usage_of(process: subprocess.Popen[bytes]) -> Usage | None:
    """None where the system does not tell. If the process has ended, it gets its `returncode`."""
    if sys.platform == "win32":
        process.poll()
        return None
    ended, status, usage = os.wait4(process.pid, os.WNOHANG)
    if ended:
        process.returncode = os.waitstatus_to_exitcode(status)
        unit = 1 if sys.platform == "darwin" else 1024
        return Usage(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit)
    with suppress(OSError):  # only Linux tells while it runs
        fields = _status_fields(Path(f"/proc/{process.pid}/stat"))
        ticks, pages = sum(map(int, fields[11:15])), int(fields[21])
        return Usage(ticks / os.sysconf("SC_CLK_TCK"), pages * os.sysconf("SC_PAGE_SIZE"))
    return Usage(0, 0)


def _status_fields(path: Path) -> list[bytes]:
    """Those after the name, which may hold anything."""
    return path.read_bytes().rpartition(b")")[2].split()


def raise_the_stack_limit() -> None:
    """For all that this process starts. On Windows and macOS, that is left to the linker."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
        most = MOST_MEMORY if hard == resource.RLIM_INFINITY else min(MOST_MEMORY, hard)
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
            if int(_status_fields(status)[1]) == os.getpid():
                children.add(int(status.parent.name))
    return children
