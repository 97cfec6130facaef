"""Measure what each part of the solver buys, by timing a copy of the source that lacks it.

python benchmark/ablate.py FOLDER ... [--parts NAME ...]
"""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean

from parts import PARTS

SOURCE = Path(__file__).parent.parent / "src"
TIMING_SCRIPT = Path(__file__).with_name("timing.py")
START_SECONDS = 0.03  # added to each time, as a user waits for Python to start too

Timings = list[tuple[float, str]]


def copy_without(part: str | None, folder: Path) -> None:
    shutil.copytree(SOURCE / "chipfit", folder / "chipfit")
    if part:
        name, text, stand_in = PARTS[part]
        path = folder / "chipfit/solver" / name
        source = path.read_text(encoding="utf-8")
        if source.count(text) != 1:
            raise SystemExit(f"{part}: expected {text!r} once in {name}")
        path.write_text(source.replace(text, stand_in), encoding="utf-8")


def timings(part: str | None, chips: list[Path], limit: float) -> Timings:
    with tempfile.TemporaryDirectory() as folder:
        copy_without(part, Path(folder))
        command = [sys.executable, TIMING_SCRIPT, str(limit), *chips]
        output = subprocess.check_output(
            command, env=os.environ | {"PYTHONPATH": folder}, text=True
        )
    return [(float(seconds), answer) for seconds, answer in map(str.split, output.splitlines())]


def table_row(part: str, chips: list[Path], limit: float) -> str:
    with ThreadPoolExecutor() as pool:  # side by side, so that a slow spell hits both alike
        whole, without = pool.map(lambda off: timings(off, chips, limit), [None, part])
    ratios = {}
    for chip, (seconds, answer), (slower, other) in zip(chips, whole, without, strict=True):
        if answer != other and "stopped" not in (answer, other):
            raise SystemExit(f"{chip}: {answer} with {part}, but {other} without")
        ratios[chip] = (START_SECONDS + slower) / (START_SECONDS + seconds)
    worst = max(ratios, key=ratios.__getitem__)
    cells = [
        part,
        f"{geometric_mean(ratios.values()):.2f}",
        str(sum(ratio > 2 for ratio in ratios.values())),
        f"{ratios[worst]:.1f} ({worst.parent.name}/{worst.stem})",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS), metavar="NAME")
    parser.add_argument("--time-limit", type=float, default=3, help="seconds for each chip")
    args = parser.parse_args()
    chips = [chip for folder in args.folders for chip in sorted(folder.glob("*.in"))]
    if not chips:
        parser.error("no .in files in those folders")
    print("| turned off | time, by geometric mean | chips over twice as slow | worst |")
    print("| --- | --- | --- | --- |")
    for part in args.parts:
        print(table_row(part, chips, args.time_limit), flush=True)


if __name__ == "__main__":
    main()
