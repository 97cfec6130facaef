"""References that share no logic with chipfit: the rules as written, brute force, and SCIP."""

from fractions import Fraction
from functools import cache
from itertools import compress, product

import peers


def parts(text, empty_bus="free"):
    """The grid, and each rule as a test of the row and column counts."""
    words = iter(text.split())
    size = int(next(words))
    grid = [next(words) for _ in range(size)]
    rules = []
    for i in range(size):
        listed = [int(next(words)) - 1 for _ in range(int(next(words)))]
        if listed or empty_bus == "zero":
            rules.append(lambda r, c, i=i, listed=listed: r[i] <= sum(c[j] for j in listed))
    for i in range(size):
        share = Fraction(next(words))
        rules.append(lambda r, c, i=i, share=share: r[i] <= share * sum(r))
    for j in range(size):
        share = Fraction(next(words))
        rules.append(lambda r, c, j=j, share=share: c[j] <= share * sum(c))
    return grid, rules


def is_legal(text, layout, empty_bus="free"):
    grid, rules = parts(text, empty_bus)
    taken = [[slot in "CW" for slot in row] for row in layout]
    rows, columns = list(map(sum, taken)), list(map(sum, zip(*taken, strict=True)))
    unchanged = [row.replace("W", ".") for row in layout] == grid
    return unchanged and all(rule(rows, columns) for rule in rules)


def legal_layouts(text, empty_bus="free"):
    grid, _ = parts(text, empty_bus)
    for filled in product("W.", repeat="".join(grid).count(".")):
        marks = iter(filled)
        layout = ["".join(next(marks) if slot == "." else slot for slot in row) for row in grid]
        if is_legal(text, layout, empty_bus):
            yield layout


@cache
def brute_force(text, empty_bus="free"):
    """Try every layout, largest first. Layouts with the same counts are tried once."""
    grid, rules = parts(text, empty_bus)
    choices = {".": (0, 1), "/": (0,), "C": (1,)}
    counts = {((), (0,) * len(grid))}
    for row in grid:
        counts = {
            ((*rows, sum(taken)), tuple(map(int.__add__, columns, taken)))
            for taken in product(*map(choices.get, row))
            for rows, columns in counts
        }
    for rows, columns in sorted(counts, key=lambda pair: -sum(pair[0])):
        if all(rule(rows, columns) for rule in rules):
            return str(sum(rows) - "".join(grid).count("C"))
    return "impossible"


def brute_force_over_feeders(text, empty_bus="free"):
    """For chips whose rows either have a share below 1, or have slots in no listed column.

    Try every way to fill the first kind. The others then hold all that their buses allow, since
    that costs nothing.
    """
    grid, rules = parts(text, empty_bus)
    size, lines = len(grid), text.splitlines()
    buses = [[int(word) - 1 for word in line.split()[1:]] for line in lines[size + 1 : -2]]
    feeders = [row for row, share in enumerate(lines[-2].split()) if Fraction(share) < 1]
    slots = [(row, n) for row in feeders for n, slot in enumerate(grid[row]) if slot == "."]
    outcomes = []
    for filled in product((False, True), repeat=len(slots)):
        rows = [row.count("C") for row in grid]
        columns = [column.count("C") for column in zip(*grid, strict=True)]
        for row, column in compress(slots, filled):
            rows[row] += 1
            columns[column] += 1
        for row in set(range(size)).difference(feeders):
            supply = sum(columns[n] for n in buses[row])
            for column in [n for n, slot in enumerate(grid[row]) if slot == "."]:
                if rows[row] < supply or (not buses[row] and empty_bus == "free"):
                    rows[row] += 1
                    columns[column] += 1
        outcomes.append((sum(rows), rows, columns))
    for total, rows, columns in sorted(outcomes, reverse=True):
        if all(rule(rows, columns) for rule in rules):
            return str(total - "".join(grid).count("C"))
    return "impossible"


@cache
def outside_solver(text, empty_bus="free"):
    return peers.scip(peers.direct_model(text, empty_bus), 600)


def counts_of(layout):
    """Return each line's count and the total, by their names in a proof."""
    lines = {f"r{n + 1}": row for n, row in enumerate(layout)} | {"K": "".join(layout)}
    lines |= {f"c{n + 1}": column for n, column in enumerate(zip(*layout, strict=True))}
    return {name: sum(slot in "CW" for slot in line) for name, line in lines.items()}
