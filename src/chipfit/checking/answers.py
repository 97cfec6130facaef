"""The splitting of an output, or of a file of layouts, into a part for each chip.

A file in the ICPC format holds several chips, called cases, and its answers carry the labels
`Case 1:`, `Case 2:` and so on. A chip's *part* is the text between its label and the next. Without
labels, the whole text is one part. A part is read as a `Claim`: an answer, a layout, both, or else
an *objection*, which says why the text is malformed. `size` is always the chip's side, N.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager

from chipfit.checking.claims import Claim
from chipfit.checking.judge import is_accepted, words_of
from chipfit.model.chip import Chip
from chipfit.model.errors import ChipError
from chipfit.reading.formats import Chips

CASE_LABEL = re.compile(r"(?<!\S)Case\s+(\S*)", re.ASCII)


class Answers(ABC):
    """The text that answers the chips of one input file. A subclass reads each chip's part."""

    def __init__(self, text: str) -> None:
        self.text = text

    def claim(self, size: int) -> Claim:
        """Return the claim that the whole text makes about one chip, whose N is `size`."""
        return self._claim_in(self.text, size, lines_above=0)

    def claim_for_case(self, size: int, case: int) -> Claim:
        """Return the claim for one case of an ICPC file.

        The text may hold that case alone, with or without its label, or other cases too.
        """
        text = self.text
        labels = (label for label in CASE_LABEL.finditer(text) if label[1] == f"{case}:")
        label = next(labels, None)
        is_repeated = next(labels, None) is not None
        # Unless the text starts with a label and has this case's label once, it is one part.
        if not label or is_repeated or words_of(text, max_words=1) != ["Case"]:
            return self.claim(size)
        part = text[label.end() : self._next_label(label.end())]
        return self._claim_in(part, size, lines_above=text.count("\n", 0, label.end()))

    def claims(self, chips: Chips) -> Iterator[tuple[Chip, Claim]]:
        """Yield each chip of an ICPC file with its claim, and stop after the first objection.

        The labels must stand in order, and the last case's part runs to the end of the text.
        """
        text = self.text
        start = 0
        lines_above = 0
        for case, chip in enumerate(chips, 1):
            label = CASE_LABEL.search(text, start)
            if not (label and is_accepted(text[start : label.end()], f"Case {case}:")):
                yield chip, self._objection_to(text[start:], chip.size, f"'Case {case}:'")
                return
            end = self._next_label(label.end()) if case < len(chips) else len(text)
            lines_above += text.count("\n", start, label.end())
            part = text[label.end() : end]
            with naming_case(case):
                claim = self._claim_in(part, chip.size, lines_above)
            yield chip, claim
            if claim.objection:
                return
            lines_above += part.count("\n")
            start = end

    def _next_label(self, start: int) -> int:
        """Return the index of the first label from `start` on, or else the text's length."""
        label = CASE_LABEL.search(self.text, start)
        return label.start() if label else len(self.text)

    @abstractmethod
    def _claim_in(self, part: str, size: int, lines_above: int) -> Claim:
        """Return the claim in one chip's part of the text.

        `lines_above` is the number of line ends before the part, so that errors can name a line.
        """

    @abstractmethod
    def _objection_to(self, part: str, size: int, expected: str) -> Claim:
        """Return a claim whose objection is that the text has `part` in place of `expected`."""


@contextmanager
def naming_case(case: int) -> Iterator[None]:
    """Put the number of an ICPC case into any ChipError that the `with` block raises."""
    try:
        yield
    except ChipError as error:
        raise ChipError(f"case {case}: {error.cause}", error.line) from None
