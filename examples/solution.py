"""Analog Circuits, for the subtasks that flows decide. docs/editorial.md explains it.

    python solution.py < chip.in

Rows are lines 0 to N - 1, and columns N to 2N - 1. T = 0 is read as no bus rule.
"""

import sys
from collections import deque
from itertools import product
from math import inf


class Chip:
    def __init__(self, text):
        words = iter(text.split())
        size = self.size = int(next(words))
        self.grid = [next(words) for _ in range(size)]
        self.buses = []  # for each row, the lines that it lists
        for _ in range(size):
            length = int(next(words))
            self.buses.append([size + int(next(words)) - 1 for _ in range(length)])
        self.shares = [thousandths(next(words)) for _ in range(2 * size)]
        lines = self.grid + ["".join(column) for column in zip(*self.grid)]
        self.old = [line.count("C") for line in lines]
        self.usable = [size - line.count("/") for line in lines]
        slots = product(range(size), repeat=2)
        self.open = [(row, size + column) for row, column in slots if self.grid[row][column] == "."]

    def caps(self, total):
        """Return the most that each line can hold, if the total is at most `total`."""
        return [min(slots, share * total // 1000) for slots, share in zip(self.usable, self.shares)]

    def admits(self, caps):
        """Return whether every line's old components fit under its cap."""
        return all(old <= cap for old, cap in zip(self.old, caps))

    def is_legal(self, counts):
        for row, bus in enumerate(self.buses):
            if bus and counts[row] > sum(counts[column] for column in bus):
                return False
        caps = self.caps(sum(counts[: self.size]))
        return all(count <= cap for count, cap in zip(counts, caps))

    def added(self, total):
        """Return what to print for the greatest legal total, where -1 means impossible."""
        return "impossible" if total < 0 else total - sum(self.old[: self.size])


def thousandths(word):
    """Read a share exactly, as a whole number of thousandths."""
    whole, _, decimals = word.partition(".")
    return int(whole + decimals.ljust(3, "0"))


class Flow:
    """Maximum flow, for chips on which every T = 0.

    An empty slot is an arc from its row to its column, and a filled slot is an arc back. The source
    and the sink are implicit: a path may start or end at any line below its cap.
    """

    def __init__(self, chip):
        self.size = chip.size
        self.counts = chip.old[:]
        self.heads = [set() for _ in chip.old]
        for row, column in chip.open:
            self.heads[row].add(column)

    def most(self, caps):
        """Return the greatest total under `caps`, starting from the last call's layout."""
        for column in range(self.size, 2 * self.size):
            for row in list(self.heads[column]):
                if self.counts[row] > caps[row] or self.counts[column] > caps[column]:
                    self.turn(column, row)
        while self.augment(caps):
            pass
        return sum(self.counts[: self.size])

    def augment(self, caps):
        """Add one component along a path that a breadth-first search finds, if there is one."""
        queue = [row for row in range(self.size) if self.counts[row] < caps[row]]
        came_from = dict.fromkeys(queue)
        for tail in queue:
            for head in self.heads[tail].difference(came_from):
                came_from[head] = tail
                queue.append(head)
                if self.counts[head] < caps[head]:
                    while came_from[head] is not None:
                        self.turn(came_from[head], head)
                        head = came_from[head]
                    return True
        return False

    def turn(self, tail, head):
        """Fill a slot if `tail` is its row, and empty it if `tail` is its column."""
        self.heads[tail].remove(head)
        self.heads[head].add(tail)
        change = 1 if tail < head else -1
        self.counts[tail] += change
        self.counts[head] += change


class Arc:
    """A residual arc, which can carry `room` more units at `cost` each. `back` is its reverse."""

    def __init__(self, tail, head, room, cost):
        self.tail = tail
        self.head = head
        self.room = room
        self.cost = cost
        self.back = None


class Circulation:
    """Min-cost flow, for chips on which row i lists column i.

    Every slot starts filled, so each row has a surplus and each column a shortfall. A component is
    kept if its unit goes along the link from row i to column i, which is free. It is given up if
    the unit goes from its row to its column through its own slot, at a cost of 1.
    """

    def __init__(self, chip):
        size = self.size = chip.size
        self.surplus = chip.usable[:size] + [-count for count in chip.usable[size:]]
        self.arcs = [[] for _ in range(2 * size)]
        self.links = [self.add_arc(row, size + row, size, 0) for row in range(size)]
        for row, column in chip.open:
            self.add_arc(row, column, 1, 1)

    def add_arc(self, tail, head, room, cost):
        arc = Arc(tail, head, room, cost)
        arc.back = Arc(head, tail, 0, -cost)
        arc.back.back = arc
        self.arcs[tail].append(arc)
        self.arcs[head].append(arc.back)
        return arc

    def most(self, caps):
        """Return the greatest total under `caps`, or -1, starting from the last call's flow."""
        for link in self.links:
            cap = min(caps[link.tail], caps[link.head])
            kept = link.back.room
            if kept > cap:
                self.send([link.back], kept - cap)
            link.room = cap - link.back.room
        for row in range(self.size):
            while self.surplus[row] > 0:
                path = self.cheapest_path(row)
                if path is None:
                    return -1
                lack = -self.surplus[path[-1].head]
                self.send(path, min(self.surplus[row], lack, *(arc.room for arc in path)))
        return sum(link.back.room for link in self.links)

    def send(self, path, amount):
        for arc in path:
            arc.room -= amount
            arc.back.room += amount
        self.surplus[path[0].tail] -= amount
        self.surplus[path[-1].head] += amount

    def cheapest_path(self, start):
        """Return a cheapest path to a column with a shortfall, or None, by Bellman-Ford."""
        cost = [inf] * len(self.arcs)
        cost[start] = 0
        last_arc = {}
        queue = deque([start])
        while queue:
            tail = queue.popleft()
            for arc in self.arcs[tail]:
                if arc.room and cost[tail] + arc.cost < cost[arc.head]:
                    cost[arc.head] = cost[tail] + arc.cost
                    last_arc[arc.head] = arc
                    if arc.head not in queue:
                        queue.append(arc.head)
        ends = [line for line in last_arc if self.surplus[line] < 0]
        if not ends:
            return None
        path = [last_arc[min(ends, key=cost.__getitem__)]]
        while path[0].tail != start:
            path.insert(0, last_arc[path[0].tail])
        return path


def descend(chip, method):
    """Return the greatest legal total, or -1, by lowering a bound until a layout reaches it.

    `method` is a class whose `most(caps)` gives the greatest total under some caps.
    """
    network = method(chip)
    bound = sum(chip.usable[: chip.size])
    while bound >= 0:
        caps = chip.caps(bound)
        if not chip.admits(caps):
            break
        most = min(sum(caps[: chip.size]), sum(caps[chip.size :]))
        if most >= bound:
            most = network.most(caps)
        if most >= bound:
            return bound
        bound = most
    return -1


def brute_force(chip):
    """Try every layout. Only the counts matter, so layouts with the same counts are tried once."""
    layouts = {tuple(chip.old)}
    for row, column in chip.open:
        for counts in list(layouts):
            filled = list(counts)
            filled[row] += 1
            filled[column] += 1
            layouts.add(tuple(filled))
    for counts in sorted(layouts, key=sum, reverse=True):
        if chip.is_legal(counts):
            return sum(counts[: chip.size])
    return -1


def answer(chip, descend=descend):
    """Choose the method for the chip's subtask, and return what to print."""
    if not any(chip.buses):
        total = descend(chip, Flow)
    elif all(bus == [chip.size + row] for row, bus in enumerate(chip.buses)):
        total = descend(chip, Circulation)
    elif chip.size <= 4:
        total = brute_force(chip)
    else:
        sys.exit("This chip is outside the subtasks that flows decide. See solution.cpp.")
    return chip.added(total)


if __name__ == "__main__":
    print(answer(Chip(sys.stdin.read())))
