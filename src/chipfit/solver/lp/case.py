"""A node of branch and bound."""

from __future__ import annotations

EVERY_BRANCH = -1


class Case:
    """The layouts whose lines hold from `lower` to `upper`. Its solve starts from `basis`.

    What a closed case *needs* is a bitset of the branches above it, by depth: without the others
    it would still be closed.
    """

    def __init__(self, number: int, lower: list[int], upper: list[int], basis: object) -> None:
        self.number = number
        self.lower = lower
        self.upper = upper
        self.basis = basis
        self.parent: Case | None = None
        self.depth = 0
        self.column = 0  # at which it is split
        self.first_needs: int | None = None  # once one of its children is closed

    def split(self, column: int, count: int, basis: object, child: int) -> list[Case]:
        """Its children: with at most `count` in `column`, and with more."""
        self.column, self.basis = column, None
        fewer = Case(child + 1, self.lower, _with(self.upper, column, count), basis)
        more = Case(child, _with(self.lower, column, count + 1), self.upper, basis)
        fewer.parent = more.parent = self
        fewer.depth = more.depth = self.depth + 1
        return [fewer, more]

    def needs(self, coefficients: list[int], slack: int) -> int:
        """If it is closed by a sum with these coefficients, which has `slack` to spare.

        From the deepest up, each branch is undone if the slack pays for the wider range.
        """
        needs, case = 0, self
        kept = set()  # the columns whose bound stays, whatever branches above it say
        while parent := case.parent:
            column = parent.column
            if coefficients[column] > 0:
                narrowed = case.lower[column] - parent.lower[column]
            else:
                narrowed = case.upper[column] - parent.upper[column]
            cost = 0 if column in kept else coefficients[column] * narrowed
            if cost > slack:
                needs |= 1 << parent.depth
                kept.add(column)
            else:
                slack -= cost
            case = parent
        return needs


def _with(counts: list[int], line: int, count: int) -> list[int]:
    return [*counts[:line], count, *counts[line + 1 :]]
