"""WRONG: it caps each row by its columns' caps and runs one flow, which may not fill them."""

import sys

from solution import Chip, Flow, descend


class SuppliedChip(Chip):
    def caps(self, total):
        caps = super().caps(total)
        for row, bus in enumerate(self.buses):
            if bus:
                caps[row] = min(caps[row], sum(caps[column] for column in bus))
        return caps


def solve(text):
    chip = SuppliedChip(text)
    return chip.added(descend(chip, Flow))


if __name__ == "__main__":
    print(solve(sys.stdin.read()))
