"""Make the table in docs/contest.md: which family catches which of the examples' mistakes.

python benchmark/mistakes.py
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

from measure import CONTEST_SIZE, EXAMPLES, compiled_example
from report import table

import chipfit
from chipfit.generating.families import family_draft

FAMILIES = "free", "heat", "diagonal", "heat-diagonal", "mixed", "medley", "cliques"
MISTAKES = "greedy", "bisection", "floats", "no_buses", "one_flow"
SEEDS = range(1, 21)


def count_wrong(command: list[str | Path], answers: dict[str, str]) -> str:
    """Return a table cell: how many chips `command` gets wrong, or "-" if it refuses any.

    `answers` maps the text of each chip to its right answer.
    """
    runs = [subprocess.run(command, input=text, capture_output=True, text=True) for text in answers]
    if any(run.returncode for run in runs):
        return "-"
    return str(
        sum(run.stdout.strip() != answers[text] for run, text in zip(runs, answers, strict=True))
    )


def main() -> None:
    commands = {name: [sys.executable, EXAMPLES / f"wrong_{name}.py"] for name in MISTAKES}
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        floor = compiled_example(Path(scratch), "wrong_floor")
        if floor:
            commands["floor"] = [floor]
        for family in FAMILIES:
            chips = [family_draft(CONTEST_SIZE, seed, family).spelt() for seed in SEEDS]
            answers = {spelt.text(): str(chipfit.solve(spelt.chip())) for spelt in chips}
            cells = {
                name.replace("_", " "): count_wrong(line, answers)
                for name, line in commands.items()
            }
            rows.append({"family": f"`{family}`"} | cells)
    print(table(rows))


if __name__ == "__main__":
    main()
