"""The tests of the problem package. Each line of package.txt names a maker and its arguments."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from importlib.resources import files
from math import ceil
from random import Random

from chipfit.generating.draft import Draft
from chipfit.generating.extremes import EXTREMES
from chipfit.generating.families import family_draft
from chipfit.model.chip import Chip
from chipfit.reading.files import parse

SIZE = 40

Lists = Sequence[list[int] | None]


def written(*words: str) -> Chip:
    """The chip itself, on one line."""
    return parse(" ".join(words))


def drawn(family: str, size: str, seed: str) -> Chip:
    return family_draft(int(size), int(seed), family).spelt().chip()


def widened(family: str, size: str, seed: str) -> Chip:
    """With one more column on each list, so that no flow alone decides it."""
    chip = drawn(family, size, seed)
    return Chip(chip.grid, _lists("wide", chip.size), chip.row_shares, chip.column_shares)


def extreme(name: str, size: str, subtask: str) -> Chip:
    """It catches arrays that are too short."""
    draft = Draft(int(size), f"{name} {size} 1")
    EXTREMES[name](draft)
    draft.keep_to(subtask)
    return draft.spelt().chip()


def uniform(size: str, slot: str, lists: str, share: str) -> Chip:
    """One kind of slot and one share throughout."""
    count = int(size)
    return Chip([slot * count] * count, _lists(lists, count), [share] * count, [share] * count)


def exact(total: str, lists: str, seed: str) -> Chip:
    """All its `total` slots can be filled, and many lines are then exactly at their shares.

    Those lines have many different counts, and so catch floats of any precision.
    """
    random, left = Random(seed).random, int(total)  # only `random` is the same in every Python
    grid = [["/"] * SIZE for _ in range(SIZE)]
    pairs = [(row, column) for row in range(SIZE) for column in range(row + 1)]
    for row, column in sorted(pairs, key=lambda pair: (pair[0] + 1) * (pair[1] + 0.5) * random()):
        if (slots := 1 + (row != column)) <= left:
            grid[row][column] = grid[column][row] = "."
            left -= slots
    shares = [Fraction(ceil(Fraction(1000 * row.count("."), int(total))), 1000) for row in grid]
    return Chip(list(map("".join, grid)), _lists(lists, SIZE), shares, shares)


MAKERS: dict[str, Callable[..., Chip]] = {
    maker.__name__: maker for maker in (written, drawn, widened, extreme, uniform, exact)
}


def _lists(kind: str, size: int) -> Lists:
    kinds: dict[str, Lists] = {
        "none": [None] * size,
        "own": [[row] for row in range(size)],
        "wide": [list(dict.fromkeys([(7 * row + 3) % size, row])) for row in range(size)],
        "all": [list(range(size))[::-1]] * size,
    }
    return kinds[kind]


def made(subtask: str, maker: str, *arguments: str) -> Chip:
    """Outside `no-buses`, a row with slots lists every column in place of none: that is no rule
    under either reading of T = 0.
    """
    chip = MAKERS[maker](*arguments)
    if subtask != "no-buses":
        rows = zip(chip.grid, chip.buses, strict=True)
        lists = [bus or (range(chip.size) if slots.strip("/") else None) for slots, bus in rows]
        chip = Chip(chip.grid, lists, chip.row_shares, chip.column_shares)
    return chip


def tests() -> Iterator[tuple[str, str, Chip]]:
    """Yield each test's subtask, a name for it, and its chip, in the package's order."""
    for line in files("chipfit.judging").joinpath("package.txt").read_text().splitlines():
        if line and not line.startswith("#"):
            subtask, maker, *arguments = line.split()
            yield (
                subtask,
                arguments[0] if maker in ("drawn", "extreme") else maker,
                made(subtask, maker, *arguments),
            )
