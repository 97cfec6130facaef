"""The one comparison of `check` and `stress`: an output's words against the right ones."""

from __future__ import annotations

import re
from itertools import islice

IMPOSSIBLE = "impossible"
ANSWER = re.compile(r"0|-?[1-9][0-9]{0,30}|impossible")  # as a program would print one
WORD = re.compile(r"\S+", re.ASCII)  # a judge knows no other white space


def words_of(output: str, most: int | None = None) -> list[str]:
    return [word[0] for word in islice(WORD.finditer(output), most)]


def is_accepted(output: str, right: str) -> bool:
    expected = words_of(right)
    return words_of(output, len(expected) + 1) == expected


def answer_of(word: str) -> int | str | None:
    """A number or `IMPOSSIBLE`, unless the word is no answer to any chip."""
    if not ANSWER.fullmatch(word):
        return None
    return word if word == IMPOSSIBLE else int(word)


def objection_to(output: str, expected: str) -> str:
    """In ASCII, so that a character which only looks right shows."""
    seen = " ".join(words_of(output, 20))
    shown = ascii(seen[:40]) + " ..." * (len(seen) > 40) if seen else "nothing"
    return f"a judge would see {shown} where it expects {expected}"
