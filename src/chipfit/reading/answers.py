"""A program's answer. Unlike a pasted chip, it is read strictly: all of the output counts."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from chipfit.model.errors import ChipError, quoted
from chipfit.reading.labels import LABELLED, LIKE_A_PATH, LONGEST_LABEL
from chipfit.reading.words import Line, filled_lines

IMPOSSIBLE = "impossible"
ANSWER = re.compile(r"(?ai)-?[0-9]{1,20}|impossible")
# A line that opens with an answer, or ends in one as `best = 8.` does.
OPENS_WITH_ONE = re.compile(r"(?ai)[-+]?[0-9]+(?!\S)|impossible\b")
ENDS_IN_ONE = re.compile(r"(?ai)(?<![\w.,#])(?:[0-9]+|impossible)[^\w:]{0,9}$")
SAMPLE_HEADING = re.compile(r"(?i)\W*(?:(?:sample|example)(?: output)?|\S*\u6837\u4f8b\S*) ?\d\W*")

Answer = int | str


def is_accepted(output: str | bytes, answer: object) -> bool:
    """As a judge compares them: token by token, with nothing else."""
    data = output.encode(errors="replace") if isinstance(output, str) else output
    return data.split(None, 1) == [str(answer).encode()]


def answer_on(line: str) -> Answer | None:
    """The answer that is all of a line, or all that follows a label or a prompt."""
    if len(line) < LONGEST_LABEL and (label := LABELLED.fullmatch(line)):
        line = label["rest"]
    if not ANSWER.fullmatch(line):
        return None
    return IMPOSSIBLE if line.isalpha() else int(line)


def bare_answer(text: str) -> tuple[Answer, str]:
    """The one answer in an output that has no layout, and why a judge would reject it, if so."""
    lines = list(islice(_with_answers(filled_lines(text)), 2))
    if len(lines) > 1:
        cause = f"expected one answer, found two: {quoted(lines[0][1])} and {quoted(lines[1][1])}"
        raise ChipError(cause, lines[1][0])
    number, line = lines[0] if lines else next(filled_lines(text), (1, ""))
    if (answer := answer_on(line)) is None:
        found = quoted(line) if line else "nothing"
        raise ChipError(f"expected a whole number, impossible or a layout, found {found}", number)
    return answer, _objection(text, number, line, answer)


def _with_answers(lines: Iterable[Line]) -> Iterator[Line]:
    for number, line in lines:
        is_bare = OPENS_WITH_ONE.match(line)
        if is_bare or (ENDS_IN_ONE.search(line[-99:]) and not SAMPLE_HEADING.fullmatch(line[:99])):
            yield number, line


def _objection(text: str, number: int, line: str, answer: Answer) -> str:
    """A case's or a file's label is none: only the caller knows whether it belongs."""
    if label := LABELLED.fullmatch(line):
        if label["file"] and not LIKE_A_PATH.search(label["file"]):
            return f"a judge would reject the extra text {quoted(label['file'] + ':')}"
        line = label["rest"]
    if other := next((other for at, other in filled_lines(text) if at != number), None):
        return f"a judge would reject the extra text {quoted(other)}"
    if not is_accepted(line, answer):
        return f"a judge would reject the spelling {quoted(line)}"
    return ""
