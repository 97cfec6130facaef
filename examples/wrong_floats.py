"""WRONG: it holds each share as C's `float` does, a little above or below its true value."""

import sys
from array import array

from solution import Chip, answer


class RoundedChip(Chip):
    kind = "f"  # "d" is a double, which goes wrong too, but only in a line that holds 27 or more

    def caps(self, total):
        shares = array(self.kind, [share / 1000 for share in self.shares])
        return [min(slots, int(share * total)) for slots, share in zip(self.usable, shares)]


def solve(text):
    return answer(RoundedChip(text))


if __name__ == "__main__":
    print(solve(sys.stdin.read()))
