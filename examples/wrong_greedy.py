"""WRONG: it fills the slots in order under the caps, and never moves a component again."""

import sys

from solution import Chip, answer, descend


class Greedy:
    def __init__(self, chip):
        self.chip = chip

    def most(self, caps):
        counts = self.chip.old[:]
        for row, column in self.chip.open:
            if counts[row] < caps[row] and counts[column] < caps[column]:
                counts[row] += 1
                counts[column] += 1
        return sum(counts) // 2


def solve(text):
    return answer(Chip(text), lambda chip, _: descend(chip, Greedy))


if __name__ == "__main__":
    print(solve(sys.stdin.read()))
