"""WRONG: it ignores the buses."""

import sys

from solution import Chip, Flow, descend


def solve(text):
    chip = Chip(text)
    return chip.added(descend(chip, Flow))


if __name__ == "__main__":
    print(solve(sys.stdin.read()))
