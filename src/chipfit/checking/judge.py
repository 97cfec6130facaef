"""A judge's comparison of an output with the right one, shared by `check` and `stress`.

A judge splits both outputs into words at white space, and accepts if the words are equal.
"""

from __future__ import annotations

import re
from itertools import islice

MAX_OUTPUT_BYTES = 8 << 20  # a longer output is wrong, whatever it holds
BYTE_ORDER_MARK = "\ufeff"
IMPOSSIBLE = "impossible"
ANSWER = re.compile(r"0|-?[1-9][0-9]{0,30}|impossible")  # no plus sign and no leading zeros
WORD = re.compile(r"\S+", re.ASCII)  # a judge splits words only at ASCII white space


def words_of(output: str, max_words: int | None = None) -> list[str]:
    """Return the words that a judge sees in a whole output, or only the first `max_words`.

    One byte-order mark at the very start is passed over, as by checkers built on testlib.h.
    """
    start = 1 if output.startswith(BYTE_ORDER_MARK) else 0
    return [word[0] for word in islice(WORD.finditer(output, start), max_words)]


def is_accepted(output: str, right: str) -> bool:
    """Return whether `output` has exactly the words of the `right` output.

    The caller must enforce `MAX_OUTPUT_BYTES`, since only the caller has seen the bytes.
    """
    expected = words_of(right)
    return words_of(output, max_words=len(expected) + 1) == expected  # one more shows any surplus


def answer_of(word: str) -> int | str | None:
    """Return the number or `IMPOSSIBLE` that `word` spells, or None if it is no answer."""
    if not ANSWER.fullmatch(word):
        return None
    return word if word == IMPOSSIBLE else int(word)


def excerpt_of(output: str) -> str:
    """Return the first words of `output`, quoted for a message.

    The words are escaped to ASCII, which exposes a character that only looks like the right one.
    """
    seen = " ".join(words_of(output, max_words=20))
    if not seen:
        return "nothing"
    return ascii(seen[:40]) + (" ..." if len(seen) > 40 else "")
