"""What follows a whole chip, such as a heading and the sample's output."""

from __future__ import annotations

import re
from math import isqrt

from chipfit.model.errors import ChipError, quoted
from chipfit.reading.words import Words, can_be_data

# N, or N A B with N perhaps mistyped, and then slots. A layout under an answer above 0 has a W.
CHIP_START = re.compile(
    r"(?<!\S)(?:(\S{1,9})[ \t]+[0-9]+[ \t]+)?([1-9][0-9]*)\s+([./Cc][./Cc\s]*)(?!\S)"
)


def pass_over(words: Words, after: str, *, is_closed: bool) -> None:
    """Refuse a second chip, and bare data unless the file `is_closed` by a line of its own."""
    word, rest = words.rest[-1], words.untaken()
    expected = f"the end of the input after {after}"
    for match in CHIP_START.finditer(rest):
        slots = sum(map(match[3].count, "./Cc"))
        size = isqrt(slots)
        if size**2 == slots and (str(size) in match.group(1, 2) or (match[1] and size > 1)):
            found = f"{quoted(match[1] or match[2])}, which looks like a second sample"
            line = words.line + rest.count("\n", 0, match.start())
            raise ChipError(f"expected {expected}, found {found}; give one at a time", line)
    if can_be_data(word) and not is_closed:
        raise words.error(expected, word)
