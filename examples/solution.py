"""Analog Circuits, for the subtasks that flows decide. docs/editorial.md explains it.

    python solution.py < chip.in

Rows are lines 0 to N - 1, and columns N to 2N - 1. T = 0 is read as no bus rule.
"""

import sys
from itertools import product


class Chip:
    def __init__(self, text):
        words = iter(text.split())
        size = self.size = int(next(words))
        self.grid = [next(words) for _ in range(size)]
        self.buses = [[int(next(words)) - 1 for _ in range(int(next(words)))] for _ in range(size)]
        self.shares = [thousandths(next(words)) for _ in range(2 * size)]
        lines = self.grid + ["".join(column) for column in zip(*self.grid)]
        self.old = [line.count("C") for line in lines]
        self.usable = [size - line.count("/") for line in lines]
        slots = product(range(size), repeat=2)
        self.open = [(row, size + column) for row, column in slots if self.grid[row][column] == "."]

    def caps(self, total):
        """The most that each line can hold, if the total is at most `total`."""
        return [min(slots, share * total // 1000) for slots, share in zip(self.usable, self.shares)]

    def admits(self, caps):
        return all(old <= cap for old, cap in zip(self.old, caps))


def thousandths(word):
    whole, _, decimals = word.partition(".")
    return int(whole + decimals.ljust(3, "0"))


def find_path(starts, heads, is_end):
    """A shortest path as its arcs, last first, or else None. Also returns the nodes reached."""
    tail_of = dict.fromkeys(starts)
    queue = list(starts)
    for tail in queue:
        for head in heads(tail).difference(tail_of):
            tail_of[head] = tail
            queue.append(head)
            if is_end(head):
                path = []
                while tail_of[head] is not None:
                    path.append((tail_of[head], head))
                    head = tail_of[head]
                return path, queue
    return None, queue


class Flow:
    """Every T = 0. An empty slot is an arc from its row to its column, and a filled one back."""

    def __init__(self, chip):
        self.size = chip.size
        self.counts = chip.old[:]
        self.arcs = [set() for _ in chip.old]
        for row, column in chip.open:
            self.arcs[row].add(column)

    def most(self, caps):
        """The greatest total under `caps`. It goes on from the layout of the last call."""
        size, counts = self.size, self.counts
        for column in range(size, 2 * size):
            for row in list(self.arcs[column]):
                if counts[row] > caps[row] or counts[column] > caps[column]:
                    self.turn(column, row)
        while True:
            roomy = [row for row in range(size) if counts[row] < caps[row]]
            path, _ = find_path(roomy, self.arcs.__getitem__, lambda n: counts[n] < caps[n])
            if not path:
                return sum(counts[:size])
            for tail, head in path:
                self.turn(tail, head)

    def turn(self, tail, head):
        self.arcs[tail].remove(head)
        self.arcs[head].add(tail)
        for line in tail, head:
            self.counts[line] += 1 if tail < head else -1


class Circulation:
    """Row i lists column i. Every slot starts filled, and each component is removed or kept.

    Removing one sends it from its row to its column at a cost of 1. Keeping one sends it from row i
    to column i for nothing. Cheapest paths are those along which `prices` pay for every arc.
    """

    def __init__(self, chip):
        size = self.size = chip.size
        self.excess = chip.usable[:size] + [-count for count in chip.usable[size:]]
        self.kept = [0] * size
        self.prices = [0] * (2 * size)
        self.arcs = [set() for _ in chip.old]
        for row, column in chip.open:
            self.arcs[row].add(column)

    def most(self, caps):
        """The greatest total under `caps`, or -1. It goes on from the flow of the last call."""
        size = self.size
        self.caps = list(map(min, caps[:size], caps[size:]))
        for row in range(size):
            while self.kept[row] > self.caps[row]:
                self.kept[row] -= 1
                self.excess[row] += 1
                self.excess[size + row] -= 1
        while starts := [row for row in range(size) if self.excess[row]]:
            path, reached = find_path(starts, self.paid_heads, lambda n: self.excess[n] < 0)
            if path:
                self.send(path)
            elif all(self.arcs[line].union(self.link(line)).issubset(reached) for line in reached):
                return -1
            else:
                for line in reached:
                    self.prices[line] -= 1
        return sum(self.kept)

    def link(self, line):
        """The other line of the same number, if the flow can go there."""
        if line < self.size:
            return [line + self.size] * (self.kept[line] < self.caps[line])
        return [line - self.size] * (self.kept[line - self.size] > 0)

    def paid_heads(self, tail):
        prices, cost = self.prices, 1 if tail < self.size else -1
        heads = {head for head in self.arcs[tail] if prices[head] == prices[tail] + cost}
        return heads.union(head for head in self.link(tail) if prices[head] == prices[tail])

    def send(self, path):
        self.excess[path[-1][0]] -= 1
        self.excess[path[0][1]] += 1
        for tail, head in path:
            if self.prices[tail] == self.prices[head]:
                self.kept[tail % self.size] += 1 if tail < head else -1
            else:
                self.arcs[tail].remove(head)
                self.arcs[head].add(tail)


def descend(chip, method):
    """The greatest legal total, or -1. The method gives the greatest total under some caps."""
    most, bound = method(chip).most, sum(chip.usable[: chip.size])
    while bound >= 0 and chip.admits(caps := chip.caps(bound)):
        lower = min(sum(caps[: chip.size]), sum(caps[chip.size :]))
        if lower >= bound and (lower := most(caps)) >= bound:
            return bound
        bound = lower
    return -1


def brute_force(chip):
    """Try every layout. Only the counts matter, so layouts with the same counts are tried once."""
    layouts = {tuple(chip.old)}
    for slot in chip.open:
        layouts |= {tuple(n + (line in slot) for line, n in enumerate(old)) for old in layouts}
    for counts in sorted(layouts, key=sum, reverse=True):
        total, columns = sum(counts) // 2, counts[chip.size :]
        supplies = [sum(columns[n] for n in bus) if bus else total for bus in chip.buses]
        if all(map(int.__le__, counts, chip.caps(total))) and all(
            map(int.__le__, counts, supplies)
        ):
            return total
    return -1


def answer(chip, descend=descend):
    if not any(chip.buses):
        total = descend(chip, Flow)
    elif all(bus == [row] for row, bus in enumerate(chip.buses)):
        total = descend(chip, Circulation)
    elif chip.size <= 4:
        total = brute_force(chip)
    else:
        sys.exit("This chip is outside the subtasks that flows decide. chipfit solves any lists.")
    return "impossible" if total < 0 else total - sum(chip.old[: chip.size])


if __name__ == "__main__":
    print(answer(Chip(sys.stdin.read())))
