"""Race chipfit against HiGHS, SCIP and CP-SAT, and fail if any two answers differ.

python benchmark/run.py                       generated chips at N = 40
python benchmark/run.py --sizes 40 126 400    generated chips at each size
python benchmark/run.py FOLDER ...            the .in files there, in the plain contest format
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import CONTEST_SIZE, Chipfit, Run, run_peer
from peers import PEERS
from report import Proving, Race, plot, tables

from chipfit.generating.families import FAMILIES

SOURCE = Path(__file__).parent.parent / "src"
REPEATS = 3
BASELINE_SECONDS = 3


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    add = parser.add_argument
    add("folders", nargs="*", type=Path, metavar="FOLDER")
    add("--sizes", nargs="+", type=int, default=[], help="generate these sizes")
    add("--families", nargs="+", choices=FAMILIES, metavar="NAME", help="and only these families")
    add("--pool", nargs="+", default=[], metavar="NAME", help="folders that get a joint row too")
    add("--seeds", type=int, default=3, help="chips for each family and size")
    add("--min-size", type=int, default=1, help="leave out smaller chips")
    add("--time-limit", type=float, default=60, help="seconds for each run")
    add("--baseline", type=Path, metavar="SRC", help="another checkout's src, to race as well")
    add("--plot", type=Path, help="a picture to write")
    args = parser.parse_args()
    for folder in args.folders:
        if not any(folder.glob("*.in")):
            parser.error(f"no .in files in {folder}")
    if unknown := set(args.pool) - {folder.name for folder in args.folders}:
        parser.error(f"--pool: no folder is named {min(unknown)}")
    args.sizes = args.sizes or ([] if args.folders else [CONTEST_SIZE])
    return args


def chips(args: argparse.Namespace, ours: Chipfit, scratch: Path) -> Iterator[tuple[str, Path]]:
    for folder in args.folders:
        yield from ((folder.name, path) for path in sorted(folder.glob("*.in")))
    for size in args.sizes:
        for family in args.families or FAMILIES:
            for seed in range(1, args.seeds + 1):
                path = scratch / f"{family}-{size}-{seed}.in"
                ours.write(path, "generate", "--size", size, "--seed", seed, "--family", family)
                yield f"generated {family}" if args.families else "generated", path


def best_runs(contenders: dict[str, Callable[[], Run]]) -> dict[str, Run]:
    """They take turns, so that a slow spell of the machine hits them alike."""
    best = {name: contender() for name, contender in contenders.items()}
    for _ in range(REPEATS - 1):
        for name, contender in contenders.items():
            if best[name].answer:
                best[name] = min(best[name], contender(), key=lambda run: run.seconds)
    return best


def try_peers(chip: Path, limit: float) -> dict[str, Run]:
    """Only the fastest counts, so a peer is stopped once it has clearly lost."""
    runs = {}
    for peer in PEERS:
        runs[peer] = run_peer(peer, chip, limit)
        limit = min(limit, 2 * runs[peer].seconds)
    return runs


def race(
    group: str, chip: Path, size: int, ours: Chipfit, baseline: Chipfit | None, limit: float
) -> tuple[Race, set[str]]:
    """The race, and all the answers that were given."""
    peers = try_peers(chip, limit)
    fastest = min(peers, key=lambda peer: peers[peer].seconds)
    contenders = {
        "ours": lambda: ours.solve(chip, size, limit),
        "peer": lambda: run_peer(fastest, chip, limit),
    }
    if baseline:
        contenders["baseline"] = lambda: baseline.solve(chip, size, BASELINE_SECONDS)
    runs = best_runs(contenders)
    answers = {run.answer for run in (*runs.values(), *peers.values()) if run.answer}
    proving = prove(chip, ours, limit) if runs["ours"].answer else None
    return Race(group, size, runs["ours"], runs["peer"], runs.get("baseline"), proving), answers


def prove(chip: Path, ours: Chipfit, limit: float) -> Proving:
    """A proof that does not verify ends the benchmark."""
    proof = ours.bundle.with_name("chip.proof")
    runs = best_runs(
        {
            "solve": lambda: ours.run(chip, limit),
            "prove": lambda: ours.run(chip, 3 * limit, "prove", "-o", proof),
            "verify": lambda: ours.run(chip, 3 * limit, "verify", "-", proof),
        }
    )
    return Proving(*(run.seconds for run in runs.values()), proof.stat().st_size / 1000)


def main() -> int:
    args = parse_arguments()
    races, differences = [], 0
    with tempfile.TemporaryDirectory() as scratch:
        ours = Chipfit(SOURCE, Path(scratch, "main.py"))
        baseline = args.baseline and Chipfit(args.baseline, Path(scratch, "baseline.py"))
        for group, path in chips(args, ours, Path(scratch)):
            with path.open() as file:
                size = int(file.readline().split()[0])
            if size < args.min_size:
                continue
            result, answers = race(group, path, size, ours, baseline, args.time_limit)
            races.append(result)
            differences += len(answers) > 1
            verdict = f"{result.ours.seconds:.3f} s, peer {result.peer.seconds:.3f} s"
            verdict += f"; ANSWERS DIFFER: {answers}" * (len(answers) > 1)
            print(f"{group}/{path.name}: {verdict}", file=sys.stderr)
    if not races:
        raise SystemExit("no chip is as large as --min-size")
    print("\n".join(tables(races, args.pool)))
    if args.plot:
        plot(races, args.plot)
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
