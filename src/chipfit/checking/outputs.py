"""A program's output, read as a judge reads it: as words, and nothing else."""

from __future__ import annotations

import re
from codecs import BOM_UTF16_BE, BOM_UTF16_LE

from chipfit.checking.answers import Answers
from chipfit.checking.claims import Claim
from chipfit.checking.judge import (
    BYTE_ORDER_MARK,
    IMPOSSIBLE,
    MAX_OUTPUT_BYTES,
    answer_of,
    excerpt_of,
    words_of,
)
from chipfit.reading.words import SLOTS

TOO_LONG = f"the output is longer than the limit of {MAX_OUTPUT_BYTES >> 20} MiB"
LAYOUT_HINT = "to judge a layout, add --layout (in Python, as_layout=True)"
MAX_HINT_CHARACTERS = 10_000  # that are searched for a layout; this holds any first row


class Output(Answers):
    """A program's output. Whatever it holds, reading it gives a claim and never an error."""

    def __init__(self, data: bytes | str) -> None:
        self.is_too_long = _is_too_long(data)
        # With no words in the text, every way of reading it ends in `_objection_to`.
        super().__init__("" if self.is_too_long else _text_of(data))

    def _claim_in(self, part: str, size: int, lines_above: int) -> Claim:
        words = words_of(part, 2)
        answer = answer_of(words[0]) if len(words) == 1 else None
        if answer is None:
            return self._objection_to(part, size, f"only a whole number or {IMPOSSIBLE}")
        return Claim(answer)

    def _objection_to(self, part: str, size: int, expected: str) -> Claim:
        if self.is_too_long:
            return Claim(objection=TOO_LONG)
        objection = f"a judge would see {excerpt_of(part)} where it expects {expected}"
        if _looks_like_a_layout(part[:MAX_HINT_CHARACTERS], size):
            objection += f"; {LAYOUT_HINT}"
        return Claim(objection=objection)


def _is_too_long(data: bytes | str) -> bool:
    """Return whether an output is past the limit. Text counts as its bytes in UTF-8."""
    if isinstance(data, str):
        data = data[: MAX_OUTPUT_BYTES + 1].encode(errors="replace")
    return len(data) > MAX_OUTPUT_BYTES


def _text_of(data: bytes | str) -> str:
    """Return an output as text. A byte that cannot be decoded stays, as part of a wrong word.

    It is UTF-8, unless it starts with the mark of UTF-16, which PowerShell's `>` writes. Without
    that mark, a NUL that a program prints after a digit would pass for UTF-16.
    """
    if isinstance(data, str):
        text = data
    elif data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        text = data.decode("utf-16", "replace")
    else:
        text = data.decode("utf-8", "surrogateescape")
    # Were the mark just dropped, a second one would come first, and be passed over in its turn.
    return " " + text[1:] if text.startswith(BYTE_ORDER_MARK) else text


def _looks_like_a_layout(text: str, size: int) -> bool:
    """Return whether `text` holds a row of `size` slots, or the key that `--json` gives rows.

    This chooses only the wording of a message, never a verdict.
    """
    row = rf"(?<!\S)(?:[{SLOTS}][ \t]*){{{size}}}(?!\S)"
    return '"layout":' in text or re.search(row, text) is not None
