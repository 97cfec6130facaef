"""Accepts, with exit status 42, a chip on standard input that is in the contest's exact format.

Its argument is the subtask that the chip must be in: small, no-buses, diagonal or any.
"""

import re
import sys

ACCEPTED, REJECTED = 42, 43
WHOLE = r"(?:0|[1-9][0-9]?)"
SHARE = r"(?:0(?:\.[0-9]{1,3})?|1(?:\.0{1,3})?)"
SUBTASKS = {
    "small": lambda buses: len(buses) <= 4,
    "no-buses": lambda buses: not any(buses),
    "diagonal": lambda buses: all(bus == [row] for row, bus in enumerate(buses, 1)),
    "any": lambda buses: True,
}


class Lines:
    def __init__(self, text):
        self.lines = text.split("\n")
        self.number = 0

    def take(self, pattern, expected):
        self.number += 1
        self.require(self.number < len(self.lines), f"{expected}, and a line end")
        line = self.lines[self.number - 1]
        self.require(re.fullmatch(pattern, line), expected)
        return line

    def require(self, holds, expected):
        if not holds:
            raise ValueError(f"line {self.number}: expected {expected}")


def validate(data, subtask):
    lines = Lines(data.decode("latin-1"))
    size = int(lines.take(WHOLE, "N"))
    lines.require(1 <= size <= 40, "N from 1 to 40")
    for _ in range(size):
        lines.take(f"[./C]{{{size}}}", f"{size} slots")
    buses = []
    for _ in range(size):
        length, *bus = map(int, lines.take(f"{WHOLE}(?: {WHOLE})*", "a list").split())
        lines.require(length == len(bus) == len(set(bus)), f"{length} distinct columns")
        lines.require(all(1 <= column <= size for column in bus), f"columns from 1 to {size}")
        buses.append(bus)
    for _ in "rows", "columns":
        lines.take(f"{SHARE}(?: {SHARE}){{{size - 1}}}", f"{size} shares")
    lines.require(lines.lines[lines.number :] == [""], "the end of the file after it")
    if not SUBTASKS[subtask](buses):
        raise ValueError(f"the chip is not in the subtask {subtask}")


if __name__ == "__main__":
    try:
        validate(sys.stdin.buffer.read(), sys.argv[1] if sys.argv[1:] else "any")
    except ValueError as departure:
        print(departure, file=sys.stderr)
        sys.exit(REJECTED)
    sys.exit(ACCEPTED)
