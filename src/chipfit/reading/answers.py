"""A program's answer. Unlike a pasted chip, it is read strictly: all of the output counts."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from itertools import islice
from typing import NamedTuple

from chipfit.model.errors import ChipError, quoted
from chipfit.reading.labels import LABELLED, LIKE_A_PATH, LONGEST_LABEL, line_at
from chipfit.reading.words import filled_lines

IMPOSSIBLE = "impossible"
ANSWER = re.compile(r"(?ai)-?[0-9]{1,20}|impossible")
# Each `word` may be an answer, however it is dressed. What is matched before it cannot be one.
ANSWER_OR_NOT = re.compile(
    r"""(?imx)
    ^chipfit:\ .*  # what we write to standard error: a note, and the lines of --verbose
    | ^(?:.*:\n)?\ *\d+\.\d{3}\ s(?:\ \ (?:bound|layout|impossible)\ |\ in\ all).*
    | ^[a-z]+\ +[\d,]+\ +[\d,]+\ +\d+\.\d{3}$
    | ,\ upper\ bound\ \d+$  # of a stopped run
    | ^(?=[^\s:]*(?:[/\\]|\.[a-z]))[^\s:]*:(?=\ )  # a file's name, as a label or elsewhere
    | (?<![\w./\\-])[\w./\\-]*\.(?:in|out|ans|txt)\b
    | (?:\b(?:(?:sample|example)(?:\ output)?|test|case|chip|layout)\ ?  # a heading's own number
        | \u6837\u4f8b[^\s\d]{0,2}\ ? | \#)\d+(?![.,]?\d)
    | (?P<word>-?\d+(?:[.,]\d+)?|impossible)
    """
)

Answer = int | str


class Possible(NamedTuple):
    """The number and the `text` of a `line` that may hold an answer."""

    line: int
    text: str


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
    found = list(islice(possible_answers(text), 2))
    if len(found) > 1 and found[0].line != found[1].line:
        both = " and ".join(quoted(possible.text) for possible in found)
        raise ChipError(f"expected one answer, found two: {both}", found[1].line)
    number, line = (found[0].line, found[0].text) if found else next(filled_lines(text), (1, ""))
    if len(found) > 1 or (answer := answer_on(line)) is None:
        shown = quoted(line) if line else "nothing"
        raise ChipError(f"expected a whole number, impossible or a layout, found {shown}", number)
    return answer, _objection(text, number, line, answer)


def possible_answers(text: str, other_than: Collection[str] = ()) -> Iterator[Possible]:
    """Every number counts, and so does `impossible`, wherever they stand."""
    for match in ANSWER_OR_NOT.finditer(text):
        if match["word"] and match["word"].lower() not in other_than:
            start, end = text.rfind("\n", 0, match.start()) + 1, text.find("\n", match.end())
            line = text[start : len(text) if end < 0 else end].strip()
            yield Possible(line_at(text, start), line)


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
