"""Find the line at fault in a contest chip that could not be read.

The reader ignores line ends, so a list that is too short takes words from the next line of text,
and the error shows up further down. This module reads each line of text by itself.
"""

from __future__ import annotations

from itertools import islice, takewhile

from chipfit.reading.contest import read_bus, read_grid, read_shares, read_size
from chipfit.reading.headings import is_data_line
from chipfit.reading.words import Words


def blame_a_line(words: Words) -> None:
    """Raise ChipError for the first line of the chip in `words` that is wrong by itself.

    The lines below the grid are checked only if there are N + 2 of them: one for each row's list,
    and two of shares. Otherwise there is no telling what each line was meant to hold.
    """
    size = read_size(words, 1)
    read_grid(words, size)
    # Take one line more than N + 2, to see whether there are too many.
    below_grid = islice(words.lines, size + 3)
    lines = list(takewhile(lambda line: is_data_line(line[1]), below_grid))
    if words.rest or len(lines) != size + 2:
        return
    for row, line in enumerate(lines):
        line_words = Words(iter([line]), "the end of the line")
        if row < size:
            read_bus(line_words, row, size)
            line_words.finish(f"the list of row {row + 1}")
        else:
            kind = "row" if row == size else "column"
            read_shares(line_words, kind, size)
            line_words.finish(f"{size} {kind} shares")
