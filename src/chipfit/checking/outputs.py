"""The reader of a program's output.

Like a judge, it splits the output into words at white space, and ignores spacing and line ends.
"""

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
    """A program's output. Reading it never raises, whatever it holds.

    The base class splits the text into a part for each chip. This class turns each part into a
    `Claim`: the answer, or else an *objection*, which says why the part is malformed.
    """

    def __init__(self, data: bytes | str) -> None:
        self.is_too_long = _is_too_long(data)
        # An output that is too long is replaced by "". That holds no answer, so reading it calls
        # `_objection_to`, which then reports the length.
        super().__init__("" if self.is_too_long else _text_of(data))

    def _claim_in(self, part: str, size: int, lines_above: int) -> Claim:
        """Return the answer in `part`, the text for one chip, which must be a single word.

        `size` is the chip's side, N. `lines_above` is unused, as no objection names a line.
        """
        words = words_of(part, max_words=2)  # a second word is enough to make it wrong
        answer = answer_of(words[0]) if len(words) == 1 else None
        if answer is None:
            return self._objection_to(part, size, f"only a whole number or {IMPOSSIBLE}")
        return Claim(answer)

    def _objection_to(self, part: str, size: int, expected: str) -> Claim:
        """Return a claim that rejects the output for having `part` in place of `expected`."""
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
    # A judge skips only one mark. If we deleted it, `words_of` would skip a second one that then
    # stood at the start, so a space takes its place.
    return " " + text[1:] if text.startswith(BYTE_ORDER_MARK) else text


def _looks_like_a_layout(text: str, size: int) -> bool:
    """Return whether `text` holds a row of `size` slots, or the JSON key "layout".

    The result affects only the wording of a message, never a verdict.
    """
    row = rf"(?<!\S)(?:[{SLOTS}][ \t]*){{{size}}}(?!\S)"
    return '"layout":' in text or re.search(row, text) is not None
