"""Lines and counts as an explanation names them."""

from __future__ import annotations

from collections.abc import Collection

from chipfit.model.runs import runs_of


def named(noun: str, indexes: Collection[int], space: str = " ") -> str:
    """`row 3`, or `rows 1-4, 7`."""
    if not (parts := runs_of(indexes)):
        return f"no{space}{noun}s"
    separator = "," + (space if len(parts) < 8 else " ")
    return f"{noun}{'s' * (len(indexes) > 1)}{space}{separator.join(parts)}"


def components(count: int) -> str:
    return f"{count} component{'s' * (count != 1)}"
