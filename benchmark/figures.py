"""Measure every figure in docs/benchmark.md, on generated chips and those in this folder.

python benchmark/figures.py [--quick]    prints them, and saves them with a plot in build/benchmark/
"""

from __future__ import annotations

import argparse
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import kinds
from measure import CONTEST_SIZE, SOURCE, Chipfit, best_runs, chips_in, compiled_example
from race import LIMIT_SECONDS, race
from report import Race, plot, proof_table, speed_table, spread, table
from stopped import stopped_table
from tail import tail_table

HERE = Path(__file__).parent
OUT = HERE.parent / "build/benchmark"
LARGE_MEDLEY_SECONDS = 10  # some stay unproven, for every solver


class Figures:
    """The benchmark's chips and contenders, with methods that measure its Markdown tables."""

    def __init__(self, scratch: Path, *, quick: bool) -> None:
        # Generate the chips in a separate process. A child inherits this process's peak memory,
        # so this one must stay small.
        flags = ["--quick"] if quick else []
        subprocess.run([sys.executable, kinds.__file__, scratch, *flags], check=True)
        self.scratch = scratch
        self.quick = quick
        self.chips = {
            (kind, size): chips_in(scratch / f"{kind}-{size}")
            for size, of_size in kinds.SEEDS.items()
            for kind in of_size
        }
        self.chips["slow", 40] = chips_in(HERE / "slow")
        self.chips["bred", 40] = chips_in(HERE / "bred")
        self.chips["too-slow", 40] = [] if quick else chips_in(HERE / "too-slow")
        self.ours = Chipfit(SOURCE, scratch / "main.py")
        self.example = compiled_example(scratch)
        self.races: list[Race] = []

    def sections(self) -> Iterator[tuple[str, str]]:
        """Yield the title and the table of each section, measuring it when it is reached."""
        yield "The slow tail", tail_table(self.scratch, quick=self.quick)
        yield "Solving", self.solving()
        yield "Proving", proof_table(self.races)
        yield "PyPy", self.on_pypy()
        yield "Stopped runs", stopped_table(quick=self.quick)
        yield "Explanations", self.explanations()

    def solving(self) -> str:
        """Race on every chip, keep the results in `races`, and return the table of times."""
        for (kind, size), chips in self.chips.items():
            is_large_medley = kind == "medley" and size > CONTEST_SIZE
            limit = LARGE_MEDLEY_SECONDS if is_large_medley else LIMIT_SECONDS
            self.races += [race(kind, chip, self.ours, self.example, limit=limit) for chip in chips]
        return speed_table(self.races)

    def on_pypy(self) -> str:
        """Return the table of how much slower the bundle is on PyPy."""
        if not (pypy := shutil.which("pypy3")):
            return "Not measured: there is no pypy3 on the path."
        rows = []
        for kind, chips in self._contest_chips("random", "deep", "medley", max_chips=20).items():
            ratios = [self._slowdown(chip, pypy) for chip in chips]
            rows.append({"chips": f"{kind} ({len(chips)})", "times as slow": spread(ratios, max)})
        return table(rows)

    def explanations(self) -> str:
        """Return the table of the times of `chipfit explain`."""
        rows = []
        by_kind = self._contest_chips("random", "cover", "rings", "shaped", "deep", max_chips=10)
        for kind, chips in by_kind.items():
            seconds = [self.ours.run(chip, LIMIT_SECONDS, "explain").seconds for chip in chips]
            rows.append({"chips": f"{kind} ({len(chips)})", "explain s": spread(seconds, max)})
        return table(rows)

    def _contest_chips(self, *names: str, max_chips: int | None = None) -> dict[str, list[Path]]:
        """Return the first `max_chips` chips at N = 40 of each named kind."""
        return {kind: self.chips[kind, 40][:max_chips] for kind in names}

    def _slowdown(self, chip: Path, other: str) -> float:
        """Return the bundle's time on the Python `other`, divided by its time on this one."""
        runs = best_runs(
            {
                "usual": lambda: self.ours.submit(chip, LIMIT_SECONDS, sys.executable),
                "other": lambda: self.ours.submit(chip, LIMIT_SECONDS, other),
            }
        )
        return runs["other"].seconds / runs["usual"].seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="fewer seeds, and no slow chips")
    quick = parser.parse_args().quick
    OUT.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, (OUT / "figures.md").open("w") as saved:
        figures = Figures(Path(scratch), quick=quick)
        for title, text in figures.sections():
            for file in sys.stdout, saved:
                print(f"## {title}\n\n{text}\n", file=file, flush=True)
    plot(figures.races, OUT / "benchmark.png")


if __name__ == "__main__":
    main()
