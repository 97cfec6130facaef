"""What `check` is given for one chip: an answer, a grid or both."""

from __future__ import annotations

import re
from itertools import islice
from typing import NamedTuple

from chipfit.model.chip import NEW, OLD, OPEN, UNUSABLE, Layout
from chipfit.model.errors import ChipError, quoted
from chipfit.model.share import is_digits
from chipfit.reading.answers import IMPOSSIBLE, Answer, bare_answer, possible_answers
from chipfit.reading.decoding import parse_decoded
from chipfit.reading.labels import labels, refuse_a_crash, refuse_misspelt_cases
from chipfit.reading.surroundings import Unwrapped
from chipfit.reading.words import is_slots

NUMBER = re.compile(r"-?[0-9]{1,20}")
HOLDS_SLOTS = re.compile(r"(?m)^[^\S\n]*(?:-?[0-9]+[^\S\n]+)?[./CcWw][./CcWw \t]*$")


class Claim(NamedTuple):
    """A `layout`, the `answer` above it, or both. A judge may have an `objection` to the text."""

    layout: Layout | None
    answer: Answer | None
    objection: str = ""


def parse_claim(data: bytes | str, size: int) -> Claim:
    return parse_decoded(data, lambda text: _claim(text, size))


def _claim(text: str, size: int) -> Claim:
    refuse_a_crash(text)
    refuse_misspelt_cases(text)
    if not _holds_a_grid(text, size):
        return Claim(None, *bare_answer(text))
    for line, label in islice(labels(text), 1):
        text = text[: line.start()] + (label["answer"] or "") + text[line.end() :]
    words = Unwrapped(text)
    answer = _answer(words, size)
    layout = tuple(words.row(index, size, OPEN + UNUSABLE + OLD + NEW) for index in range(size))
    words.finish(f"{size} rows")
    _refuse_another_claim(words, layout, answer)
    return Claim(layout, answer)


def _holds_a_grid(text: str, size: int) -> bool:
    """It may be mistyped throughout, as with X for W."""
    rows = re.finditer(rf"(?<!\S)(?![a-z]+\.?(?!\S))[^\s\d:=]{{{size}}}(?!\S)", text)
    return bool(HOLDS_SLOTS.search(text)) or len(list(islice(rows, size))) == size


def _answer(words: Unwrapped, size: int) -> Answer | None:
    """Read the answer, if it is there, and stop before the first row."""
    if any(title.lower() == IMPOSSIBLE for _, title in words.titles):
        return IMPOSSIBLE
    first = words.first.split(None, 1)[0] if words.first else ""
    if NUMBER.fullmatch(first):
        number = int(words.take("the number added"))
        if words.more() and len(word := words.rest[-1]) != size and not is_slots(word[0]):
            raise words.error(f"{words.end} or a layout after the answer", word)
        return number
    if is_digits(first[:1]) and first == words.first and len(first) != size:
        cause = f"expected a whole number, impossible or a layout, found {quoted(first)}"
        raise ChipError(cause, next(words.lines)[0])
    if mistyped := _mistyped_rows(words, size):
        words.back_up(mistyped)
    return None


def _mistyped_rows(words: Unwrapped, size: int) -> int:
    """How many rows are missing below the titles, if as many last titles are as long as rows."""
    missing = size - sum(1 for _ in islice(Unwrapped(words.text).lines, size))
    lengths = [len("".join(title.split(None, size))) for _, title in words.titles[-missing:]]
    return missing if lengths == [size] * missing else 0


def _refuse_another_claim(words: Unwrapped, layout: Layout, answer: Answer | None) -> None:
    """Anything else may stand above it, or follow a fence or a heading."""
    added = "".join(layout).count(NEW)
    for other in possible_answers(words.text, other_than=(str(added), str(answer))):
        cause = f"expected one answer, found {quoted(other.text)} beside a layout that adds {added}"
        raise ChipError(cause, other.line)
    for number, line in words.below:
        if NEW in line and is_slots(line) and len(line) >= len(layout):
            raise ChipError(f"expected one layout, found a second: {quoted(line)}", number)
