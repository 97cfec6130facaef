"""Time the solver alone, without Python's start-up, in a worker process that stays running.

The solver may be that of another commit. Run as a script, this file is the worker: it reads lines
of JSON, [chip, seconds, program], and answers each with a `Timing`.
"""

from __future__ import annotations

import io
import json
import signal
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from measure import CONTEST_SIZE, ENVIRONMENT, SOURCE


class Timing(NamedTuple):
    """The processor time and the answer of one solve."""

    seconds: float
    answer: str | None  # None if the solve was cut off
    busiest: str = ""  # the search that did the most work


class CutOff(BaseException):
    """Raised to end a solve at its limit. It is no `Exception`, which a solver might catch."""


class Timer:
    """A worker process that times the chipfit whose package is in the folder `source`."""

    def __init__(self, source: Path, program: str = "command") -> None:
        self.source = source
        self.program = program
        self.process = subprocess.Popen(
            [sys.executable, __file__],
            env=ENVIRONMENT | {"PYTHONPATH": str(source), "OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,  # Ctrl-C is for the caller, who still needs this process
        )

    def __enter__(self) -> Timer:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.communicate()

    def time(self, text: str, limit: float) -> Timing:
        """Time one solve of the chip `text`, cutting it off after `limit` seconds."""
        print(json.dumps([text, limit, self.program]), file=self.process.stdin, flush=True)
        reply = self.process.stdout.readline()
        if not reply:
            raise RuntimeError(f"the solver in {self.source} failed")
        return Timing(*json.loads(reply))


@contextmanager
def source_of(commit: str | None) -> Iterator[Path]:
    """Provide the `src` folder of a commit, or that of this checkout if `commit` is None."""
    if commit is None:
        yield SOURCE
        return
    command = ["git", "archive", "--end-of-options", commit, "src"]
    archive = subprocess.run(command, cwd=SOURCE.parent, capture_output=True)
    if archive.returncode:
        raise SystemExit(f"{commit}: {archive.stderr.decode().strip()}")
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extraction_filter = getattr(tarfile, "data_filter", None)
            files.extractall(folder)
        yield Path(folder, "src")


def timed_solve(text: str, limit: float, program: str = "command") -> Timing:
    """Time one solve in this process, using only public names, which every commit has."""
    import chipfit

    chip = chipfit.parse(text)
    is_plain = program == "bundle" and chip.size <= CONTEST_SIZE
    signal.signal(signal.SIGPROF, _cut_off)
    start = time.process_time()
    try:
        try:
            signal.setitimer(signal.ITIMER_PROF, limit)
            result = chipfit.solve(chip, engine="simplex" if is_plain else "auto")
            seconds = time.process_time() - start
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    except CutOff:
        return Timing(limit, None)
    searches = result.statistics["searches"]
    busiest = max(searches, key=lambda search: search["work"], default={"name": ""})
    return Timing(seconds, str(result), busiest["name"])


def _cut_off(*_: object) -> None:
    raise CutOff


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(timed_solve(*json.loads(line))), flush=True)
