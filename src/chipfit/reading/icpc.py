"""The ICPC format. A file may hold a million chips, so they are made only as they are wanted."""

from __future__ import annotations

import re
from collections.abc import Iterator

from chipfit.model.chip import Chip
from chipfit.model.share import is_digits
from chipfit.reading.contest import chip_words, finish, read_grid, read_size

MAX_DENOMINATOR = 1000
CLOSING = re.compile(r"(?<!\S)0\s+0\s+0(?!\S)")


class IcpcChips:
    """Making it reads the whole text, so that a fault anywhere is found before any answer."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.count = sum(1 for _ in self.parts())

    def __len__(self) -> int:
        return self.count

    def __iter__(self) -> Iterator[Chip]:
        last = None
        for parts in self.parts():
            if parts != last:  # a run of equal chips is one object, also in a caller's list
                grid, top, bottom = last = parts
                shares = [f"{top}/{bottom}"] * len(grid)
                chip = Chip(grid, [[row] for row in range(len(grid))], shares, shares)
            yield chip

    def parts(self) -> Iterator[tuple[list[str], int, int]]:
        """Each chip's grid, A and B."""
        words = chip_words(self.text)
        while size := read_size(words, 0):
            top = words.integer("A", 0, MAX_DENOMINATOR)
            bottom = words.integer("B", top or 1, MAX_DENOMINATOR)
            yield read_grid(words, size), top, bottom
            if not (words.more() and is_digits(words.rest[-1])):
                if words.more() and CLOSING.search(self.text):  # so this is no heading, but a slip
                    raise words.error("N, or the closing 0 0 0", words.rest[-1])
                finish(words, f"{size} rows")
                return
        for _ in "AB":
            if (word := words.take("the closing 0 0 0")) != "0":
                raise words.error("0 0 0, or an N above 0", word)
        finish(words, "0 0 0", is_closed=True)
