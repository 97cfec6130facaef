"""Lines, counts and sums as an explanation names them."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from chipfit.model.runs import runs_of

MOST_TERMS = 40  # of a sum that is written out
SHORT_TERMS = 4  # a longer sum is written out only once
MOST_ADDED_LINES = 4  # more are named together


class Sums:
    """Those of one argument."""

    def __init__(self) -> None:
        self.seen: set[tuple[int, ...]] = set()

    def added(self, terms: list[int]) -> str:
        if SHORT_TERMS < len(terms) <= MOST_TERMS and len(set(terms)) == 1:
            return f"{terms[0]} each, or {sum(terms)}"
        is_known = len(terms) > SHORT_TERMS and tuple(terms) in self.seen
        self.seen.add(tuple(terms))
        return str(sum(terms)) if is_known else written(terms)


def written(terms: list[int]) -> str:
    if not 1 < len(terms) <= MOST_TERMS:
        return str(sum(terms))
    return f"{' + '.join(map(str, terms)).replace('+ -', '- ')} = {sum(terms)}"


def by_value(weights: dict[int, int]) -> Iterator[tuple[int, list[int]]]:
    """Each weight, from 1 up and then from -1 down, with its lines."""
    for value in sorted(set(weights.values()), key=lambda value: (value < 0, abs(value))):
        yield value, sorted(line for line, weight in weights.items() if weight == value)


def named_lines(lines: list[int], size: int) -> str:
    """`rows 1, 2 and column 3`."""
    sides = {
        "row": [line for line in lines if line < size],
        "column": [line - size for line in lines if line >= size],
    }
    return " and ".join(named(noun, indexes) for noun, indexes in sides.items() if indexes)


def weighted_lines(weights: dict[int, int], size: int) -> str:
    """`row 1 + 2 * column 3 - (rows 4-9)`."""
    terms = []
    for weight, lines in by_value(weights):
        names = [named_lines([line], size) for line in lines]
        if len(lines) > MOST_ADDED_LINES:
            names = [f"({named_lines(lines, size)})"]
        factor = f"{abs(weight)} * " * (abs(weight) > 1)
        terms += [f"{'+' if weight > 0 else '-'} {factor}{name}" for name in names]
    return " ".join(terms).removeprefix("+ ") or "0"


def named(noun: str, indexes: Collection[int], space: str = " ") -> str:
    """`row 3`, or `rows 1-4, 7`."""
    if not (parts := runs_of(indexes)):
        return f"no{space}{noun}s"
    separator = "," + (space if len(parts) < 8 else " ")
    return f"{noun}{'s' * (len(indexes) > 1)}{space}{separator.join(parts)}"


def components(count: int) -> str:
    return f"{count} component{'s' * (count != 1)}"
