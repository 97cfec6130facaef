"""Write a set of rows or columns briefly, with runs such as `4-7`."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby


def runs_of(indexes: Iterable[int]) -> list[str]:
    """Return 0-based `indexes` as sorted 1-based strings, with three or more in a row as `4-7`."""
    parts = []
    # Within a run of consecutive indexes, the index minus its position is constant.
    for _, pairs in groupby(enumerate(sorted(indexes)), lambda pair: pair[1] - pair[0]):
        run = [str(index + 1) for _, index in pairs]
        parts += run if len(run) < 3 else [f"{run[0]}-{run[-1]}"]
    return parts
