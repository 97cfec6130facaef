"""Measure the processor time, the memory and the waiting of a program and its children.

No figure grows because the machine is busy: time spent in the queue for a processor is neither
processor time nor waiting.
"""

from __future__ import annotations

import mmap
import re
import sys
from contextlib import suppress
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, NamedTuple

import psutil

if TYPE_CHECKING:
    from resource import struct_rusage

KILOBYTE = 1024
PEAK_LINE = re.compile(rb"^VmHWM:\s*(\d+) kB", re.MULTILINE)  # in Linux's /proc/PID/status
ACTIVE_STATES = psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP  # "running" includes queueing
PEAK_TOLERANCE = 1.1  # Linux counts pages in batches, so two readings of one peak can differ


class Usage(NamedTuple):
    """What one run has used.

    Attributes:
        seconds: The processor time of all its processes.
        memory: The most bytes that they had in memory at once.
        waiting: The seconds during which all of them were asleep or blocked.
    """

    seconds: float = 0.0
    memory: int = 0
    waiting: float = 0.0

    @property
    def duration(self) -> float:
        """About how many seconds the run would have lasted on an idle machine."""
        return self.seconds + self.waiting


class UsageMeter:
    """A meter of one run's `Usage`, fed by samples and by the totals of ended processes."""

    def __init__(self) -> None:
        self.sampled_seconds = 0.0
        self.ended_seconds = 0.0
        self.memory = 0
        self.waiting = 0.0
        self.start = monotonic()
        self.last_sample = self.start
        self.last_set_sizes: dict[int, int] = {}  # the last reading of `_set_size`, by process id

    def usage(self) -> Usage:
        """Return what the run is known to have used so far."""
        return Usage(max(self.sampled_seconds, self.ended_seconds), self.memory, self.waiting)

    def sample_peak(self, process: psutil.Process) -> None:
        """Read the peak memory of one running `process`. This is cheap enough to do often."""
        self.memory = max(self.memory, _peak_memory(process))

    def sample(self, processes: list[psutil.Process]) -> None:
        """Read all that the running `processes` have used. Parents must precede their children.

        In that order, a child that ends during the sample is never counted both by itself and in
        its parent's total.
        """
        seconds = sum(map(_processor_seconds, processes))
        self.sampled_seconds = max(self.sampled_seconds, seconds)
        for process in processes:
            self.sample_peak(process)
        self._sample_joint_memory(processes)
        self._sample_waiting(processes)

    def add_ended(self, totals: struct_rusage) -> None:
        """Add the `totals` that `wait4` gives for a process and the children that it waited for."""
        self.ended_seconds += totals.ru_utime + totals.ru_stime
        # macOS gives this figure in bytes, and the other systems in kilobytes.
        peak = totals.ru_maxrss * (1 if sys.platform == "darwin" else KILOBYTE)
        # On Linux a child's `ru_maxrss` starts at chipfit's own peak, so only a higher figure
        # says anything about the child.
        inherited = _peak_memory(psutil.Process()) if sys.platform == "linux" else 0
        if peak > inherited * PEAK_TOLERANCE:
            self.memory = max(self.memory, peak)
        elif not self.memory:  # it ended before the first sample, so count the pages it touched
            self.memory = min(peak, totals.ru_minflt * mmap.PAGESIZE)

    def _sample_joint_memory(self, processes: list[psutil.Process]) -> None:
        """Add up the memory of several processes, counting the pages that they share once.

        A process counts with the lesser of its last two readings, because a single reading can
        count a page twice, as between a `vfork` and its `exec`.
        """
        set_sizes = {}
        if len(processes) > 1:
            set_sizes = {process.pid: _set_size(process) for process in processes}
        steady = sum(min(size, self.last_set_sizes.get(pid, 0)) for pid, size in set_sizes.items())
        self.memory = max(self.memory, steady)
        self.last_set_sizes = set_sizes

    def _sample_waiting(self, processes: list[psutil.Process]) -> None:
        """Count the time since the last sample as waiting, if no thread wants a processor."""
        now = monotonic()
        if sys.platform != "linux":  # only Linux tells a sleeping thread from a queueing one
            self.waiting = max(now - self.start - self.sampled_seconds, 0)
        elif not any(map(_is_active, processes)):
            self.waiting += now - self.last_sample
        self.last_sample = now


def _processor_seconds(process: psutil.Process) -> float:
    """Return the processor time of a process and of the children that it has waited for."""
    with suppress(psutil.Error):
        times = process.cpu_times()
        return float(times.user + times.system + times.children_user + times.children_system)
    return 0.0


def _peak_memory(process: psutil.Process) -> int:
    """Return the most bytes that a process has had in memory, or else those that it has now."""
    with suppress(psutil.Error, OSError):
        if sys.platform == "linux":  # psutil does not give this figure
            line = PEAK_LINE.search(Path(f"/proc/{process.pid}/status").read_bytes())
            return int(line[1]) * KILOBYTE if line else 0
        memory = process.memory_info()
        return int(getattr(memory, "peak_wset", memory.rss))
    return 0


def _set_size(process: psutil.Process) -> int:
    """Return a process's proportional set size, or its unique set size outside Linux.

    Both are in bytes. The first divides each shared page among the processes that share it, and the
    second leaves shared pages out.
    """
    with suppress(psutil.Error):
        memory = process.memory_full_info()
        return int(getattr(memory, "pss", memory.uss))
    return 0


def _is_active(process: psutil.Process) -> bool:
    """Return whether a thread of a Linux process is running, or queueing for processor or disk."""
    with suppress(psutil.Error):
        if process.status() in ACTIVE_STATES:
            return True
        for thread in process.threads():
            with suppress(psutil.Error):
                if psutil.Process(thread.id).status() in ACTIVE_STATES:
                    return True
    return False
