"""Measure the slow tail of the times, by one run of a whole process on each of many medleys.

python benchmark/tail.py [--quick]
"""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path
from statistics import median

from measure import SOURCE, Chipfit
from report import JUDGE_SECONDS, table

import chipfit

TRIALS = [  # the program, the size, the number of seeds from 1 up, and the seconds until a cut-off
    ("command", 40, 4000, 60),
    ("bundle", 40, 4000, 60),
    ("command", 100, 100, 8),
]


def tail_row(scratch: Path, program: str, size: int, count: int, limit: int) -> dict[str, str]:
    """Time `program` on the first `count` medleys of a size, and return the table's row."""
    ours = Chipfit(SOURCE, scratch / "tail.py", program)
    chip = scratch / "medley.in"
    runs = []
    for seed in range(1, 1 + count):
        chip.write_text(chipfit.generate(size, seed, "medley"))
        runs.append(ours.solve(chip, size, limit))
        if runs[-1].seconds > JUDGE_SECONDS:
            print(f"{program}, N = {size}, seed {seed}: {runs[-1].seconds:.1f} s", file=sys.stderr)
    seconds = sorted(run.seconds for run in runs)
    return {
        "medleys": f"{count:,} at N = {size}",
        "program": program,
        "median s": f"{median(seconds):.2f}",
        "19 in 20 within s": f"{seconds[count * 19 // 20 - 1]:.2f}",
        f"over {JUDGE_SECONDS} s": str(sum(time > JUDGE_SECONDS for time in seconds)),
        "slowest s": f"{seconds[-1]:.1f}",
        "cut off": f"{sum(run.answer is None for run in runs)} at {limit} s",
        "MB": f"{max(run.megabytes for run in runs):.0f}",
    }


def tail_table(scratch: Path, *, quick: bool) -> str:
    divisor = 20 if quick else 1
    return table(
        [
            tail_row(scratch, name, size, count // divisor, limit)
            for name, size, count, limit in TRIALS
        ]
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print(tail_table(Path(folder), quick="--quick" in sys.argv))
