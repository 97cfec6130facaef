"""The shrinking steps, which yield chips that are a little simpler than a failing one.

Every chip that a step yields is valid and stays in its subtask. As in delta debugging (ddmin), a
step tries large changes first and then ever smaller ones.

A line is a row or a column, and `shares` lists the rows first. A line's *share* limits it to that
fraction of the total number of components, and its *cap* is floor(share * total). A row's *list* is
the columns on its bus. In the diagonal subtask, row i lists only column i.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, zip_longest
from math import ceil
from random import Random
from typing import NamedTuple, TypeVar

from chipfit.checking.legality import line_counts
from chipfit.generating.draft import FULL_SHARE
from chipfit.model.chip import NEW, OLD, OPEN, UNUSABLE
from chipfit.reading.writing import SpeltChip
from chipfit.stressing.failure import Failure
from chipfit.stressing.inputs import Input
from chipfit.stressing.samples import share_word

Part = TypeVar("Part")


class FailingChip(NamedTuple):
    """One chip of a failing input.

    `best` is an optimal layout, or the bare grid if the chip is impossible. `is_too_high` says
    whether the program's answer for this chip was above the right one.
    """

    chip: SpeltChip
    best: tuple[str, ...]
    is_too_high: bool


# A shrinking step. It is given a failing chip, the subtask and a source of randomness.
Simplifier = Callable[[FailingChip, str, Random], Iterator[SpeltChip]]


def simpler_inputs(
    step: Simplifier, failure: Failure, subtask: str, random: Random
) -> Iterator[Input]:
    """Yield the failing input with chips removed, and then with `step` applied to one chip."""
    input = failure.input
    disputes = failure.disputes()
    for chunk in _chunks(range(len(input.chips))):
        kept = input.chips[: chunk[0]] + input.chips[chunk[-1] + 1 :]
        if kept:
            yield input._replace(chips=kept)
    candidates = []
    for index, (chip, right) in enumerate(zip(input.chips, failure.right, strict=True)):
        failing = FailingChip(chip, right.layout or chip.grid, disputes.get(index, False))
        candidates.append(step(failing, "diagonal" if input.is_icpc else subtask, random))
    for chips in zip_longest(*candidates):
        yield from (input.with_chip(index, chip) for index, chip in enumerate(chips) if chip)


def fewer_lines(failing: FailingChip, subtask: str, random: Random) -> Iterator[SpeltChip]:
    """Yield the chip with half of its rows and columns deleted, a quarter, and so on to one.

    The first attempt deletes the lines with the fewest usable slots, and later ones random lines.
    """
    chip = failing.chip
    size = chip.size
    counts = line_counts(tuple(row.replace(OPEN, NEW) for row in chip.grid))
    # With every open slot filled, `counts` has the usable slots of the rows and of the columns.
    rows, columns = (sorted(range(size), key=side.__getitem__) for side in counts)
    lengths = [size >> halvings for halvings in range(1, size.bit_length())]
    for attempt in range(3 * size * size):
        for length in lengths:
            # In the diagonal subtask, and often elsewhere, a row goes with its own column.
            is_paired = subtask == "diagonal" or attempt % 3 == 1
            deleted_columns = rows[:length] if is_paired else columns[:length]
            yield from _delete_lines(failing, set(rows[:length]), set(deleted_columns))
        random.shuffle(rows)
        random.shuffle(columns)


def fewer_slots(failing: FailingChip, _: str, __: Random) -> Iterator[SpeltChip]:
    """Yield the chip with some old components made open slots, then some slots made unusable."""
    chip = failing.chip
    size = chip.size
    slots = "".join(chip.grid)
    for before, after in (OLD, OPEN), (OLD + OPEN, UNUSABLE):
        for chunk in _chunks([place for place, slot in enumerate(slots) if slot in before]):
            changed = list(slots)
            for place in chunk:
                changed[place] = after
            rows = ["".join(changed[row * size :][:size]) for row in range(size)]
            yield chip._replace(grid=tuple(rows))


def shorter_lists(failing: FailingChip, subtask: str, _: Random) -> Iterator[SpeltChip]:
    """Yield the chip with some entries removed from its lists. Diagonal lists must stay."""
    buses = failing.chip.buses
    entries = [
        (row, column) for row, bus in enumerate(buses) for column in bus if subtask != "diagonal"
    ]
    for chunk in map(set, _chunks(entries)):
        shorter = [
            tuple(column for column in bus if (row, column) not in chunk)
            for row, bus in enumerate(buses)
        ]
        yield failing.chip._replace(buses=tuple(shorter))


def rounder_shares(failing: FailingChip, _: str, __: Random) -> Iterator[SpeltChip]:
    """Yield the chip with some shares set to 1, which is no limit, then with one rounded."""
    chip = failing.chip
    for chunk in _chunks([line for line, word in enumerate(chip.shares) if word != "1"]):
        shares = ["1" if line in chunk else word for line, word in enumerate(chip.shares)]
        yield chip._replace(shares=tuple(shares))
    for line, word in enumerate(chip.shares):
        share = int(Fraction(word) * FULL_SHARE)
        # Round the share, in thousandths, down and up to 0, 1, 2 and 3 decimals.
        nearby = [share // unit * unit + up for unit in (1000, 100, 10, 1) for up in (0, unit)]
        for rounder in filter(lambda other: len(other) < len(word), map(share_word, nearby)):
            yield chip._replace(shares=(*chip.shares[:line], rounder, *chip.shares[line + 1 :]))


def _chunks(parts: Sequence[Part]) -> Iterator[Sequence[Part]]:
    """Yield the whole sequence, then each half, each quarter and so on down to single items."""
    length = len(parts)
    while length:
        yield from (parts[start : start + length] for start in range(0, len(parts), length))
        length //= 2


def _delete_lines(failing: FailingChip, rows: set[int], columns: set[int]) -> Iterator[SpeltChip]:
    """Yield three versions of the chip without these rows and columns.

    Deleting lines lowers the total, and with it every cap, so two versions have their shares fitted
    again. In the first, each line keeps its cap. In the second, its cap falls by what the best
    layout loses in that line. The third keeps the old shares.
    """
    chip = failing.chip
    best = failing.best
    kept_rows = [row for row in range(chip.size) if row not in rows]
    kept_columns = [column for column in range(chip.size) if column not in columns]
    lines = kept_rows + [chip.size + column for column in kept_columns]

    def cropped(grid: tuple[str, ...]) -> tuple[str, ...]:
        return tuple("".join(grid[row][column] for column in kept_columns) for row in kept_rows)

    buses = [[column for column in chip.buses[row] if column not in columns] for row in kept_rows]
    lists = tuple(tuple(map(kept_columns.index, bus)) for bus in buses)
    smaller = SpeltChip(cropped(chip.grid), lists, tuple(chip.shares[line] for line in lines))
    before = list(chain(*line_counts(best)))
    after = list(chain(*line_counts(cropped(best))))
    total = sum(before) // 2  # each component counts in its row and in its column
    if failing.is_too_high:
        total += 1  # the least total that the program wrongly takes to be legal
    # The total without the deleted components. The sums count each of those twice too.
    lower_total = max(total - (sum(before) - sum(after)) // 2, 1)
    caps = [int(Fraction(word) * total) for word in smaller.shares]
    lost = [before[line] - count for line, count in zip(lines, after, strict=True)]
    lowered_caps = [cap - loss for cap, loss in zip(caps, lost, strict=True)]
    for fitted in caps, lowered_caps:
        words = [share_word(ceil(Fraction(FULL_SHARE * cap, lower_total))) for cap in fitted]
        pairs = zip(smaller.shares, words, strict=True)
        yield smaller._replace(
            shares=tuple(old if Fraction(old) == 1 else new for old, new in pairs)
        )
    yield smaller
