"""Dinic's maximum-flow algorithm on bitsets, so that one `&` looks at all of a node's arcs."""

from __future__ import annotations

from collections.abc import Callable

from chipfit.solver.bitsets import members, union


class Network:
    """A residual network whose arcs have unit capacity, unless a subclass overrides `send`.

    Bit `head` of `arcs[tail]` is set while a unit can go from `tail` to `head`. `tick` is called
    between small steps, and may stop the algorithm by raising an exception.
    """

    def __init__(self, arcs: list[int], tick: Callable[[], None]) -> None:
        self.arcs = arcs
        self.tick = tick

    def push(self, excess: list[int]) -> int:
        """Send a maximum flow from the nodes with positive `excess` to those with negative.

        `excess` is updated in place. Return the bitset of the nodes that the remaining excess can
        reach, which is the source side of a minimum cut.
        """
        while True:
            sinks = sum([1 << node for node, amount in enumerate(excess) if amount < 0])
            reached = sum([1 << node for node, amount in enumerate(excess) if amount > 0])
            levels = [reached]  # These are the levels of a breadth-first search, as bitsets.
            while not reached & sinks:
                levels.append(self.heads(levels[-1]) & ~reached)
                if not levels[-1]:
                    return reached
                reached |= levels[-1]
            levels[-1] &= sinks
            self._send_blocking_flow(levels, excess)

    def heads(self, tails: int) -> int:
        """Return the bitset of the nodes that one residual arc leads to from the bitset `tails`."""
        return union([self.arcs[tail] for tail in members(tails)])

    def send(self, tail: int, head: int) -> None:
        """Send one unit along an arc, which reverses the arc."""
        self.arcs[tail] ^= 1 << head
        self.arcs[head] ^= 1 << tail

    def _send_blocking_flow(self, levels: list[int], excess: list[int]) -> None:
        """Augment along paths from the first level to the last, until no such path is left."""
        for source in members(levels[0]):
            self.tick()
            while excess[source] and (path := self._find_path(source, levels)):
                node = source
                for head in path[1:]:
                    self.send(node, head)
                    node = head
                excess[source] -= 1
                excess[node] += 1
                if not excess[node]:
                    levels[-1] ^= 1 << node

    def _find_path(self, source: int, levels: list[int]) -> list[int]:
        """Return a path from `source` with one node in each level, or an empty list.

        The search is depth-first. It removes each dead end from its level, so none is tried twice.
        """
        arcs = self.arcs
        path = [source]
        depth = 1
        while 0 < depth < len(levels):
            onward = arcs[path[-1]] & levels[depth]
            if onward:
                path.append(onward.bit_length() - 1)
                depth += 1
            else:
                depth -= 1
                levels[depth] ^= 1 << path.pop()
        return path
