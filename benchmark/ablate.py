"""Measure what each part of the solver buys, by timing a copy of the source that lacks it.

python benchmark/ablate.py FOLDER ... [--parts NAME ...]
"""

from __future__ import annotations

import argparse
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from statistics import geometric_mean, mean

from measure import SOURCE, START_SECONDS, add_program_option, chips_in
from parts import PARTS
from report import table
from timing import Timer

ALONE_SCRIPT = Path(__file__).with_name("alone.py")
LIMIT_SECONDS = 1.5
OVERHEAD_LIMIT_SECONDS = 5

Groups = dict[str, list[Path]]  # The chips of each folder, by its name.


def copy_without(part: str | None, folder: Path) -> None:
    """Copy the source into `folder`, with one part turned off, or whole if `part` is None."""
    shutil.copytree(SOURCE / "chipfit", folder / "chipfit")
    if part:
        name, text, replacement = PARTS[part]
        path = folder / "chipfit/solver" / name
        source = path.read_text(encoding="utf-8")
        if source.count(text) != 1:
            raise SystemExit(f"{part}: expected {text!r} once in {name}")
        path.write_text(source.replace(text, replacement), encoding="utf-8")


def ratios_without(
    parts: list[str], chips: list[Path], program: str
) -> dict[str, dict[Path, float]]:
    """Return, by part and by chip, the time without that part over the whole solver's time.

    All copies are timed on one chip before the next, so that a slow spell of the machine hits them
    alike. The whole solver is timed first and last, and the mean of the two is used.
    """
    ratios: dict[str, dict[Path, float]] = {part: {} for part in parts}
    with ExitStack() as stack:
        solvers = {off: _start_solver(off, program, stack) for off in (None, *parts)}
        for chip in chips:
            runs = [
                solvers[off].time(chip.read_text(), LIMIT_SECONDS) for off in (None, *parts, None)
            ]
            answers = {run.answer for run in runs} - {None}
            if len(answers) > 1:
                raise SystemExit(f"{chip}: the answers differ: {answers}")
            first, *without, last = (START_SECONDS + run.seconds for run in runs)
            for part, seconds in zip(parts, without, strict=True):
                ratios[part][chip] = seconds / mean([first, last])
    return ratios


def parts_table(groups: Groups, parts: list[str], program: str = "command") -> str:
    """Return a table of how many times slower the solver is without each part."""
    rows = []
    every_chip = [chip for chips in groups.values() for chip in chips]
    for part, ratios in ratios_without(parts, every_chip, program).items():
        row = {"turned off": part}
        for name, chips in groups.items():
            row[f"{name} ({len(chips)})"] = f"{geometric_mean(map(ratios.get, chips)):.2f}"
        worst = max(ratios, key=ratios.__getitem__)
        row["over twice as slow"] = str(sum(ratio > 2 for ratio in ratios.values()))
        row["worst"] = f"{ratios[worst]:.1f} ({_name(worst)})"
        rows.append(row)
    return table(rows)


def overhead_table(groups: Groups) -> str:
    """Return a table of how many times slower the portfolio is than its best search alone."""
    rows = []
    for name, chips in groups.items():
        command = [sys.executable, ALONE_SCRIPT, str(OVERHEAD_LIMIT_SECONDS), *chips]
        lines = map(str.split, subprocess.check_output(command, text=True).splitlines())
        costs = [
            (float(ratio), best, chip) for (ratio, best), chip in zip(lines, chips, strict=True)
        ]
        worst, best, chip = max(costs)
        rows.append(
            {
                "chips": f"{name} ({len(chips)})",
                "times the best search alone": f"{geometric_mean(cost[0] for cost in costs):.2f}",
                "over 3 times": str(sum(cost[0] > 3 for cost in costs)),
                "worst": f"{worst:.1f} ({_name(chip)}, against {best})",
            }
        )
    return table(rows)


def _start_solver(part: str | None, program: str, stack: ExitStack) -> Timer:
    """Start a timer for a temporary copy of the solver that lacks `part`."""
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    copy_without(part, folder)
    return stack.enter_context(Timer(folder, program))


def _name(chip: Path) -> str:
    return f"{chip.parent.name}/{chip.stem}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--parts", nargs="*", choices=PARTS, default=list(PARTS), metavar="NAME")
    add_program_option(parser, "command")
    args = parser.parse_args()
    groups = {folder.name: chips_in(folder) for folder in args.folders}
    if not all(groups.values()):
        parser.error("a folder has no .in files")
    print(parts_table(groups, args.parts, args.program), overhead_table(groups), sep="\n\n")


if __name__ == "__main__":
    main()
