"""Dinic's algorithm on integer bitsets: one `&` looks at all of a node's arcs."""

from __future__ import annotations

from collections.abc import Callable

from chipfit.solver.bitsets import members, union


class Network:
    """A residual network: bit `head` of `arcs[tail]` is set while a unit can go that way."""

    def __init__(self, arcs: list[int], tick: Callable[[], None]) -> None:
        self.arcs = arcs
        self.tick = tick

    def push(self, excess: list[int]) -> int:
        """Send all that can go from positive `excess` to negative, and update it.

        Returns the nodes that the excess left over can reach: one side of a minimum cut.
        """
        while True:
            sinks = sum([1 << node for node, amount in enumerate(excess) if amount < 0])
            reached = sum([1 << node for node, amount in enumerate(excess) if amount > 0])
            levels = [reached]
            while not reached & sinks:
                levels.append(self.heads(levels[-1]) & ~reached)
                if not levels[-1]:
                    return reached
                reached |= levels[-1]
            levels[-1] &= sinks
            self._block(levels, excess)

    def heads(self, tails: int) -> int:
        return union([self.arcs[tail] for tail in members(tails)])

    def send(self, tail: int, head: int) -> None:
        self.arcs[tail] ^= 1 << head
        self.arcs[head] ^= 1 << tail

    def _block(self, levels: list[int], excess: list[int]) -> None:
        """Send a blocking flow down `levels`."""
        for source in members(levels[0]):
            self.tick()
            while excess[source] and (path := self._path(source, levels)):
                sink = source
                for head in path[1:]:
                    self.send(sink, head)
                    sink = head
                excess[source] -= 1
                excess[sink] += 1
                if not excess[sink]:
                    levels[-1] ^= 1 << sink

    def _path(self, source: int, levels: list[int]) -> list[int]:
        """A path to the last level, or none. Dead ends leave their level for good."""
        arcs, path, depth = self.arcs, [source], 1
        while 0 < depth < len(levels):
            if onward := arcs[path[-1]] & levels[depth]:
                path.append(onward.bit_length() - 1)
                depth += 1
            else:
                depth -= 1
                levels[depth] ^= 1 << path.pop()
        return path
