"""Nodes of the search, packed side by side so that no lane is idle."""

from __future__ import annotations


class Nodes:
    """A node in each of `count` lanes. Each pick is `taken` in one mask and `free` in another."""

    def __init__(self, count: int, taken: list[int], free: list[int]) -> None:
        self.count = count
        self.taken = taken
        self.free = free

    def extend(self, other: Nodes) -> None:
        self.taken = self._beside(self.taken, other.taken)
        self.free = self._beside(self.free, other.free)
        self.count += other.count

    def split(self, lanes: int, chosen: list[int], columns: list[int]) -> tuple[Nodes, Nodes]:
        """The children of the nodes in `lanes`: they refuse their `chosen` pick, or take it.

        A column's picks are made in order, so to refuse one is to refuse the later ones.
        """
        # Marked as both taken and free, the chosen picks need no masks of their own to squeeze.
        marked = squeezed([*map(int.__or__, self.taken, chosen), *self.free], lanes)
        taken, free = marked[: len(chosen)], marked[len(chosen) :]
        chosen = list(map(int.__and__, taken, free))
        refusing = Nodes(lanes.bit_count(), list(map(int.__xor__, taken, chosen)), [])
        refused: dict[int, int] = {}
        for column, was_free, is_chosen in zip(columns, free, chosen, strict=True):
            refused[column] = refused.get(column, 0) | is_chosen
            refusing.free.append(was_free ^ was_free & refused[column])
        return refusing, Nodes(refusing.count, taken, list(map(int.__xor__, free, chosen)))

    def _beside(self, ours: list[int], theirs: list[int]) -> list[int]:
        return [low | high << self.count for low, high in zip(ours, theirs, strict=True)]


def squeezed(masks: list[int], kept: int) -> list[int]:
    """Only the `kept` lanes of each mask, moved down to close the gaps."""
    moves = _moves(kept)
    packed = []
    for mask in masks:
        mask &= kept
        for step, moving in moves:
            moved = mask & moving
            mask = mask ^ moved | moved >> step
        packed.append(mask)
    return packed


def _moves(kept: int) -> list[tuple[int, int]]:
    """Each step, and the lanes that take it.

    A lane moves by the number of gaps below it: by that number's lowest binary digit first, and
    so on up. In that order no two lanes collide.
    """
    width = kept.bit_length()
    every = (1 << width) - 1
    gaps = every ^ kept
    steps = [1 << digit for digit in range(width.bit_length())]
    moves = []
    for step in steps[: gaps.bit_count().bit_length()]:
        odd = gaps  # the lanes with an odd number of the gaps at or below them
        for span in steps:
            odd ^= odd << span & every
        gaps ^= gaps & odd  # every second gap is left, which halves the numbers
        moving = kept & odd
        kept = kept ^ moving | moving >> step
        moves.append((step, moving))
    return moves
