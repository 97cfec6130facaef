"""Read the ICPC format. A file may hold a million chips, so each is made only when it is wanted.

Each chip is `N A B` and N rows of slots, and `0 0 0` ends the file. Every row and column has the
share A/B, and row i lists just column i.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from chipfit.model.chip import Chip
from chipfit.reading.contest import read_grid, read_size
from chipfit.reading.words import is_plain_data, words_from

MAX_DENOMINATOR = 1000


class IcpcChips:
    """The chips of an ICPC file. The first one begins on line number `start` of `text`.

    The constructor reads the whole text, so a fault anywhere raises ChipError before any answer.
    """

    def __init__(self, text: str, start: int) -> None:
        self.text = text
        self.start = start
        self.count = sum(1 for _ in self._read_parts())

    def __len__(self) -> int:
        return self.count

    def __iter__(self) -> Iterator[Chip]:
        last = None
        for parts in self.parts():
            if parts != last:  # consecutive equal chips share one object, to save memory
                last = parts
                grid, numerator, denominator = parts
                shares = [f"{numerator}/{denominator}"] * len(grid)
                chip = Chip(grid, [[row] for row in range(len(grid))], shares, shares)
            yield chip

    def parts(self) -> Iterator[tuple[list[str], int, int]]:
        """Return an iterator over each chip's grid, A and B."""
        return islice(self._read_parts(), self.count)

    def _read_parts(self) -> Iterator[tuple[list[str], int, int]]:
        """Yield each chip's grid, A and B, and then check what follows the last chip."""
        words = words_from(self.text, self.start)
        may_have_headings = not is_plain_data(self.text)
        while True:
            size = read_size(words, min_size=0)
            if not size:
                break
            numerator = words.integer("A", 0, MAX_DENOMINATOR)
            # B is at least A, since a share is at most 1, and is never 0.
            denominator = words.integer("B", numerator or 1, MAX_DENOMINATOR)
            yield read_grid(words, size), numerator, denominator
            is_at_line_end = not words.rest
            if not words.more():
                return
            if is_at_line_end and may_have_headings:
                from chipfit.reading.surroundings import ends_icpc_chips

                if ends_icpc_chips(words):
                    return
        for _ in range(2):  # N was 0, so A and B must be 0 too
            word = words.take("the closing 0 0 0")
            if word != "0":
                raise words.error("0 0 0, or an N above 0", word)
        if words.more():
            from chipfit.reading.surroundings import check_below_chip

            check_below_chip(words, "0 0 0", is_closed=True)
