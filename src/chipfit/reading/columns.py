"""A sample copied from two columns of a PDF, where its output lands between its input's lines."""

from __future__ import annotations

import re

from chipfit.model.errors import ChipError
from chipfit.reading.surroundings import is_output_heading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

WORDED_ANSWER = re.compile(r"(?<!\S)(Case \d+: (\d+|impossible)|impossible)(?=\s*$)")
LAST_NUMBER = re.compile(r"(?<!\S)\d+(?=\s*$)")
MOST_GUESSES = 4
LONGEST_SAMPLE = 100_000  # characters; no page prints more


def two_column_hint(text: str, read: Callable[[str], object]) -> str:
    """What to add to an error, if the text can be read once an output is taken out of it."""
    for guess in _without_output(text.split("\n")) if len(text) <= LONGEST_SAMPLE else ():
        try:
            read("\n".join(guess))
        except ChipError:
            continue
        return "; this looks like a sample copied from two columns, with its output mixed in"
    return ""


def _without_output(lines: list[str]) -> Iterator[list[str]]:
    """Guesses at the input alone. They only word an error: a guess is never answered."""
    lines = ["" if is_output_heading(line.strip()) else line for line in lines]
    last = max(
        [n for n, line in enumerate(lines) if WORDED_ANSWER.sub("", line).strip()], default=0
    )
    yield [WORDED_ANSWER.sub("", line) for line in lines[:last]] + lines[last:]
    grid = [index for index, line in enumerate(lines) if re.match(r"\s*[./C]+(\s|$)", line)]
    guesses = []
    for index, line in enumerate(lines):
        beside_grid = bool(grid) and index <= grid[-1] and LAST_NUMBER.search(line)
        if beside_grid or re.fullmatch(r"[1-9]\d*", line.strip()):
            guesses.append(index)
    for index in guesses[:MOST_GUESSES]:
        if any(map(str.strip, lines[index + 1 :])):
            yield [*lines[:index], LAST_NUMBER.sub("", lines[index]), *lines[index + 1 :]]
