"""Run one contender on one chip, in a process of its own."""

from __future__ import annotations

import argparse
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "src"
EXAMPLES = SOURCE.parent / "examples"
START_SECONDS = 0.03  # added to a time taken inside a process, as a user waits for Python too
REPEATS = 2
MOST_REPEATED_SECONDS = 2
PEERS_SCRIPT = str(Path(__file__).with_name("peers.py"))
CONTEST_SIZE = 40  # above this, the command runs in place of a bundle
PROGRAMS = "command", "bundle", "numpy-bundle"
# Compiled modules are kept, as they are in an installed package.
ENVIRONMENT = {
    name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"
}


@dataclass(frozen=True)
class Run:
    answer: str | None  # None: stopped at the time limit
    seconds: float
    megabytes: float


class Chipfit:
    """The chipfit whose package is in the folder `source`. It solves by one of the `PROGRAMS`."""

    def __init__(self, source: Path, bundle: Path, program: str = "bundle") -> None:
        self.program = program
        self.environment = ENVIRONMENT | {"PYTHONPATH": str(source.resolve())}
        self.bundle = self.write(bundle, "bundle", *["--numpy"] * (program == "numpy-bundle"))

    def write(self, path: Path, *arguments: object) -> Path:
        """In a process of its own, because a child's peak memory starts from this one's."""
        with path.open("w") as file:
            subprocess.run(_command(arguments), stdout=file, env=self.environment, check=True)
        return path

    def run(self, chip: Path, limit: float, *arguments: object) -> Run:
        return _timed(_command(arguments), chip, limit, self.environment)

    def solve(self, chip: Path, size: int, limit: float) -> Run:
        if size > CONTEST_SIZE or self.program == "command":
            return self.run(chip, limit)
        return self.submit(chip, limit, sys.executable)

    def submit(self, chip: Path, limit: float, python: str) -> Run:
        flags = ["-I"] if self.program == "numpy-bundle" else ["-I", "-S"]
        return _timed([python, *flags, str(self.bundle)], chip, limit, ENVIRONMENT)


def add_program_option(parser: argparse.ArgumentParser, default: str) -> None:
    text = f"what to time up to N = {CONTEST_SIZE} (default: {default})"
    parser.add_argument("--program", choices=PROGRAMS, default=default, help=text)


def run_peer(peer: str, chip: Path, limit: float) -> Run:
    return _timed([sys.executable, PEERS_SCRIPT, peer, str(limit)], chip, limit, ENVIRONMENT)


def compiled_example(folder: Path, name: str = "solution") -> Path | None:
    """One of the C++ programs that a contestant would write, or None without a compiler."""
    if not (compiler := shutil.which("g++") or shutil.which("clang++")):
        return None
    source, program = EXAMPLES / f"{name}.cpp", folder / name
    subprocess.run([compiler, "-std=c++17", "-O2", "-o", program, source], check=True)
    return program


def run_example(program: Path, chip: Path, limit: float) -> Run:
    return _timed([str(program)], chip, limit, ENVIRONMENT)


def best_runs(contenders: dict[str, Callable[[], Run]]) -> dict[str, Run]:
    """They take turns, so that a slow spell of the machine hits them alike."""
    best = {name: contender() for name, contender in contenders.items()}
    for _ in range(REPEATS - 1):
        for name, contender in contenders.items():
            if best[name].seconds < MOST_REPEATED_SECONDS:
                best[name] = min(best[name], contender(), key=lambda run: run.seconds)
    return best


def chips_in(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.in"))


def size_of(chip: Path) -> int:
    with chip.open() as file:
        return int(file.readline().split()[0])


def _command(arguments: tuple[object, ...]) -> list[str]:
    return [sys.executable, "-m", "chipfit", *map(str, arguments)]


def _kill(process: int) -> None:
    """`Popen.kill` may reap the process first, and its figures would be lost."""
    with suppress(ProcessLookupError):
        os.kill(process, signal.SIGKILL)


def _timed(command: list[str], chip: Path, limit: float, environment: dict[str, str]) -> Run:
    """A process that reaches the limit is killed."""
    with (
        chip.open("rb") as stdin,
        tempfile.TemporaryFile("w+") as stdout,
        tempfile.TemporaryFile("w+") as stderr,
    ):
        start = time.perf_counter()
        process = subprocess.Popen(
            command, stdin=stdin, stdout=stdout, stderr=stderr, env=environment
        )
        killer = threading.Timer(limit, _kill, [process.pid])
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
    if seconds >= limit or answer.startswith("stopped"):  # CP-SAT may give up a little early
        return Run(None, limit, megabytes)
    if process.returncode:
        raise SystemExit(f"{chip}: {command[1:4]} failed:\n{answer}\n{messages}")
    return Run(answer, seconds, megabytes)
