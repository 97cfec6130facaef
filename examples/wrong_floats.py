"""WRONG: it holds each share as a double, a little above or below its true value."""

import sys

from solution import Chip, answer


class RoundedChip(Chip):
    def caps(self, total):
        shares = [share / 1000 for share in self.shares]  # just what float("0.58") gives
        return [min(slots, int(share * total)) for slots, share in zip(self.usable, shares)]


def solve(text):
    return answer(RoundedChip(text))


if __name__ == "__main__":
    print(solve(sys.stdin.read()))
