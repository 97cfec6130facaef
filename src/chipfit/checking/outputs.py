"""The reader of a program's output, which sees only its words, as a judge does."""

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
MAX_HINT_CHARACTERS = 10_000  # how far to look for a layout; any first row fits in this


class Output(Answers):
    """A program's output. Whatever it holds, reading it gives a claim and never an error."""

    def __init__(self, data: bytes | str) -> None:
        self.is_too_long = _is_too_long(data)
        # An output that is too long is read as empty, so every method reaches `_objection_to`.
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
    """Decode an output. A byte that cannot be decoded is kept, as part of a wrong word.

    The encoding is UTF-8, unless the output starts with UTF-16's byte-order mark, as files saved by
    PowerShell's `>` do. The mark is required because a digit and a stray NUL also look like UTF-16.
    """
    if isinstance(data, str):
        text = data
    elif data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        text = data.decode("utf-16", "replace")
    else:
        text = data.decode("utf-8", "surrogateescape")
    # A space replaces the mark. Otherwise a second mark would come first, and be skipped as well.
    return " " + text[1:] if text.startswith(BYTE_ORDER_MARK) else text


def _looks_like_a_layout(text: str, size: int) -> bool:
    """Return whether `text` holds a row of `size` slots, or the key that `--json` gives rows.

    The result affects only the wording of a message, never a verdict.
    """
    row = rf"(?<!\S)(?:[{SLOTS}][ \t]*){{{size}}}(?!\S)"
    return '"layout":' in text or re.search(row, text) is not None
