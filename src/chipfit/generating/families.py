"""Random chips in named families, as text in the contest format."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial

from chipfit.generating import designed, ordinary
from chipfit.generating.deep import deep
from chipfit.generating.draft import Draft
from chipfit.generating.heat import heat, heat_diagonal
from chipfit.generating.medley import medley
from chipfit.generating.shaped import shaped
from chipfit.model.chip import MAX_SIZE
from chipfit.model.errors import check_choice

FAMILIES: dict[str, Callable[[Draft], None]] = {
    "bare": partial(ordinary.scatter, with_old=False),
    "free": ordinary.scatter,
    "diagonal": ordinary.diagonal,
    "permutation": ordinary.permutation,
    "single": partial(ordinary.lists, shortest=1, longest=1),
    "pair": partial(ordinary.lists, shortest=1, longest=2),
    "mixed": partial(ordinary.lists, shortest=0, longest=3),
    "starved": partial(ordinary.lists, shortest=1, longest=4, halved=True),
    "wide": partial(ordinary.lists, shortest=1, longest=None),
    "cover": ordinary.cover,
    "rings": ordinary.rings,
    "planes": designed.planes,
    "circulant": designed.circulant,
    "cliques": designed.cliques,
    "flawed": designed.flawed,
    "bridged": designed.bridged,
    "deep": deep,
    "medley": medley,
    "shaped": shaped,
    "heat": heat,
    "heat-diagonal": heat_diagonal,
}


def generate(size: int, seed: int | None, family: str = "mixed") -> str:
    """The text of a random chip, the same for the same arguments. The seed None gives a new one."""
    if not hasattr(size, "__index__"):
        raise TypeError(f"size: expected a whole number, found {size!r}")
    if not 1 <= size <= MAX_SIZE:
        raise ValueError(f"size: expected 1 to {MAX_SIZE}, found {size!r}")
    check_choice("family", family, FAMILIES)
    return family_draft(size, new_seed() if seed is None else seed, family).spelt().text()


def family_draft(size: int, seed: int, family: str) -> Draft:
    """Return the finished draft of the chip that `generate` writes for these arguments."""
    draft = Draft(size, f"{family} {size} {seed}")
    FAMILIES[family](draft)
    return draft


def new_seed() -> int:
    return int.from_bytes(os.urandom(6), "big")
