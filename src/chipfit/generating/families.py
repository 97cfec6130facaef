"""The table of families, and `generate`, which writes a random chip from one of them."""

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

# The function that fills in a draft, for each family.
FAMILIES: dict[str, Callable[[Draft], None]] = {
    "bare": partial(ordinary.scatter, with_old=False),
    "free": ordinary.scatter,
    "diagonal": ordinary.diagonal,
    "permutation": ordinary.permutation,
    "single": partial(ordinary.random_lists, min_length=1, max_length=1),
    "pair": partial(ordinary.random_lists, min_length=1, max_length=2),
    "mixed": partial(ordinary.random_lists, min_length=0, max_length=3),
    "starved": partial(ordinary.random_lists, min_length=1, max_length=4, first_half_only=True),
    "wide": partial(ordinary.random_lists, min_length=1, max_length=None),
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
    """Return the text of a random chip, in the contest format.

    The same arguments give the same text, in every release and under every Python.

    Args:
        size: N, from 1 to 500.
        seed: A whole number that chooses the chip, or None for a new chip on each call.
        family: The kind of chip, such as "mixed", "diagonal" or "cover". `chipfit generate --help`
            lists the families.

    Returns:
        The text, which `parse` turns into a Chip.

    Raises:
        TypeError: `size` is not a whole number.
        ValueError: `size` is out of range, or there is no such family.
    """
    if not hasattr(size, "__index__"):
        raise TypeError(f"size: expected a whole number, found {size!r}")
    if not 1 <= size <= MAX_SIZE:
        raise ValueError(f"size: expected 1 to {MAX_SIZE}, found {size!r}")
    check_choice("family", family, FAMILIES)
    if seed is None:
        seed = new_seed()
    return family_draft(size, seed, family).spelt().text()


def family_draft(size: int, seed: int, family: str) -> Draft:
    """Return the finished draft of the chip that `generate` writes for these arguments."""
    draft = Draft(size, seed=f"{family} {size} {seed}")
    FAMILIES[family](draft)
    return draft


def new_seed() -> int:
    """Return a 48-bit seed from the operating system's randomness."""
    return int.from_bytes(os.urandom(6), "big")
