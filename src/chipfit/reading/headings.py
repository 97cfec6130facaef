"""Tell the data lines of an input from its headings, and find headings that hide a chip.

A pasted sample often comes with text such as `Sample Input 1`. A *data line* is one whose every
word is a number or slots. Any other line is a *heading*, and is skipped above or below the chips. A
heading that holds a chip, such as `Input: 2 1 1 .. ..`, is not skipped: the reader reports an error
there, so that no chip is lost.

A contest chip is N, a grid, each row's list of T columns, and the shares. An ICPC chip is `N A B`
and a grid, where A/B is the share of every row and column.
"""

from __future__ import annotations

from collections import deque
from itertools import groupby

from chipfit.model.chip import MAX_SIZE
from chipfit.model.share import is_digits
from chipfit.reading.words import DIGITS, SLOTS, split_lazily

INPUT_SLOTS = "./Cc"  # open, unusable, and a component in either case; only a layout has W
NUMBER_SIGNS = ".,/%+-eE"  # the non-digits in shares such as 0.3, 0,3, 3/10, 30% and 3e-1
# A table for `str.translate` that deletes digits, slots and blanks.
WITHOUT_DIGITS_AND_SLOTS = str.maketrans("", "", DIGITS + SLOTS + " \t")
# A table that blanks ASCII punctuation other than the slots `.` and `/`. It also blanks U+DC80 to
# U+DCFF, the surrogates that stand for bytes which are not UTF-8.
PUNCTUATION_TO_SPACES = dict.fromkeys(
    [*b"!\"#$%&'()*+,-:;<=>?@[\\]^_`{|}~", *range(0xDC80, 0xDD00)],
    " ",
)


def is_data_line(line: str) -> bool:
    """Return whether every word of `line` is a number or slots."""
    return all(_is_numeric(word) or not word.strip(SLOTS) for word in split_lazily(line))


def has_slots(line: str) -> bool:
    """Return whether some word of `line` is made of slots."""
    return any(not word.strip(SLOTS) for word in split_lazily(line))


def starts_with_header(line: str) -> bool:
    """Return whether `line` begins as an ICPC chip does, with a possible N, A and B."""
    return _is_icpc_start(line.split(None, 3)[:3])


def hides_chip(heading: str) -> bool:
    """Return whether `heading` is really a chip on one line, with a label, a comment or a typo."""
    if not any(slot in heading for slot in INPUT_SLOTS):
        return False
    return _is_mistyped_chip(heading) or _holds_grid(heading)


def _is_numeric(word: str) -> bool:
    """Return whether `word` is a number, or a piece of one such as `/3` or `%`."""
    if word.strip(DIGITS + NUMBER_SIGNS):
        return False
    return word == "%" or bool(word.strip(NUMBER_SIGNS))


def _is_icpc_start(words: list[str]) -> bool:
    """Return whether `words` can be the N, A and B of an ICPC chip."""
    if len(words) != 3 or not all(is_digits(word) and len(word) <= 4 for word in words):
        return False
    size, numerator, denominator = map(int, words)
    return 1 <= size <= MAX_SIZE and numerator <= denominator


def _is_mistyped_chip(heading: str) -> bool:
    """Return whether `heading` is numbers and then slots, with at most one other character.

    An example is `2 1 l .. ..`, with a letter for B.
    """
    if len(heading.translate(WITHOUT_DIGITS_AND_SLOTS)) > 1:
        return False
    numbers = 0
    for index, word in enumerate(split_lazily(heading)):
        if any(digit in word for digit in DIGITS):
            numbers += 1
        # A grid follows three words, N, A and B. The typo may have replaced one of the numbers.
        if index >= 2 and numbers >= 2 and word[-1] in INPUT_SLOTS:
            return True
    return False


def _holds_grid(heading: str) -> bool:
    """Return whether some run of slots in `heading` is a chip's grid.

    A lone slot is also punctuation, as in `Page 1 / 2`, so it counts only among a chip's numbers.
    """
    words = split_lazily(heading.translate(PUNCTUATION_TO_SPACES))
    # The last five words, as many as `_is_one_slot_chip` needs. A run of slots counts as one word:
    # `.` stands for a single slot, and `..` for any longer run.
    recent: deque[str] = deque(maxlen=5)
    for is_slot_run, run in groupby(words, lambda word: not word.strip(INPUT_SLOTS)):
        if is_slot_run:
            lengths = list(map(len, run))
            if _is_grid(lengths, list(recent)[-3:]):
                return True
            recent.append("." if lengths == [1] else "..")
        else:
            for word in run:
                recent.append(word)
                if recent[0] == "1" and _is_one_slot_chip(list(recent)):
                    return True
    return False


def _is_grid(lengths: list[int], before: list[str]) -> bool:
    """Return whether words of slots with these `lengths`, after the words `before`, are a grid.

    There are three forms: N or more slots after `N A B`, as in `2 1 1 ....`; a square of words, as
    in `.C ./`; and four or more words after a number, of which the first is one slot, as in
    `2 . C . /`.
    """
    if _is_icpc_start(before) and int(before[0]) <= sum(lengths):
        return True
    size = lengths[0]
    if size > 1:
        return lengths[:size].count(size) == size
    is_after_number = bool(before) and is_digits(before[-1])
    return is_after_number and len(lengths) >= 4  # 2 x 2 is the least such grid


def _is_one_slot_chip(words: list[str]) -> bool:
    """Return whether `words` begin as a contest chip with N = 1 does: 1, a slot, T and numbers.

    An example is `1 . 0 0.5 0.5`.
    """
    if len(words) < 5 or words[:2] != ["1", "."]:
        return False
    return words[2] in ("0", "1") and all(map(_is_numeric, words[3:]))
