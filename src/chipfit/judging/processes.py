"""Keep track of all the processes of a run, so that each is measured and none is left behind.

A *run* is one execution of the user's program on one input. To *reap* a process is to wait for it
after it has ended, which yields its exit status and its total use of time and memory.
"""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from contextlib import suppress
from time import monotonic

import psutil

from chipfit.judging.problem import MAX_MEMORY_BYTES
from chipfit.judging.usage import UsageMeter

PR_SET_CHILD_SUBREAPER = 36  # an option of Linux's prctl
SAMPLE_SECONDS = 0.02  # between searches for children, which read the whole table of processes


def prepare_to_judge() -> None:
    """Let this process wait for the programs that it starts, and raise their stack limit."""
    if sys.platform != "win32":
        # While SIGCHLD is ignored, the system discards each child's exit status and totals.
        if signal.getsignal(signal.SIGCHLD) == signal.SIG_IGN:
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        _set_stack_limit()
    if sys.platform == "linux":
        _adopt_orphans()


class ProcessTree:
    """The processes of one run: the `root` that we start, and all that descend from it.

    Make the tree before its root is started. Every process that appears below ours from then on
    belongs to the tree, even one that leaves the root's group or outlives its parent.
    """

    def __init__(self) -> None:
        self.meter = UsageMeter()
        self.root: subprocess.Popen[bytes] | None = None
        self.members: list[psutil.Process] = []  # parents first
        self.next_sample = monotonic() + SAMPLE_SECONDS
        # A shell that became this process by `exec` may have left it children. They are not ours.
        self.foreign_pids = {process.pid for process in _descendants()}

    def watch(self, root: subprocess.Popen[bytes]) -> None:
        """Start tracking `root`, a process that has just been started in its own session."""
        self.root = root
        with suppress(psutil.Error):
            self.members = [psutil.Process(root.pid)]

    def poll(self) -> int | None:
        """Bring the meter up to date. Return the root's exit status, or None while it runs."""
        assert self.root
        for process in self.members[:1]:  # the root, whose peak is read at every poll
            self.meter.sample_peak(process)
        if monotonic() >= self.next_sample:
            self._find_members()
            self.meter.sample(self.members)
            self.next_sample = monotonic() + SAMPLE_SECONDS
        self._reap_root(is_blocking=False)
        return self.root.returncode

    def end(self) -> None:
        """Kill every process of the tree and add its usage to the meter. This is idempotent."""
        if self.root and sys.platform != "win32":
            with suppress(OSError):
                os.killpg(self.root.pid, signal.SIGKILL)
        if sys.platform != "linux":  # outside Linux, the root's children are lost once it ends
            self._kill_members()
        self._reap_root(is_blocking=True)
        self._kill_members()
        while self._reap_orphans():
            self._kill_members()  # any that were started in the meantime

    def _find_members(self) -> None:
        """Refresh `members`. Outside Linux an orphan is no descendant, so known ones are kept."""
        found = []
        for process in _descendants():
            with suppress(psutil.Error):
                if process.pid in self.foreign_pids or process.ppid() in self.foreign_pids:
                    self.foreign_pids.add(process.pid)
                else:
                    found.append(process)
        if sys.platform != "linux":
            found += [known for known in self.members if known not in found and known.is_running()]
        self.members = found

    def _kill_members(self) -> None:
        """Kill the members, and forget any that we may not kill, so that we never wait for it."""
        self._find_members()
        killed = []
        for process in self.members:
            with suppress(psutil.Error):
                process.kill()
                killed.append(process)
        self.members = killed

    def _reap_root(self, *, is_blocking: bool) -> None:
        """Set the root's `returncode` if it has ended. With `is_blocking`, wait until it has."""
        root = self.root
        if root is None or root.returncode is not None:
            return
        if sys.platform == "win32":
            root.returncode = root.wait() if is_blocking else root.poll()
            return
        with suppress(ChildProcessError):  # an interrupted call has already reaped it
            pid, status, totals = os.wait4(root.pid, 0 if is_blocking else os.WNOHANG)
            if pid:
                root.returncode = os.waitstatus_to_exitcode(status)
                self.meter.add_ended(totals)

    def _reap_orphans(self) -> bool:
        """Wait for the killed members, and return whether any was ours to wait for.

        On Linux each becomes our child when its parent has ended.
        """
        has_reaped = False
        if sys.platform == "linux":
            for process in self.members:
                with suppress(ChildProcessError):  # its own parent has waited for it
                    _, _, totals = os.wait4(process.pid, 0)
                    self.meter.add_ended(totals)
                    has_reaped = True
        return has_reaped


def _descendants() -> list[psutil.Process]:
    """Return the processes below this one, each after its parent."""
    if sys.platform == "linux":
        try:
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        except ChildProcessError:  # we have no child, as is usual between runs
            return []
    return list(psutil.Process().children(recursive=True))


def _set_stack_limit() -> None:
    """Let a stack take all the memory that is allowed, and no more, as judges do.

    On Windows and macOS the linker decides a program's stack.
    """
    if sys.platform != "win32":
        import resource

        _, hard = resource.getrlimit(resource.RLIMIT_STACK)
        soft = MAX_MEMORY_BYTES if hard == resource.RLIM_INFINITY else min(MAX_MEMORY_BYTES, hard)
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_STACK, (soft, hard))


def _adopt_orphans() -> None:
    """Ask Linux to make this process the parent of any descendant whose own parent ends."""
    with suppress(ImportError, OSError, AttributeError):
        import ctypes

        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
