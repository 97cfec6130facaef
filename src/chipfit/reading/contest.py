"""Read the parts of a chip in the contest format. Each function raises ChipError on bad data.

The parts are N; N rows of slots; for each row, a count T and the T columns that it lists; N row
shares; and N column shares.
"""

from __future__ import annotations

from chipfit.model.chip import MAX_SIZE, OLD, OPEN, UNUSABLE
from chipfit.model.errors import ChipError
from chipfit.model.share import exact_share
from chipfit.reading.words import Words


def read_size(words: Words, min_size: int) -> int:
    """Read N, which must be `min_size` or more. The ICPC format allows 0, to end the file."""
    return words.integer("N", min_size, MAX_SIZE)


def read_grid(words: Words, size: int) -> list[str]:
    """Read the `size` rows of a grid from `words`."""
    return [words.row(index, size, OPEN + UNUSABLE + OLD) for index in range(size)]


def read_bus(words: Words, row: int, size: int) -> tuple[int, ...]:
    """Read T and the T columns that `row` lists. `row` and the columns returned count from 0."""
    count = words.integer(f"the count T of row {row + 1}", 0, size)
    name = f"a column for row {row + 1} (T = {count})"
    columns: dict[int, None] = {}  # a set that keeps its order
    for _ in range(count):
        column = words.integer(name, 1, size)
        if column - 1 in columns:
            cause = f"expected distinct columns for row {row + 1}, found {column} twice"
            raise ChipError(cause, words.line)
        columns[column - 1] = None
    return tuple(columns)


def read_shares(words: Words, kind: str, size: int) -> list[str]:
    """Read `size` shares from `words`, as they are spelt. `kind` is "row" or "column"."""
    shares = []
    for number in range(1, size + 1):
        shares.append(words.take(f"the share of {kind} {number}"))
        try:
            exact_share(shares[-1])
        except ChipError as error:
            raise ChipError(f"{kind} {number}: {error}", words.line) from None
    return shares


def finish_chip(words: Words, after: str) -> None:
    """Raise ChipError if data follows the last share. The message calls the shares `after`."""
    if words.rest:
        raise words.error(f"the end of the line after {after}", words.rest[-1])
    if words.more():
        from chipfit.reading.surroundings import check_below_chip

        check_below_chip(words, after)
