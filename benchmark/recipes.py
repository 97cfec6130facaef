"""Chips that are built from a recipe: a set of choices, which the hunt changes a few at a time.

A recipe cuts the rows into up to four *bands* and the columns into up to four *strips*. A *patch*
is where a band crosses a strip. Each patch has a pattern of slots, each band has a rule for its
lists, and each band and strip may have a share. Changing one choice gives a similar chip, which may
yet be of another kind.
"""

from __future__ import annotations

from itertools import pairwise, product
from math import ceil
from random import Random

from chipfit.generating.draft import FULL_SHARE, Draft
from chipfit.generating.shaped import EDGES, LISTS, SHAPES
from chipfit.model.chip import OLD, OPEN, UNUSABLE

PARTS = range(4)
WHOLE_WIDTH = len(PARTS)  # in place of a strip's index: the band's lists use all the columns
PATTERNS = SHAPES | {
    "empty": lambda down, across, extent: False,
    "full": lambda down, across, extent: True,
    "stripes": lambda down, across, extent: (down + across) // (0.03 + extent / 4) % 2 == 0,
    "tiles": lambda down, across, extent: (
        down // (0.1 + extent / 2) == across // (0.1 + extent / 2)
    ),
}
RULES = LISTS | {
    "none": lambda _, row, length, width: [],
    "all": lambda _, row, length, width: list(range(width)),
    "spread": lambda _, row, length, width: [row + n * (n + 1) // 2 for n in range(length)],
    "blocks": lambda _, row, length, width: [
        row - row % (2 * length - 1) + (row + n) % (2 * length - 1) for n in range(length)
    ],
}
PATCH_CHOICES = {
    "pattern": [*PATTERNS, *["empty"] * 9, *["full"] * 4],
    "extent": [0, 0.2, 0.4, 0.6, 0.8, 1],
    "down": [1, -1],
    "across": [1, -1],
    "density": [1, 1, 1, 0.95, 0.9, 0.7, 0.4, 0.1],
    "old": [*[0] * 20, 0.02, 0.02, 0.2],  # rare, as are shares: with more, most chips are trivial
}
# A slack sets the share of a band or strip, as in `_draw_shares`. None leaves the share at 1.
SLACKS = [*[None] * 24, 0.2, 0.35, 0.5, 0.7, 0.85, 1, 1.2, 1.6]
BAND_CHOICES = {
    "rule": list(RULES),
    "length": [1, 2, 2, 2, 3, 3, 4, 5, 6, 9],
    "strip": [*PARTS, WHOLE_WIDTH, WHOLE_WIDTH],
    "edge": list(EDGES),
    "slack": SLACKS,
}
# Where a band or strip may end, as a fraction of N. A cut at 0 leaves one of them empty.
CUTS = [
    0,
    0,
    0,
    0,
    *(step / 40 for step in (1, 2, 3, 5, 8, 12, 16, 20, 24, 28, 32, 35, 37, 38, 39)),
]
# The values that each choice may take. A value that is listed more often is drawn more often.
CHOICES: dict[tuple, list] = {
    ("seed",): list(range(1000)),
    **{(side, cut): CUTS for side in ("rows", "columns") for cut in PARTS[1:]},
    **{(name, band): values for name, values in BAND_CHOICES.items() for band in PARTS},
    **{("column slack", strip): SLACKS for strip in PARTS},
    **{
        (name, band, strip): values
        for name, values in PATCH_CHOICES.items()
        for band, strip in product(PARTS, PARTS)
    },
}


class Recipe:
    """A value for each key of `CHOICES`, and the `text` of the chip that those values give."""

    def __init__(self, size: int, chosen: dict[tuple, object]) -> None:
        self.size = size
        self.chosen = chosen
        self.bands = self._parts("rows")
        self.strips = self._parts("columns")
        draft = Draft(size, "")
        for band, strip in product(PARTS, PARTS):
            self._draw_patch(draft, band, strip)
        for band in PARTS:
            self._draw_lists(draft, band)
        self._draw_shares(draft)
        self.text = draft.spelt().text()

    @classmethod
    def drawn(cls, size: int, rng: Random) -> Recipe:
        """Return a recipe with every choice made at random."""
        return cls(size, {key: rng.choice(values) for key, values in CHOICES.items()})

    def changed(self, rng: Random) -> Recipe:
        """Return a recipe with one to eight choices drawn again, repeating until it differs."""
        child = self
        while child.text == self.text:
            keys = rng.sample(list(CHOICES), rng.randint(1, 8))
            child = Recipe(
                self.size, child.chosen | {key: rng.choice(CHOICES[key]) for key in keys}
            )
        return child

    def _parts(self, side: str) -> list[range]:
        """Return the bands if `side` is "rows", and the strips if it is "columns"."""
        cuts = sorted(round(self.chosen[side, cut] * self.size) for cut in PARTS[1:])
        return [range(first, end) for first, end in pairwise([0, *cuts, self.size])]

    def _reseed(self, draft: Draft, *place: object) -> None:
        """Give one patch or band its own random stream, so a change to it affects no other."""
        draft.random = Random(f"{self.chosen['seed',]} {place}").random

    def _draw_patch(self, draft: Draft, band: int, strip: int) -> None:
        patch = {name: self.chosen[name, band, strip] for name in PATCH_CHOICES}
        pattern = PATTERNS[patch["pattern"]]
        rows = self.bands[band][:: patch["down"]]
        columns = self.strips[strip][:: patch["across"]]
        self._reseed(draft, band, strip)
        for (down, row), (across, column) in product(enumerate(rows), enumerate(columns)):
            place = (down + 0.5) / len(rows), (across + 0.5) / len(columns)
            if pattern(*place, patch["extent"]) and draft.random() < patch["density"]:
                draft.grid[row][column] = OLD if draft.random() < patch["old"] else OPEN

    def _draw_lists(self, draft: Draft, band: int) -> None:
        rule = RULES[self.chosen["rule", band]]
        edge = EDGES[self.chosen["edge", band]]
        whole = range(self.size)
        columns = [*self.strips, whole][self.chosen["strip", band]] or whole
        self._reseed(draft, band)
        for index, row in enumerate(self.bands[band]):
            place = row if columns == whole else index
            listed = rule(draft, place, self.chosen["length", band], len(columns))
            draft.buses[row] = [columns[n] for n in edge(listed, len(columns))]

    def _draw_shares(self, draft: Draft) -> None:
        """Give all the lines of a band or strip one share.

        That share is the slack times the mean fraction of the usable slots that lie in one of those
        lines.
        """
        lines = [*draft.grid, *zip(*draft.grid, strict=True)]
        usable = [self.size - line.count(UNUSABLE) for line in lines]
        total = sum(usable[: self.size])
        for name, parts, first in (
            ("slack", self.bands, 0),
            ("column slack", self.strips, self.size),
        ):
            for index, part in enumerate(parts):
                slack = self.chosen[name, index]
                if slack and part and total:
                    share = slack * sum(usable[first + n] for n in part) / len(part) / total
                    for line in part:
                        draft.shares[first + line] = min(FULL_SHARE, ceil(FULL_SHARE * share))
