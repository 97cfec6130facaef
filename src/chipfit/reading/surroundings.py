"""Pass over the lines above and below the chips, and refuse any that may be part of a chip.

A *data line* holds only numbers and slots. Any other line, such as `Sample Input`, is a *heading*.
A *layout* is a grid in an output, where W marks an added component; a pasted sample may have one
below the chip. An ICPC file holds many chips, each as `N A B` and a grid, and ends with `0 0 0`.

docs/problem.md states what may be skipped. A judge's input has no such lines, and never loads this
module.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

from chipfit.model.errors import ChipError, quoted
from chipfit.model.share import is_digits
from chipfit.reading.headings import has_slots, hides_chip, is_data_line, starts_with_header
from chipfit.reading.words import SLOTS, Line, Words, filled_lines, is_slots

MAX_LINES_ABOVE = 10_000
SLOT_CHARACTERS = frozenset(SLOTS)


def find_start(text: str) -> int:
    """Return the number of the line on which the first chip in `text` starts.

    The chip starts at the top of the first run of data lines that has slots in it. The text may
    have no such run, or may have a damaged chip above it. In that case return an earlier line, so
    that reading from there meets the fault and reports it.
    """
    first_numbers = 0  # the number of the first data line that begins with digits, or 0
    run_start = 0  # the first line of the current run of such lines
    run_length = 0  # the words in that run, counting at most two on a line
    previous = 0  # the number of the last line that was not blank
    for number, line in islice(filled_lines(text), MAX_LINES_ABOVE + 2):
        words = line.split(None, 1)
        is_data = is_data_line(line)
        if _has_grid(line) or (not is_data and starts_with_header(line)):
            if not run_start and is_slots(words[0]):  # N or the first row is missing or mistyped
                return first_numbers or previous or number
            return run_start or number
        if is_data and is_digits(words[0]):
            first_numbers = first_numbers or number
            run_start = run_start or number
            run_length += len(words)
        elif run_length > 1:  # more than a page's or a problem's number, so perhaps an N and an A
            break
        else:
            run_start = 0
            run_length = 0
        previous = number
    return first_numbers or 1


def check_below_chip(words: Words, after: str, *, is_closed: bool = False) -> None:
    """Raise ChipError if the rest of `words` may be part of a chip.

    `after` names what was read last. `is_closed` says that this was the ICPC format's `0 0 0`.
    Only then may a data line come next. Without that mark, a stray word inside the chip could have
    pushed the chip's real last numbers onto that line.
    """
    lines = words.remaining_lines()
    first = next(lines)
    expected = f"the end of the input after {after}"
    if chip_part := _find_chip_part(chain([first], lines), refuse_headers=False):
        number, line = chip_part
        if is_slots(line):
            advice = "which is slots but no layout; remove it"
        else:
            advice = "which looks like a second sample; give one at a time"
        raise ChipError(f"expected {expected}, found {quoted(line)}, {advice}", number)
    if not is_closed and is_data_line(first[1]):
        raise words.error(expected, words.rest[-1])


def ends_icpc_chips(words: Words) -> bool:
    """Return whether the line that `words` has just begun is a heading below the last chip.

    Raise ChipError if it is a heading with more of a chip below it.
    """
    line = words.rest_of_line()
    is_closing = words.rest[-3:] == ["0", "0", "0"]
    if is_closing or is_data_line(line) or starts_with_header(line) or hides_chip(line):
        return False
    if chip_part := _find_chip_part(words.remaining_lines(), refuse_headers=True):
        raise ChipError(
            f"expected N, or the closing 0 0 0, found {quoted(line)}; only data may stand between"
            f" chips, and line {chip_part[0]} looks like part of another",
            words.line,
        )
    return True


def _find_chip_part(lines: Iterator[Line], *, refuse_headers: bool) -> Line | None:
    """Return the first of `lines` that may be part of a chip, or None.

    A grid is a layout, and no part of a chip, if it has a W or stands under the answer 0.
    With `refuse_headers`, an ICPC chip's `N A B` counts even if no grid follows it.
    """
    above = (0, "")  # the last line that is not a row of slots
    suspect = None  # where the current grid starts, as long as it has not proved to be a layout
    is_in_grid = False
    for line in lines:
        text = line[1]
        if is_slots(text):
            if not is_in_grid and not _is_answer_zero(above[1]):
                suspect = above if above[1] and is_data_line(above[1]) else line
            if "W" in text.upper():
                suspect = None
            is_in_grid = True
        elif suspect:
            break
        elif _has_grid(text) or (refuse_headers and starts_with_header(text)):
            return line
        else:
            above = line
            is_in_grid = False
    return suspect


def _has_grid(line: str) -> bool:
    """Return whether `line` is a data line with slots in it, or hides a chip."""
    if SLOT_CHARACTERS.isdisjoint(line):  # as in most headings, of which there may be millions
        return False
    return (has_slots(line) and is_data_line(line)) or hides_chip(line)


def _is_answer_zero(line: str) -> bool:
    """Return whether `line` is the answer 0, the only one whose layout has no W."""
    return line == "0" or line.endswith(": 0")
