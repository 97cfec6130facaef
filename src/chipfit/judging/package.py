"""The tests of the problem package, which is the problem in the form that a judge imports.

A line of package.txt describes one test: its subtask, a *maker*, and the maker's arguments. A maker
is one of the functions in `MAKERS`, and returns a chip.

A row's *list* is the columns on its bus. A *share* is the most that a row or column may hold, as a
fraction of all components. A maker's arguments are the line's words, so numbers arrive as text.
"""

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

SIZE = 40  # the contest's largest N

Lists = Sequence[list[int] | None]


def written(*words: str) -> Chip:
    """Return the chip that `words` spell out in the contest format."""
    return parse(" ".join(words))


def drawn(family: str, size: str, seed: str) -> Chip:
    """Return the generator's chip of this family, size and seed."""
    return family_draft(int(size), int(seed), family).spelt().chip()


def widened(family: str, size: str, seed: str) -> Chip:
    """Return a generated chip in which each row lists its own column and one more.

    If each row lists only its own column, the bus rules are flow constraints. The second column
    breaks that, so a program that only computes flows cannot solve the chip.
    """
    chip = drawn(family, size, seed)
    return Chip(chip.grid, _lists("wide", chip.size), chip.row_shares, chip.column_shares)


def extreme(name: str, size: str, subtask: str) -> Chip:
    """Return the chip `name` of `EXTREMES`, fitted to a subtask, to expose undersized arrays."""
    draft = Draft(int(size), f"{name} {size} 1")
    EXTREMES[name](draft)
    draft.apply_subtask(subtask)
    return draft.spelt().chip()


def uniform(size: str, slot: str, lists: str, share: str) -> Chip:
    """Return a chip with one kind of slot and one share throughout.

    `lists` names a pattern of `_lists`.
    """
    count = int(size)
    return Chip([slot * count] * count, _lists(lists, count), [share] * count, [share] * count)


def exact(total: str, lists: str, seed: str) -> Chip:
    """Return a chip whose `total` open slots can all be filled.

    Many rows and columns then hold exactly share * total components. A float product can fall just
    below that integer. The counts vary widely, so that happens in floats of any precision.
    """
    random = Random(seed).random  # the only method that draws the same in every Python
    slots_left = int(total)
    grid = [["/"] * SIZE for _ in range(SIZE)]
    pairs = [(row, column) for row in range(SIZE) for column in range(row + 1)]
    # Slots with small indices tend to be opened first, which makes the rows' counts differ.
    for row, column in sorted(pairs, key=lambda pair: (pair[0] + 1) * (pair[1] + 0.5) * random()):
        slots = 1 if row == column else 2  # the grid is symmetric
        if slots <= slots_left:
            grid[row][column] = "."
            grid[column][row] = "."
            slots_left -= slots
    # A line's share is its open slots / total, rounded up to thousandths. By symmetry, column i has
    # the same share as row i.
    shares = [Fraction(ceil(Fraction(1000 * row.count("."), int(total))), 1000) for row in grid]
    return Chip(list(map("".join, grid)), _lists(lists, SIZE), shares, shares)


MAKERS: dict[str, Callable[..., Chip]] = {
    maker.__name__: maker for maker in (written, drawn, widened, extreme, uniform, exact)
}


def _lists(kind: str, size: int) -> Lists:
    """Return each row's list of columns, in the pattern that `kind` names."""
    kinds: dict[str, Lists] = {
        "none": [None] * size,
        "own": [[row] for row in range(size)],
        "wide": [list(dict.fromkeys([(7 * row + 3) % size, row])) for row in range(size)],
        "all": [list(range(size))[::-1]] * size,
    }
    return kinds[kind]


def _make_test(subtask: str, maker: str, *arguments: str) -> Chip:
    """Call a maker, and return its chip as a test of `subtask`.

    Outside `no-buses`, a row that has usable slots and an empty list is given every column. That
    restricts nothing, and makes the answer the same whether an empty list (T = 0) is read as no bus
    rule or as a row that must stay empty.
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
                _make_test(subtask, maker, *arguments),
            )
