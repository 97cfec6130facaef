"""Chips for the tests, as text in the contest format."""

import os
from functools import cache
from pathlib import Path
from random import Random

from recipes import Recipe

import chipfit

ROOT = Path(__file__).parents[2]
SAMPLE = (ROOT / "examples/chip.in").read_text()
IMPOSSIBLE = (ROOT / "examples/impossible.in").read_text()
ICPC = (ROOT / "examples/icpc.in").read_text()
DESIGNED = ["planes", "circulant", "cliques", "flawed", "bridged"]
CASES = sorted((ROOT / "tests/cases").glob("*.in"))


def many(quick, thorough):
    """Return the number of inputs that a random test tries. `.ci/run` sets THOROUGH."""
    return thorough if os.environ.get("THOROUGH") else quick


def some(cases, step):
    """Return every `step`th of some slow inputs, or all of them under THOROUGH."""
    return list(cases)[:: many(step, 1)]


def chip_text(grid, buses, row_shares, column_shares):
    """Return a chip's file. It shares no code with chipfit's writer, so it can test the reader."""
    lists = [" ".join(map(str, [len(bus), *(column + 1 for column in bus)])) for bus in buses]
    shares = [" ".join(f"{share:.3f}" for share in line) for line in (row_shares, column_shares)]
    return "\n".join([str(len(grid)), *grid, *lists, *shares]) + "\n"


def small_chip(seed, largest=4):
    """Return a chip with random lists, and shares high enough that most answers are above 0."""
    rng = Random(seed)
    size = rng.choice([1, 2, *[largest - 1, largest] * 4])
    grid = ["".join(rng.choices("./C", [12, 5, rng.choice([0, 2])], k=size)) for _ in range(size)]
    lengths = rng.choices([0, 1, 2, 3], [1, 7, 4, 1], k=size)
    buses = [rng.sample(range(size), min(length, size)) for length in lengths]
    shares = [min(1, rng.uniform(1, 2.6) / size) for _ in range(2 * size)]
    return chip_text(grid, buses, shares[:size], shares[size:])


def coverage(buses, share, old=()):
    """Return a maximum coverage chip, whose first row is a feeder with this `share`.

    Each other row has one of `buses`, and can hold one component if a listed column is filled.
    The rows in `old` hold theirs already.
    """
    size = len(buses) + 1
    grid = ["/" + "." * (size - 1)]
    grid += [("C" if row in old else ".") + "/" * (size - 1) for row in range(1, size)]
    return chip_text(grid, [[], *buses], [share] + [1] * (size - 1), [1] * size)


