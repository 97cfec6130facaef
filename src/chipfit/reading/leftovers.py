"""What follows a whole chip: let it pass, or say what it looks like."""

from __future__ import annotations

import re

from chipfit.model.errors import ChipError, quoted
from chipfit.model.share import is_digits
from chipfit.reading.surroundings import Unwrapped, is_output_heading
from chipfit.reading.words import end_of_line

# N, perhaps with A and B, and then slots. A layout under an answer has a W, so it is no chip.
CHIP_START = re.compile(r"(?<!\S)(?:([0-9]{1,3})\s+[0-9]+\s+)?([0-9]+)\s+([./Cc][./Cc\s]*)(?!\S)")
MOST_REMEMBERED = 10_000


def refuse_leftovers(words: Unwrapped, after: str, *, closed: bool = False) -> None:
    """Anything may follow a heading, a fence or a `closed` file, except another chip."""
    rest_of_line = words.rest_of_line()
    left = f"{rest_of_line}\n{words.text[end_of_line(words.text, words.line) :]}"
    if second := _second_chip(left):
        cause = f"found {quoted(second[1])}, which looks like a second sample; give one at a time"
        line = words.line + left.count("\n", 0, second[0])
        raise ChipError(f"expected the end of the input after {after}, {cause}", line)
    if closed or not rest_of_line or is_output_heading(rest_of_line):
        return
    if words.rest[-1] in ("impossible", "Case") or is_digits(left.strip()):
        looks = "an answer with no heading above it, or extra data"
    else:
        looks = "extra data"
    cause = f"found {quoted(words.rest[-1])}, which looks like {looks}"
    raise ChipError(f"expected the end of the input after {after}, {cause}", words.line)


def _second_chip(text: str) -> tuple[int, str] | None:
    """The position of its N, and that word."""
    harmless: set[str] = set()  # a text that is full of near misses repeats them
    for match in CHIP_START.finditer(text):
        if match[0] in harmless:
            continue
        slots = sum(map(match[3].count, "./Cc"))
        for group in 1, 2:
            if (size := match[group]) and len(size) < 4 and int(size) ** 2 == slots:
                return match.start(group), size
        if len(harmless) < MOST_REMEMBERED:
            harmless.add(match[0])
    return None
