"""The storage of search nodes in bit-sliced form, with one node in each lane (bit position).

A node says of each *pick* (the option of one more component in a column) whether it is taken,
refused or still free. A *mask* is a set of lanes, held as the bits of an integer. Nodes are kept in
consecutive lanes, so that no arithmetic is spent on pruned ones.
"""

from __future__ import annotations


class Nodes:
    """A group of `count` search nodes, in lanes 0 to `count` - 1.

    `taken[pick]` is the mask of the nodes that have taken the pick, and `free[pick]` is the mask of
    those that have not decided on it. The other nodes have refused it.
    """

    def __init__(self, count: int, taken: list[int], free: list[int]) -> None:
        self.count = count
        self.taken = taken
        self.free = free

    def extend(self, other: Nodes) -> None:
        """Append the nodes of `other`, in the lanes above the present ones."""
        self.taken = self._concatenate(self.taken, other.taken)
        self.free = self._concatenate(self.free, other.free)
        self.count += other.count

    def branch(self, lanes: int, chosen: list[int], columns: list[int]) -> tuple[Nodes, Nodes]:
        """Return the children of the nodes in `lanes`: those that refuse, and those that take.

        `chosen[pick]` is the mask of the nodes that branch on that free pick, and `columns[pick]`
        is its column. A column's picks are taken in order, so to refuse one is to refuse the later
        ones too.
        """
        # Marking a chosen pick as both taken and free saves compressing the masks in `chosen`.
        taken_or_chosen = map(int.__or__, self.taken, chosen)
        compressed = compress_lanes([*taken_or_chosen, *self.free], lanes)
        taken = compressed[: len(chosen)]
        free = compressed[len(chosen) :]
        chosen = list(map(int.__and__, taken, free))
        count = lanes.bit_count()
        taking = Nodes(count, taken=taken, free=list(map(int.__xor__, free, chosen)))
        refusing = Nodes(count, taken=list(map(int.__xor__, taken, chosen)), free=[])
        refused: dict[int, int] = {}  # for each column, the lanes that refuse a pick so far
        for column, was_free, is_chosen in zip(columns, free, chosen, strict=True):
            refused[column] = refused.get(column, 0) | is_chosen
            refusing.free.append(was_free ^ was_free & refused[column])  # was_free & ~refused
        return refusing, taking

    def _concatenate(self, lower: list[int], upper: list[int]) -> list[int]:
        """Join two lists of masks item by item, with `upper` in the lanes above this group's."""
        return [low | high << self.count for low, high in zip(lower, upper, strict=True)]


def compress_lanes(masks: list[int], kept: int) -> list[int]:
    """Return `masks` with only the `kept` lanes, moved down so that they are consecutive.

    This is the bit-compress operation (parallel bit extract, or PEXT), by the parallel prefix
    method. The shifts depend only on `kept`, so they are computed once for all masks.
    """
    shifts = _compression_shifts(kept)
    compressed = []
    for mask in masks:
        mask &= kept
        for distance, moving in shifts:
            moved = mask & moving
            mask = (mask ^ moved) | moved >> distance
        compressed.append(mask)
    return compressed


def _compression_shifts(kept: int) -> list[tuple[int, int]]:
    """Return the shifts that compress the `kept` lanes, each as a distance and the lanes to move.

    A lane must move down by the number of dropped lanes below it. It does so by that number's
    lowest binary digit first, and so on up. In that order no two lanes collide.
    """
    width = kept.bit_length()
    all_lanes = (1 << width) - 1
    dropped = all_lanes ^ kept
    powers = [1 << place for place in range(width.bit_length())]
    shifts = []
    for distance in powers[: dropped.bit_count().bit_length()]:
        # A prefix XOR finds the lanes that have an odd number of dropped lanes at or below them.
        odd = dropped
        for span in powers:
            odd ^= odd << span & all_lanes
        # Keeping every second dropped lane halves those numbers, which exposes their next digit.
        dropped ^= dropped & odd
        moving = kept & odd
        kept = (kept ^ moving) | moving >> distance
        shifts.append((distance, moving))
    return shifts
