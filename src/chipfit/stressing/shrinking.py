"""Chips that are a little simpler than a failing one. All are valid, and stay in its subtask."""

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


class Case(NamedTuple):
    """One chip of a failing input, with its `best` layout if it has one, or else its grid."""

    sample: SpeltChip
    best: tuple[str, ...]
    is_too_high: bool


Simplifier = Callable[[Case, str, Random], Iterator[SpeltChip]]


def simpler_inputs(
    step: Simplifier, failure: Failure, subtask: str, random: Random
) -> Iterator[Input]:
    """The input with fewer chips, and then with that step taken on each chip in turn."""
    input, disputes = failure.input, failure.disputes()
    for run in _runs(range(len(input.chips))):
        if kept := input.chips[: run[0]] + input.chips[run[-1] + 1 :]:
            yield input._replace(chips=kept)
    offers = []
    for index, (chip, right) in enumerate(zip(input.chips, failure.right, strict=True)):
        case = Case(chip, right.layout or chip.grid, disputes.get(index, False))
        offers.append(step(case, "diagonal" if input.is_icpc else subtask, random))
    for chips in zip_longest(*offers):
        yield from (input.with_chip(index, chip) for index, chip in enumerate(chips) if chip)


def fewer_lines(case: Case, subtask: str, random: Random) -> Iterator[SpeltChip]:
    """Half of them, a quarter and so on down to one, in turn: the emptiest, and then any."""
    sample = case.sample
    size = sample.size
    counts = line_counts(tuple(row.replace(OPEN, NEW) for row in sample.grid))
    rows, columns = (sorted(range(size), key=side.__getitem__) for side in counts)
    lengths = [size >> halvings for halvings in range(1, size.bit_length())]
    for attempt in range(3 * size * size):
        for length in lengths:
            # In the diagonal subtask, and often elsewhere, a row goes with its own column.
            is_paired = subtask == "diagonal" or attempt % 3 == 1
            gone = rows[:length], (rows if is_paired else columns)[:length]
            yield from _without(case, *map(set, gone))
        random.shuffle(rows)
        random.shuffle(columns)


def fewer_slots(case: Case, _: str, __: Random) -> Iterator[SpeltChip]:
    sample = case.sample
    size, slots = sample.size, "".join(sample.grid)
    for before, after in (OLD, OPEN), (OLD + OPEN, UNUSABLE):
        for run in _runs([place for place, slot in enumerate(slots) if slot in before]):
            changed = list(slots)
            for place in run:
                changed[place] = after
            rows = ["".join(changed[row * size :][:size]) for row in range(size)]
            yield sample._replace(grid=tuple(rows))


def shorter_lists(case: Case, subtask: str, _: Random) -> Iterator[SpeltChip]:
    buses = case.sample.buses
    entries = [(row, n) for row, bus in enumerate(buses) for n in bus if subtask != "diagonal"]
    for run in map(set, _runs(entries)):
        shorter = [tuple(n for n in bus if (row, n) not in run) for row, bus in enumerate(buses)]
        yield case.sample._replace(buses=tuple(shorter))


def rounder_shares(case: Case, _: str, __: Random) -> Iterator[SpeltChip]:
    """A share of 1 is no rule at all. Otherwise, a shorter word is rounder."""
    sample = case.sample
    for run in _runs([line for line, word in enumerate(sample.shares) if word != "1"]):
        shares = ["1" if line in run else word for line, word in enumerate(sample.shares)]
        yield sample._replace(shares=tuple(shares))
    for line, word in enumerate(sample.shares):
        share = int(Fraction(word) * FULL_SHARE)
        near = [share // unit * unit + up for unit in (1000, 100, 10, 1) for up in (0, unit)]
        for rounder in filter(lambda other: len(other) < len(word), map(share_word, near)):
            yield sample._replace(
                shares=(*sample.shares[:line], rounder, *sample.shares[line + 1 :])
            )


def _runs(parts: Sequence[Part]) -> Iterator[Sequence[Part]]:
    """All of them, then each half, each quarter and so on down to each one."""
    length = len(parts)
    while length:
        yield from (parts[start : start + length] for start in range(0, len(parts), length))
        length //= 2


def _without(case: Case, rows: set[int], columns: set[int]) -> Iterator[SpeltChip]:
    """Deleting lines lowers the total, and with it every cap. So the shares are fitted again too:
    each line keeps its cap, or loses from it what the best layout loses in that line.
    """
    sample, best = case.sample, case.best
    kept_rows = [row for row in range(sample.size) if row not in rows]
    kept_columns = [column for column in range(sample.size) if column not in columns]
    lines = kept_rows + [sample.size + column for column in kept_columns]

    def cropped(grid: tuple[str, ...]) -> tuple[str, ...]:
        return tuple("".join(grid[row][column] for column in kept_columns) for row in kept_rows)

    buses = [[n for n in sample.buses[row] if n not in columns] for row in kept_rows]
    lists = tuple(tuple(map(kept_columns.index, bus)) for bus in buses)
    smaller = SpeltChip(cropped(sample.grid), lists, tuple(sample.shares[line] for line in lines))
    before, after = ([*chain(*line_counts(grid))] for grid in (best, cropped(best)))
    total = sum(before) // 2 + case.is_too_high  # the one that is in dispute
    lower_total = max(total - (sum(before) - sum(after)) // 2, 1)
    caps = [int(Fraction(word) * total) for word in smaller.shares]
    lost = [before[line] - count for line, count in zip(lines, after, strict=True)]
    for fitted in caps, list(map(int.__sub__, caps, lost)):
        words = [share_word(ceil(Fraction(FULL_SHARE * cap, lower_total))) for cap in fitted]
        pairs = zip(smaller.shares, words, strict=True)
        yield smaller._replace(
            shares=tuple(old if Fraction(old) == 1 else new for old, new in pairs)
        )
    yield smaller
