"""Run one contender on one chip, in a process of its own."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, replace
from pathlib import Path

PEERS_SCRIPT = str(Path(__file__).with_name("peers.py"))
SOLVE_ONLY = """
import sys, time, chipfit
chip, solve = chipfit.read(sys.stdin.buffer), chipfit.solve
start = time.perf_counter()
solve(chip, engine=sys.argv[1], time_limit=float(sys.argv[2]))
print(time.perf_counter() - start)
"""


@dataclass(frozen=True)
class Run:
    answer: str | None  # None: stopped at the time limit
    seconds: float
    solve_seconds: float
    megabytes: float


def run_peer(peer: str, chip: Path, limit: float) -> Run:
    run, messages = _timed([sys.executable, PEERS_SCRIPT, peer, str(limit)], chip, limit)
    return replace(run, solve_seconds=float(messages.split()[-1])) if run.answer else run


def run_chipfit(bundle: Path | None, chip: Path, limit: float) -> Run:
    """The bundle if one is given, and otherwise the command."""
    command = ["-I", "-S", str(bundle)] if bundle else ["-m", "chipfit", f"--time-limit={limit}"]
    run, _ = _timed([sys.executable, *command], chip, limit)
    engine = "simplex" if bundle else "auto"
    inner, _ = _timed([sys.executable, "-c", SOLVE_ONLY, engine, str(limit)], chip, limit)
    return replace(run, solve_seconds=float(inner.answer or limit))


def _timed(command: list[str], chip: Path, limit: float) -> tuple[Run, str]:
    """A run, and its standard error. A process that outlives the limit by half is killed."""
    with (
        chip.open("rb") as stdin,
        tempfile.TemporaryFile("w+") as stdout,
        tempfile.TemporaryFile("w+") as stderr,
    ):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=stderr)
        killer = threading.Timer(1.5 * limit + 5, process.kill)
        killer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            seconds = time.perf_counter() - start
            killer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        stdout.seek(0)
        stderr.seek(0)
        answer, messages = stdout.read().strip(), stderr.read()
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    if seconds >= limit and not (answer.isdigit() or answer == "impossible"):
        return Run(None, limit, limit, megabytes), messages
    if process.returncode or answer.startswith("stopped"):
        raise SystemExit(f"{chip}: {command[1:3]} failed:\n{answer}\n{messages}")
    return Run(answer, seconds, seconds, megabytes), messages
