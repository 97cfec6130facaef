"""WRONG: a binary search on the total, as if every total below a legal one were legal too."""

import sys

from solution import Chip, answer


def bisect(chip, method):
    best, low, high = -1, sum(chip.old[: chip.size]), sum(chip.usable[: chip.size])
    while low <= high:
        total = (low + high) // 2
        caps = chip.caps(total)
        if chip.admits(caps) and method(chip).most(caps) >= total:
            best, low = total, total + 1
        else:
            high = total - 1
    return best


def solve(text):
    return answer(Chip(text), bisect)


if __name__ == "__main__":
    print(solve(sys.stdin.read()))
