"""Time one contender on one chip, in a process of its own.

A contender is chipfit, the C++ example or a *peer*: one of the general solvers in peers.py.
"""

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
MAX_REPEATED_SECONDS = 2  # a longer run is not repeated
PEERS_SCRIPT = str(Path(__file__).with_name("peers.py"))
CONTEST_SIZE = 40  # above this, the command runs in place of a bundle
PROGRAMS = "command", "bundle", "numpy-bundle"
# Compiled modules are kept, as they are in an installed package.
ENVIRONMENT = {
    name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"
}


@dataclass(frozen=True)
class Run:
    """The answer, wall time and peak memory of one process. `answer` is None after a cut-off."""

    answer: str | None
    seconds: float
    megabytes: float


class Chipfit:
    """A version of chipfit as a contender.

    Its package is in the folder `source`, and its bundle is written to the path `bundle`. `program`
    is one of `PROGRAMS`, and says what `solve` runs up to the contest's size.
    """

    def __init__(self, source: Path, bundle: Path, program: str = "bundle") -> None:
        self.program = program
        self.environment = ENVIRONMENT | {"PYTHONPATH": str(source.resolve())}
        flags = ["--numpy"] if program == "numpy-bundle" else []
        self.bundle = self.write(bundle, "bundle", *flags)

    def write(self, path: Path, *arguments: object) -> Path:
        """Run a chipfit command, save its output in `path`, and return that path.

        The command gets a process of its own so that this one stays small: every process that we
        time inherits our peak memory.
        """
        with path.open("w") as file:
            subprocess.run(_command(arguments), stdout=file, env=self.environment, check=True)
        return path

    def run(self, chip: Path, limit: float, *arguments: object) -> Run:
        """Time the command with these `arguments`, and the chip on its standard input."""
        return _timed(_command(arguments), chip, limit, self.environment)

    def solve(self, chip: Path, size: int, limit: float) -> Run:
        """Time a solve by the chosen program, or by the command above the contest's size."""
        if size > CONTEST_SIZE or self.program == "command":
            return self.run(chip, limit)
        return self.submit(chip, limit, sys.executable)

    def submit(self, chip: Path, limit: float, python: str) -> Run:
        """Time the bundle on the interpreter `python`, isolated as on a judge."""
        flags = ["-I"] if self.program == "numpy-bundle" else ["-I", "-S"]
        return _timed([python, *flags, str(self.bundle)], chip, limit, ENVIRONMENT)


def add_program_option(parser: argparse.ArgumentParser, default: str) -> None:
    text = f"what to time up to N = {CONTEST_SIZE} (default: {default})"
    parser.add_argument("--program", choices=PROGRAMS, default=default, help=text)


def run_peer(peer: str, chip: Path, limit: float) -> Run:
    return _timed([sys.executable, PEERS_SCRIPT, peer, str(limit)], chip, limit, ENVIRONMENT)


def compiled_example(folder: Path, name: str = "solution") -> Path | None:
    """Compile a C++ example into `folder` and return its path, or None without a compiler."""
    compiler = shutil.which("g++") or shutil.which("clang++")
    if not compiler:
        return None
    source = EXAMPLES / f"{name}.cpp"
    program = folder / name
    subprocess.run([compiler, "-std=c++17", "-O2", "-o", program, source], check=True)
    return program


def run_example(program: Path, chip: Path, limit: float) -> Run:
    return _timed([str(program)], chip, limit, ENVIRONMENT)


def best_runs(contenders: dict[str, Callable[[], Run]]) -> dict[str, Run]:
    """Return the fastest run of each contender.

    The contenders take turns, so that a slow spell of the machine hits them alike.
    """
    best = {name: contender() for name, contender in contenders.items()}
    for _ in range(REPEATS - 1):
        for name, contender in contenders.items():
            if best[name].seconds < MAX_REPEATED_SECONDS:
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
    """Kill a process without reaping it. `Popen.kill` may reap it, and so lose its figures."""
    with suppress(ProcessLookupError):
        os.kill(process, signal.SIGKILL)


def _timed(command: list[str], chip: Path, limit: float, environment: dict[str, str]) -> Run:
    """Run and measure `command` on a chip. Kill it after `limit` seconds, and exit if it fails."""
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
        answer = stdout.read().strip()
        messages = stderr.read()
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    if seconds >= limit or answer.startswith("stopped"):  # CP-SAT may give up a little early
        return Run(None, limit, megabytes)
    if process.returncode:
        raise SystemExit(f"{chip}: {command[1:4]} failed:\n{answer}\n{messages}")
    return Run(answer, seconds, megabytes)
