"""The parts of a chip in the contest format."""

from __future__ import annotations

from itertools import chain, islice

from chipfit.model.chip import MAX_SIZE, OLD, OPEN, UNUSABLE
from chipfit.model.errors import ChipError
from chipfit.model.share import exact_share, is_digits
from chipfit.reading.words import Line, Words, filled_lines, is_slots

MOST_TITLES = 10_000  # lines; more are taken for bad data


def chip_words(text: str) -> Words:
    """From the first line that begins with a number, or that is slots."""
    lines = filled_lines(text)
    titles: list[Line] = []
    for line in islice(lines, MOST_TITLES + 1):
        if is_digits(line[1].split(None, 1)[0]):
            return Words(chain([line], lines))
        if is_slots(line[1]):  # N is missing, so the last title may be N mistyped
            return Words(chain(titles[-1:], [line], lines))
        titles.append(line)
    return Words(iter(titles))  # to be refused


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
            exact_share(shares[-1], size)
        except ChipError as error:
            raise ChipError(f"{kind} {number}: {error}", words.line) from None
    return shares


def finish(words: Words, after: str, *, is_closed: bool = False) -> None:
    """The rest is loaded only if there is any, since a judge's chips have none."""
    if words.more():
        from chipfit.reading.leftovers import pass_over

        pass_over(words, after, is_closed=is_closed)
