"""Chips for the tests, as text in the contest format."""

from pathlib import Path
from random import Random

ROOT = Path(__file__).parent.parent
SAMPLE = (ROOT / "examples/chip.in").read_text()
IMPOSSIBLE = (ROOT / "examples/impossible.in").read_text()
ICPC = (ROOT / "examples/icpc.in").read_text()
CASES = sorted((ROOT / "tests/cases").glob("*.in"))


def chip_text(grid, buses, row_shares, column_shares):
    lists = [" ".join(map(str, [len(bus), *(column + 1 for column in bus)])) for bus in buses]
    shares = [" ".join(f"{share:.3f}" for share in line) for line in (row_shares, column_shares)]
    return "\n".join([str(len(grid)), *grid, *lists, *shares]) + "\n"


def small_chip(seed, largest=4):
    """Any lists, and shares high enough that most answers are above 0."""
    rng = Random(seed)
    size = rng.choice([1, 2, *[largest - 1, largest] * 4])
    grid = ["".join(rng.choices("./C", [12, 5, rng.choice([0, 2])], k=size)) for _ in range(size)]
    lengths = rng.choices([0, 1, 2, 3], [1, 7, 4, 1], k=size)
    buses = [rng.sample(range(size), min(length, size)) for length in lengths]
    shares = [min(1, rng.uniform(1, 2.6) / size) for _ in range(2 * size)]
    return chip_text(grid, buses, shares[:size], shares[size:])


def coverage(buses, share, old=()):
    """Row 1 picks columns under its heat, and each other row gains a component if one is picked."""
    size = len(buses) + 1
    grid = ["/" + "." * (size - 1)]
    grid += [("C" if row in old else ".") + "/" * (size - 1) for row in range(1, size)]
    return chip_text(grid, [[], *buses], [share] + [1] * (size - 1), [1] * size)


def set_cover(seed, size):
    """Random lists of up to six columns. These make the search branch."""
    rng = Random(seed)
    length = min(rng.randint(3, 6), size // 3)
    buses = [rng.sample(range(1, size), length) for _ in range(1, size)]
    old = rng.sample(range(1, size), rng.choice([0, 0, size // 3]))
    return coverage(buses, rng.uniform(0.85, 1.2) / (length + 1), old)


def cycles(count, length, offsets, share):
    """Disjoint copies of one cyclic pattern of lists."""
    return coverage(
        [
            [1 + copy * length + (start + offset) % length for offset in offsets]
            for copy in range(count)
            for start in range(length)
        ],
        share,
    )


# Twenty Fano planes: far beyond what the search can finish.
ENDLESS = cycles(20, 7, [0, 1, 3], 0.26)
