"""A chip as a program is given it, and the chips to try, from tiny ones up."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, cycle, islice
from typing import NamedTuple

from chipfit.generating.draft import FULL_SHARE, Draft
from chipfit.generating.extremes import EXTREMES, GRID_EXTREMES
from chipfit.generating.families import FAMILIES
from chipfit.model.chip import OLD, OPEN, UNUSABLE
from chipfit.reading.files import parse
from chipfit.reading.strict import CONTEST_SIZE, SMALL_SIZE, SUBTASKS

STATEMENT_GRID = "CC/..", "././/", "..C.C", "/.C..", "/./C/"
TINY = "tiny"  # no family, but any slots, lists and shares at all
# These come up more often, since they catch the mistakes that random chips let pass.
SHARP = ["wide", "cliques", "heat-diagonal", "heat", "medley"]
KINDS = {
    "small": [*SHARP, *FAMILIES],
    "no-buses": ["heat", "free", "heat", "bare", "heat", "shaped"],
    "diagonal": ["heat-diagonal", "diagonal", "heat-diagonal", "shaped"],
    "any": [*SHARP, *FAMILIES],
}
DESIGNED = "cover", "rings", "planes", "circulant", "cliques", "flawed", "bridged", "deep", "medley"
MOST_EASY_SIZE = 12  # up to which no design holds up a right program
MAKERS = FAMILIES | {maker.__name__: maker for maker in EXTREMES}
# One round is short, so that even a slow program soon sees every size.
SIZES = 1, 2, 3, 3, 4, 4, 5, 7, 8, 12, 20, CONTEST_SIZE
DRAWN_AT_ONCE = 3  # of each size
ROUND_SHARES = 0, 200, 250, 300, 334, 400, 500, 500, 600, 667, 750


class Sample(NamedTuple):
    """The `shares` are words, the rows' first: a program may fail on how one is spelt."""

    grid: tuple[str, ...]
    buses: tuple[tuple[int, ...], ...]
    shares: tuple[str, ...]

    @property
    def size(self) -> int:
        return len(self.grid)

    def text(self) -> str:
        lists = [" ".join(map(str, [len(bus), *(n + 1 for n in bus)])) for bus in self.buses]
        shares = " ".join(self.shares[: self.size]), " ".join(self.shares[self.size :])
        return "\n".join([str(self.size), *self.grid, *lists, *shares]) + "\n"


def sample_of(text: str) -> Sample:
    """The text must be valid contest input."""
    chip = parse(text)
    buses = tuple(bus or () for bus in chip.buses)
    return Sample(chip.grid, buses, tuple(text.split()[-2 * chip.size :]))


def share_word(thousandths: int) -> str:
    return f"{min(max(thousandths, 0), FULL_SHARE) / FULL_SHARE:g}"


def is_designed_to_be_hard(kind: str, size: int) -> bool:
    return kind in DESIGNED and size > MOST_EASY_SIZE


def samples(subtask: str, seed: int) -> Iterator[tuple[str, Sample]]:
    """Each with its kind, for ever. The statement's own come first, and the extremes soon.

    Those follow one round, since a wrong idea is soonest found, and shrunk, on a tiny chip.
    """
    if subtask in ("diagonal", "any"):
        for share in "0.3", "0.2":
            yield TINY, Sample(STATEMENT_GRID, tuple((row,) for row in range(5)), (share,) * 10)
    sizes = [size for size in SIZES if subtask != "small" or size <= SMALL_SIZE]
    kinds = [cycle(KINDS[subtask]) for _ in sizes]
    seeds = (f"{seed} {number}" for number in count())
    for rounds in count():
        for size, of_size in zip(sizes, kinds, strict=True):
            tiny = [TINY] * DRAWN_AT_ONCE * (size <= SMALL_SIZE)
            for kind in [*tiny, *islice(of_size, DRAWN_AT_ONCE)]:
                yield kind, drawn(kind, size, subtask, next(seeds))
        if not rounds:
            yield from _extremes(subtask, str(seed))


def _extremes(subtask: str, seed: str) -> Iterator[tuple[str, Sample]]:
    """A program for any lists may have code, and arrays, of its own for each subtask."""
    for part in SUBTASKS if subtask == "any" else [subtask]:
        size = SMALL_SIZE if part == "small" else CONTEST_SIZE
        for maker in GRID_EXTREMES if part in ("no-buses", "diagonal") else EXTREMES:
            yield maker.__name__, drawn(maker.__name__, size, part, seed)


def drawn(kind: str, size: int, subtask: str, seed: str) -> Sample:
    draft = Draft(size, f"{kind} {size} {seed}")
    (_tiny if kind == TINY else MAKERS[kind])(draft)
    if subtask in ("no-buses", "diagonal"):
        draft.buses = [[row] * (subtask == "diagonal") for row in range(size)]
    sample = sample_of(draft.text())
    if kind != TINY:
        return sample
    # The families sort their lists and give three decimals, but a judge need not.
    buses = [tuple(draft.some(bus, len(bus), len(bus))) for bus in sample.buses]
    return Sample(sample.grid, tuple(buses), tuple(map(share_word, draft.shares)))


def _tiny(draft: Draft) -> None:
    size = draft.size
    slots = OPEN * draft.whole(2, 6) + UNUSABLE * draft.whole(0, 3) + OLD * draft.whole(0, 2)
    draft.grid = [[draft.one(slots) for _ in range(size)] for _ in range(size)]
    shortest, longest = draft.one([(0, 1), (1, 1), (1, 2), (1, 2), (0, size)])
    draft.buses = [draft.some(range(size), shortest, longest) for _ in range(size)]
    hot = draft.one([0.2, 0.5, 1])
    for line in range(2 * size):
        if draft.random() < hot:
            near_even = round(FULL_SHARE / size * draft.between(0.9, 2))
            draft.shares[line] = min(draft.one([draft.one(ROUND_SHARES), near_even]), FULL_SHARE)
