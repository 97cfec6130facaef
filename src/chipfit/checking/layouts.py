"""The reader of layouts: a bare grid, or what `solve` prints with `--layout` or `--json`."""

from __future__ import annotations

import re

from chipfit.checking.answers import Answers
from chipfit.checking.claims import Claim
from chipfit.checking.json_lines import as_layout_text
from chipfit.checking.judge import IMPOSSIBLE, WORD, answer_of, excerpt_of
from chipfit.model.chip import NEW, OLD, OPEN, UNUSABLE
from chipfit.model.errors import ChipError
from chipfit.reading.decoding import decoded, plain
from chipfit.reading.words import SLOTS, Words, filled_lines

STOPPED_WITH_LAYOUT = re.compile(
    r"\s*stopped, not proven: best so far ([0-9]{1,9}), upper bound [0-9]+"
)
STOPPED_WITHOUT_LAYOUT = re.compile(r"\s*stopped, not proven: no legal layout found yet")


class Layouts(Answers):
    """The layouts for one input file, in any encoding that a chip's file may have.

    The base class splits the text into a part for each chip, and this class reads each part.
    Reading raises ChipError for a grid of the wrong size or with a wrong slot, and for a number
    with no grid under it. The word `impossible` needs no grid.
    """

    def __init__(self, data: bytes | str) -> None:
        text = plain(decoded(data))
        super().__init__(as_layout_text(text) if text.lstrip().startswith("{") else text)

    def _claim_in(self, part: str, size: int, lines_above: int) -> Claim:
        """Return the answer and the grid in `part`, the text for a chip whose side is `size`.

        `lines_above` counts the line ends before `part`, so that an error can name its line.
        """
        if STOPPED_WITHOUT_LAYOUT.match(part):
            raise ChipError("expected a layout, found a run that was stopped before it had one")
        answer, start = _answer_line(part)
        grid = part[start:]
        if answer is not None and not grid.strip():
            if answer != IMPOSSIBLE:
                raise ChipError("expected a layout, found only an answer")
            return Claim(answer)
        if not _is_meant_as_a_grid(grid, size):
            return self._objection_to(part, size, "a grid, or what --layout prints for one file")
        first_line = 1 + lines_above + part.count("\n", 0, start)
        words = Words(filled_lines(grid, first_line))
        layout = tuple(words.row(index, size, OPEN + UNUSABLE + OLD + NEW) for index in range(size))
        words.finish(f"{size} rows")
        return Claim(answer, layout)

    def _objection_to(self, part: str, size: int, expected: str) -> Claim:
        """Return a claim that rejects the text for having `part` in place of `expected`."""
        return Claim(objection=f"expected {expected}, found {excerpt_of(part)}")


def _answer_line(text: str) -> tuple[int | str | None, int]:
    """Return the answer with which `text` starts and the index after it, or else None and 0."""
    stopped = STOPPED_WITH_LAYOUT.match(text)
    if stopped:
        return int(stopped[1]), stopped.end()
    word = WORD.search(text)
    answer = answer_of(word[0]) if word else None
    if word and answer is not None:
        return answer, word.end()
    return None, 0


def _is_meant_as_a_grid(text: str, size: int) -> bool:
    """Return whether `text` has no digit, is mostly slots, and has enough of them for a row.

    A fault in such text raises a ChipError that names its line. Any other text is judged wrong.
    """
    if re.search("[0-9]", text):
        return False
    slots = sum(map(text.count, SLOTS))
    spaces = sum(map(text.count, " \t\n"))
    return slots >= size and 2 * slots > len(text) - spaces
