"""What is copied from a page along with a chip: titles, code fences and the sample's output."""

from __future__ import annotations

from chipfit.model.share import is_digits
from chipfit.reading.words import Line, Words, filled_lines, is_slots

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

MOST_IDLE_LINES = 10_000  # titles, or ruled lines, in a row. More are taken for bad data.
FENCES = ("```", "~~~")
DATA_STARTS = "0123456789./"
OUTPUT_WORDS = (
    *("output", "stdout", "answer"),
    *("\u8f93\u51fa", "\u8f38\u51fa", "\u51fa\u529b", "\ucd9c\ub825"),  # Chinese, Japanese, Korean
    *("\u0432\u044b\u0432\u043e\u0434", "\u0432\u044b\u0445\u043e\u0434"),  # Russian
)


class Unwrapped(Words):
    """The words from the `first` line of data up to a fence, an output heading or the end.

    The lines above are `titles`. If there is no data, they are read in its place, to be refused.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.below = filled_lines(text)
        self.titles: list[Line] = []
        self.first = ""
        super().__init__(self.below)
        for line in self.below:
            if not _is_title(line[1]):
                self.first = line[1]
                self.lines = _data([line], self.below, self.ends)
                return
            self.titles.append(line)
            if len(self.titles) > MOST_IDLE_LINES:
                break
        self.lines = iter([line for line in self.titles if not _is_rule(line[1])])
        self.titles = []

    @property
    def is_cut_off(self) -> bool:
        return len(self.ends) > 1

    def back_up(self, titles: int = 1) -> None:
        """Before any word is taken: read the last titles as data."""
        self.lines = _data([*self.titles[-titles:], next(self.lines)], self.below, self.ends)


def _data(first: list[Line], below: Iterator[Line], ends: list[str]) -> Iterator[Line]:
    """Ruled lines are held back, since they count only if data follows.

    It is no method, or a reader and its copies of the text would outlive their use in a cycle.
    """
    yield from first
    rules: list[Line] = []
    for line in below:
        text = line[1]
        if text[0] not in DATA_STARTS:
            if text.startswith(FENCES) or is_output_heading(text):
                ends.append("a code fence" if text.startswith(FENCES) else "an output heading")
                return
            if _is_rule(text) and len(rules) < MOST_IDLE_LINES:
                rules.append(line)
                continue
        while rules:
            yield rules.pop(0)
        yield line


def is_output_heading(line: str) -> bool:
    if not line or line[0] in DATA_STARTS:
        return False
    return any(map(line.lower().__contains__, OUTPUT_WORDS))


def _is_rule(line: str) -> bool:
    return not line.strip("-=")


def _is_title(line: str) -> bool:
    """Whether a line holds no data. A number that was mistyped, such as `5x`, is no title."""
    if line.startswith(("#", *FENCES)) or _is_rule(line):
        return True
    first, *others = line.split(None, 1)
    if is_digits(first) or is_slots(line) or not (others or first[0].isalpha() or first[0] > "~"):
        return False
    return any(map(str.isalpha, set(line)))