def set_cover(seed, size):
    """Return a coverage chip with random lists of up to six columns, which need branching."""
    rng = Random(seed)
    length = min(rng.randint(3, 6), size // 3)
    buses = [rng.sample(range(1, size), length) for _ in range(1, size)]
    old = rng.sample(range(1, size), rng.choice([0, 0, size // 3]))
    return coverage(buses, rng.uniform(0.85, 1.2) / (length + 1), old)


def cycles(count, length, offsets, share):
    """Return a coverage chip whose lists are `count` disjoint copies of one circulant."""
    return coverage(
        [
            [1 + copy * length + (start + offset) % length for offset in offsets]
            for copy in range(count)
            for start in range(length)
        ],
        share,
    )


def nearly_symmetric(seed):
    """Return a designed chip with one slot, share or list entry changed.

    Its feeder may also be split into two rows, each with its own budget.
    """
    rng = Random(seed)
    chip = chipfit.parse(chipfit.generate(rng.randint(15, 28), seed, DESIGNED[seed % 5]))
    size = chip.size
    grid, buses = list(map(list, chip.grid)), [set(bus or ()) for bus in chip.buses]
    shares = [list(map(float, side)) for side in (chip.row_shares, chip.column_shares)]
    feeder = shares[0].index(min(shares[0]))
    spare = [row for row in range(size) if "." not in grid[row]]
    if spare and rng.random() < 0.6:
        for column in rng.sample(range(size), size // 3):
            grid[spare[0]][column], grid[feeder][column] = grid[feeder][column], "/"
        shares[0][spare[0]] = shares[0][feeder] = 0.6 * shares[0][feeder]
    row, column = rng.randrange(size), rng.randrange(size)
    if seed % 3 == 0:
        grid[row][column] = rng.choice("./C".replace(grid[row][column], ""))
    elif seed % 3 == 1:
        rng.choice(shares)[row] = rng.choice([0, 0.03, 0.06])
    else:
        buses[row] ^= {column}
    return chip_text(list(map("".join, grid)), list(map(sorted, buses)), *shares)


def graph(seed, size):
    """Return a coverage chip whose lists are a graph's edges. Odd cycles weaken its relaxation."""
    rng = Random(seed)
    ends = range(1, size * 2 // 3)
    return coverage([rng.sample(ends, 2) for _ in range(1, size)], rng.uniform(0.2, 0.3))


def multicover(seed):
    """Return a chip whose rows need up to three components.

    The heat of the columns that hold those components may bind only after the bound has fallen.
    """
    rng = Random(seed)
    size, depth = rng.randint(14, 22), rng.randint(2, 3)
    listed = range(depth, size)
    grid = ["/" * depth + "." * len(listed)]
    for _ in range(1, size):
        grid.append("".join(rng.choices("./C", [30, 3, 1], k=depth)) + "/" * len(listed))
    buses = [listed, *(rng.sample(listed, 4) for _ in range(1, size))]
    unlisted_shares = [rng.choice([1, rng.uniform(0.85, 1.3) / depth]) for _ in range(depth)]
    row_shares = [rng.uniform(0.17, 0.22)] + [1] * (size - 1)
    return chip_text(grid, buses, row_shares, unlisted_shares + [1] * len(listed))


def deep_mixture(seed, largest=22, *, strays=True):
    """Return a deep chip, whose rows need two or three, with other traits mixed in.

    The first rows have the lists, and the first columns are the listed ones. The feeders and the
    unlisted columns come next. `strays` allows stray slots, and a low share on an unlisted column.
    """
    rng = Random(seed)
    size, depth, feeders = rng.randint(12, largest), rng.randint(2, 3), rng.randint(1, 3)
    count = size - max(depth, feeders)
    length = rng.randint(depth + 1, min(3 * depth, count // 2))
    offsets = rng.sample(range(count), length)
    buses = [{(row + offset) % count for offset in offsets} for row in range(count)]
    for row in rng.sample(range(count), rng.choice([0, 1, 4])):
        buses[row] ^= {rng.randrange(count)}
    grid = [list("/" * count + "." * depth + "/" * (size - count - depth)) for _ in range(count)]
    grid += [["/"] * size for _ in range(size - count)]
    overlap = rng.choice([0, 0.3, 1 if strays else 0.3])
    for column in range(count):
        grid[count + column % feeders][column] = "."
        if rng.random() < overlap:
            grid[count + (column + 1) % feeders][column] = "."
    for row in rng.sample(range(count), rng.choice([0, 0, 2, count])):
        grid[row][count] = "C"
    for row in rng.sample(range(count), rng.choice([0, 2])):
        grid[row][count + 1] = "/"
    buses += [{n for n, slot in enumerate(row) if slot == "."} for row in grid[count:]]
    budget = count * depth / length * rng.uniform(0.85, 1.1)
    total = budget + 0.85 * min(count * depth, budget * length)
    row_shares, column_shares = [1] * size, [1] * size
    for feeder in range(count, count + feeders):
        row_shares[feeder] = budget / feeders / total * rng.uniform(0.8, 1.5)
    if strays:
        column_shares[count + 1] = rng.choice([1, count * rng.uniform(0.6, 0.9) / total])
        for _ in range(rng.choice([0, 0, 1, 3])):
            grid[rng.randrange(size)][rng.randrange(count)] = rng.choice("...C")
        buses[count] -= set(rng.sample(range(count), rng.choice([0, 0, 0, 2, count])))
    return chip_text(list(map("".join, grid)), list(map(sorted, buses)), row_shares, column_shares)


def medleys(count, smallest=10, largest=24):
    """Return `count` medleys, whose sizes go round from `smallest` to `largest`."""
    sizes = range(smallest, largest + 1)
    return [chipfit.generate(sizes[seed % len(sizes)], seed, "medley") for seed in range(count)]


def reaches_a_search(text, empty_bus="free"):
    """Return whether flows alone fail to settle the chip, so that some search has a turn."""
    return bool(chipfit.solve(chipfit.parse(text, empty_bus=empty_bus)).statistics["searches"])


@cache
def shaped_and_bred(count, smallest, largest, empty_bus="free"):
    """Return `count` shaped chips and `count` from the hunt's recipes, which all need a search."""
    rng = Random(0)
    makers = [
        lambda size: chipfit.generate(size, rng.randrange(10**6), "shaped"),
        lambda size: Recipe.drawn(size, rng).text,
    ]
    texts = []
    for make in makers * count:
        while not reaches_a_search(text := make(rng.randint(smallest, largest)), empty_bus):
            pass
        texts.append(text)
    return texts


def triangle(size, offsets=(1, 2)):
    """Return a chip whose row i is open up to column i, and lists the columns i + `offsets`."""
    grid = ["." * (row + 1) + "/" * (size - row - 1) for row in range(size)]
    buses = [[row + n for n in offsets if row + n < size] for row in range(size)]
    return chip_text(grid, buses, [1] * size, [1] * size)


def tall_chip(seed):
    """Return a tall chip that is small enough for brute force.

    Two feeders supply two cycles of three lists, whose rows need up to 3.
    """
    rng = Random(seed)
    needs = [rng.choice([1, 3, 3]) for _ in range(2)]
    unlisted = [rng.choice("." * 12 + "C") + "." * (needs[row // 3] - 1) for row in range(6)]
    grid = ["/" * 6 + slots.ljust(3, "/") for slots in unlisted]
    grid += ["".join(rng.choices("./", [12, 1], k=6)) + "///" for _ in range(2)] + ["/" * 9]
    buses = [[row, row // 3 * 3 + (row + 1) % 3] for row in range(6)]
    buses += [rng.choice([[], range(5), *[range(6)] * 12]) for _ in range(3)]
    feeders = [rng.uniform(0.17, 0.24) for _ in range(3)]
    return chip_text(grid, buses, [1] * 6 + feeders, [1] * 9)


def starved(seed):
    """Return a coverage chip whose feeder lists all but one of the columns that it can fill."""
    rng = Random(seed)
    buses = [rng.sample(range(1, 7), 2) for _ in range(6)]
    lines = coverage(buses, rng.uniform(0.25, 0.45)).splitlines()
    lines[8] = " ".join(map(str, [5, *rng.sample(range(2, 8), 5)]))
    return "\n".join(lines) + "\n"


STARVED = list(map(starved, range(10)))
# The bit-sliced search solves this: it is too wide for the tables, and slower for the simplex.
BITSLICED = cycles(1, 46, [0, 1, 7, 12, 30], 0.18)
# One long circulant, which no search can finish while a test runs.
ENDLESS = cycles(1, 139, [0, 1, 7, 30, 85], 0.18)
# The search over counts branches long enough on it to load NumPy. SCIP agrees with the answer.
BATCHED, BATCHED_ANSWER = chipfit.generate(40, 2507, "medley"), "165"
