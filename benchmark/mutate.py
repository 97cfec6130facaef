"""Hunt for chips that are slow for the submission, by mutating the slowest ones known.

    python benchmark/mutate.py SECONDS OUT_FOLDER [CHIP ...]

Starts from the given chips and from every generated family, and writes the slowest it finds.
"""

from __future__ import annotations

import argparse
import random
import time
from pathlib import Path

from measure import CONTEST_SIZE
from timing import timed_solve

import chipfit
from chipfit.generating.families import FAMILIES

KEPT = 8  # lineages, so that one kind of slow chip does not crowd out the others
GIVE_UP_SECONDS = 20


def seconds_for(text: str) -> float:
    return timed_solve(chipfit.parse(text), GIVE_UP_SECONDS)[0]


def mutated(text: str, rng: random.Random) -> str:
    """The chip with a few slots, bus lists or shares changed."""
    first, *lines = text.splitlines()
    size = int(first)
    for _ in range(rng.choice([1, 2, 4, 12])):
        row, column = rng.randrange(size), rng.randrange(size)
        kind = rng.random()
        if kind < 0.25:
            slot = rng.choices("./C", [10, 10, 1])[0]
            lines[row] = lines[row][:column] + slot + lines[row][column + 1 :]
        elif kind < 0.85:
            bus = lines[size + row].split()[1:]
            if bus and rng.random() < 0.5:
                bus.remove(rng.choice(bus))
            if rng.random() < 0.8 and str(column + 1) not in bus:
                bus.append(str(column + 1))
            lines[size + row] = " ".join([str(len(bus)), *bus])
        else:
            side = rng.choice([-2, -1])
            shares = lines[side].split()
            binding = [index for index, share in enumerate(shares) if float(share) < 0.9]
            index = rng.choice([*binding, *binding, column])
            shares[index] = f"{min(1, float(shares[index]) * rng.uniform(0.8, 1.2)):.3f}"
            lines[side] = " ".join(shares)
    return "\n".join([first, *lines]) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("seconds", type=float)
    parser.add_argument("out", type=Path)
    parser.add_argument("chips", nargs="*", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_intermixed_args()
    rng = random.Random(args.seed)
    texts = [path.read_text() for path in args.chips]
    texts += [
        chipfit.generate(CONTEST_SIZE, seed, family) for family in FAMILIES for seed in range(10)
    ]
    slowest = sorted(((seconds_for(text), text) for text in texts), reverse=True)[:KEPT]
    deadline, tried = time.monotonic() + args.seconds, 0
    while time.monotonic() < deadline:
        lineage = tried % KEPT
        child = mutated(slowest[lineage][1], rng)
        slowest[lineage] = max(slowest[lineage], (seconds_for(child), child))
        tried += 1
    args.out.mkdir(parents=True, exist_ok=True)
    for rank, (seconds, text) in enumerate(sorted(slowest, reverse=True), 1):
        (args.out / f"mutant-{rank}.in").write_text(text)
        print(f"mutant-{rank}.in: {seconds:.2f} s")
    print(f"{tried} mutants tried")


if __name__ == "__main__":
    main()
