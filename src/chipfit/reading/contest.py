"""The parts of a chip in the contest format."""

from __future__ import annotations

from chipfit.model.chip import MAX_SIZE, OLD, OPEN, UNUSABLE
from chipfit.model.errors import ChipError
from chipfit.model.share import exact_share
from chipfit.reading.surroundings import Unwrapped
from chipfit.reading.words import Words, is_slots


def chip_words(text: str) -> Unwrapped:
    words = Unwrapped(text)
    if words.titles and is_slots(words.first):
        words.back_up()  # N is missing, so the title may be N mistyped
    return words


def read_size(words: Words, least: int) -> int:
    return words.integer("N", least, MAX_SIZE)


def read_grid(words: Words, size: int) -> list[str]:
    return [words.row(index, size, OPEN + UNUSABLE + OLD) for index in range(size)]


def read_bus(words: Words, row: int, size: int) -> tuple[int, ...]:
    count = words.integer(f"the count T of row {row + 1}", 0, size)
    name = f"a column for row {row + 1} (T = {count})"
    columns: dict[int, None] = {}
    for _ in range(count):
        column = words.integer(name, 1, size)
        if column - 1 in columns:
            cause = f"expected distinct columns for row {row + 1}, found {column} twice"
            raise ChipError(cause, words.line)
        columns[column - 1] = None
    return tuple(columns)


def read_shares(words: Words, kind: str, size: int) -> list[str]:
    shares = []
    for number in range(1, size + 1):
        shares.append(words.take(f"the share of {kind} {number}"))
        try:
            exact_share(shares[-1])
        except ChipError as error:
            raise ChipError(f"{kind} {number}: {error}", words.line) from None
    return shares


def finish(words: Unwrapped, after: str, *, closed: bool = False) -> None:
    if words.more() or words.is_cut_off:
        from chipfit.reading.leftovers import refuse_leftovers

        refuse_leftovers(words, after, closed=closed)
