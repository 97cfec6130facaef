"""A short list borrows words from the next line, and the error shows up later."""

from __future__ import annotations

from itertools import islice, takewhile

from chipfit.reading.contest import chip_words, read_bus, read_grid, read_shares, read_size
from chipfit.reading.words import Words, can_be_data


def blame_a_line(text: str) -> None:
    """If the file has one line for each list, refuse the first line that is wrong by itself."""
    words = chip_words(text)
    size = read_size(words, 1)
    read_grid(words, size)
    lines = [
        *takewhile(lambda line: can_be_data(line[1][:9].split()[0]), islice(words.lines, size + 3))
    ]
    if words.rest or len(lines) != size + 2:
        return
    for row, line in enumerate(lines):
        alone = Words(iter([line]), "the end of the line")
        if row < size:
            read_bus(alone, row, size)
            alone.finish(f"the list of row {row + 1}")
        else:
            kind = "row" if row == size else "column"
            read_shares(alone, kind, size)
            alone.finish(f"{size} {kind} shares")
