"""Race chipfit against HiGHS, SCIP, CP-SAT and the C++ example. Fail if exact answers differ.

python benchmark/race.py FOLDER ...    the .in files there, in the plain contest format
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from pathlib import Path

from measure import (
    CONTEST_SIZE,
    SOURCE,
    Chipfit,
    Run,
    add_program_option,
    best_runs,
    chips_in,
    compiled_example,
    run_example,
    run_peer,
    size_of,
)
from peers import PEERS
from report import Proving, Race, proof_table, speed_table
from timing import source_of

LIMIT_SECONDS = 60
EXAMPLE_SECONDS = 10


def race(
    group: str,
    chip: Path,
    ours: Chipfit,
    example: Path | None,
    baseline: Chipfit | None = None,
    limit: float = LIMIT_SECONDS,
) -> Race:
    """Time every contender on one chip, and exit if two exact answers differ.

    The C++ `example` runs only up to the contest's size. It proves nothing, so it may be wrong.
    `baseline` is chipfit at another commit.
    """
    size = size_of(chip)
    fastest, first_run = fastest_peer(chip, limit)
    unused_runs = [first_run]  # the peer's first turn reuses the run that chose it
    contenders = {
        "ours": lambda: ours.solve(chip, size, limit),
        "peer": lambda: unused_runs.pop() if unused_runs else run_peer(fastest, chip, limit),
    }
    if baseline:
        contenders["baseline"] = lambda: baseline.solve(chip, size, limit)
    if example and size <= CONTEST_SIZE:
        contenders["C++"] = lambda: run_example(example, chip, EXAMPLE_SECONDS)
    runs = best_runs(contenders)
    exact = [first_run, *(run for name, run in runs.items() if name != "C++")]
    answers = {run.answer for run in exact if run.answer}
    if len(answers) > 1:
        raise SystemExit(f"{chip}: the answers differ: {answers}")
    times = ", ".join(f"{name} {run.seconds:.3f} s" for name, run in runs.items())
    print(f"{group}/{chip.name}: {times}", file=sys.stderr)
    proving = _prove(chip, ours) if runs["ours"].answer else None
    return Race(
        group, size, runs["ours"], runs["peer"], runs.get("C++"), runs.get("baseline"), proving
    )


def fastest_peer(chip: Path, limit: float) -> tuple[str, Run]:
    """Return the name and the run of the fastest peer on a chip.

    Only the fastest counts, so a peer is stopped once it has clearly lost.
    """
    runs = {}
    for peer in PEERS:
        runs[peer] = run_peer(peer, chip, limit)
        limit = min(limit, 1.25 * runs[peer].seconds)
    answers = {run.answer for run in runs.values() if run.answer}
    if len(answers) > 1:
        raise SystemExit(f"{chip}: the answers differ: {answers}")
    return min(runs.items(), key=lambda item: item[1].seconds)


def _prove(chip: Path, ours: Chipfit) -> Proving:
    """Time `prove` and `verify` on a chip. A proof that does not verify ends the benchmark."""
    proof = ours.bundle.with_name("chip.proof")
    proving = ours.run(chip, 3 * LIMIT_SECONDS, "prove", "-o", proof)
    verifying = ours.run(chip, 3 * LIMIT_SECONDS, "verify", "-", proof)
    return Proving(proving.seconds, verifying.seconds, proof.stat().st_size / 1000)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--against", metavar="COMMIT", help="race that commit too")
    add_program_option(parser, "bundle")
    args = parser.parse_args()
    empty = [folder for folder in args.folders if not chips_in(folder)]
    if empty:
        parser.error(f"no .in files in {empty[0]}")
    with tempfile.TemporaryDirectory() as scratch, source_of(args.against) as other:
        ours = Chipfit(SOURCE, Path(scratch, "main.py"), args.program)
        baseline = args.against and Chipfit(other, Path(scratch, "baseline.py"), args.program)
        example = compiled_example(Path(scratch))
        races = [
            race(folder.name, chip, ours, example, baseline)
            for folder in args.folders
            for chip in chips_in(folder)
        ]
    print(speed_table(races), proof_table(races), sep="\n\n")


if __name__ == "__main__":
    main()
