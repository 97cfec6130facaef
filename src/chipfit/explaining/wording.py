"""The wording of lines, quantities and sums in an explanation.

A *line* is a row or a column of a chip with N = `size`. Lines are numbered rows first: 0 to N - 1
are the rows, and N to 2N - 1 the columns. Weights are keyed by line.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator

from chipfit.reporting.runs import runs_of

MAX_WRITTEN_TERMS = 40  # a longer sum is given only as its value
MAX_REPEATED_TERMS = 4  # a longer sum is written out only the first time
MAX_SEPARATE_LINES = 4  # more lines with one weight are named together


class SumWriter:
    """The writer of one argument's sums, which avoids writing a long sum out twice."""

    def __init__(self) -> None:
        self.seen: set[tuple[int, ...]] = set()

    def write(self, terms: list[int]) -> str:
        """Return the sum as text. A long sum is shortened if it is not new or has equal terms."""
        if MAX_REPEATED_TERMS < len(terms) <= MAX_WRITTEN_TERMS and len(set(terms)) == 1:
            return f"{terms[0]} each, or {sum(terms)}"
        is_known = len(terms) > MAX_REPEATED_TERMS and tuple(terms) in self.seen
        self.seen.add(tuple(terms))
        return str(sum(terms)) if is_known else write_sum(terms)


def write_sum(terms: list[int]) -> str:
    """Return text such as `3 + 2 - 1 = 4`, or only the value if there is one term or very many."""
    if not 1 < len(terms) <= MAX_WRITTEN_TERMS:
        return str(sum(terms))
    return f"{' + '.join(map(str, terms)).replace('+ -', '- ')} = {sum(terms)}"


def group_by_weight(weights: dict[int, int]) -> Iterator[tuple[int, list[int]]]:
    """Yield each distinct weight with its lines, from 1 upwards and then from -1 downwards."""
    for value in sorted(set(weights.values()), key=lambda value: (value < 0, abs(value))):
        yield value, sorted(line for line, weight in weights.items() if weight == value)


def name_lines(lines: list[int], size: int) -> str:
    """Return text such as `rows 1, 2 and column 3`, for lines numbered as in the solver."""
    sides = {
        "row": [line for line in lines if line < size],
        "column": [line - size for line in lines if line >= size],
    }
    return " and ".join(name_indexes(noun, indexes) for noun, indexes in sides.items() if indexes)


def write_weighted_lines(weights: dict[int, int], size: int) -> str:
    """Return a weighted sum of lines as text, such as `row 1 + 2 * column 3 - (rows 4-9)`."""
    terms = []
    for weight, lines in group_by_weight(weights):
        names = [name_lines([line], size) for line in lines]
        if len(lines) > MAX_SEPARATE_LINES:
            names = [f"({name_lines(lines, size)})"]
        factor = f"{abs(weight)} * " if abs(weight) > 1 else ""
        terms += [f"{'+' if weight > 0 else '-'} {factor}{name}" for name in names]
    return " ".join(terms).removeprefix("+ ") or "0"


def name_indexes(noun: str, indexes: Collection[int], space: str = " ") -> str:
    """Return text such as `row 3` or `rows 1-4, 7`, for indexes that count from 0.

    `space` joins the words, and may be a no-break space. A long list can still break at its commas.
    """
    runs = runs_of(indexes)
    if not runs:
        return f"no{space}{noun}s"
    if len(indexes) > 1:
        noun += "s"
    separator = "," + (space if len(runs) < 8 else " ")
    return f"{noun}{space}{separator.join(runs)}"


def quantity(count: int, noun: str) -> str:
    """Return text such as `1 component` or `2 components`."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"
