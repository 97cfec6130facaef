"""The check of a layout against the problem's rules. It shares no logic with the solver.

A line is a row or a column. Its count is its number of components, old (`C`) and new (`W`), and the
total is the number of components on the whole chip. A layout may differ from the chip only by new
components in open slots, and must obey two rules. Heat: a line's count <= its share * the total.
Bus: a row's count <= its supply, which is the sum of the counts of the columns on the row's bus.
"""

from __future__ import annotations

from chipfit.model.chip import NEW, OLD, OPEN, Chip, Layout, line_shares
from chipfit.model.share import share_text


def line_counts(layout: Layout) -> tuple[list[int], list[int]]:
    """Return the number of components in each row, and the number in each column."""
    columns = zip(*layout, strict=True)
    return (
        [row.count(OLD) + row.count(NEW) for row in layout],
        [column.count(OLD) + column.count(NEW) for column in columns],
    )


def line_limits(chip: Chip, column_counts: list[int]) -> tuple[list[int], list[int | None]]:
    """Return each line's heat limit and each row's supply, given the columns' counts.

    The heat limits list the rows first, and then the columns. A row with no bus has None as supply.
    """
    total = sum(column_counts)
    return (
        [numerator * total // denominator for numerator, denominator in line_shares(chip)],
        [
            None if bus is None else sum([column_counts[column] for column in bus])
            for bus in chip.buses
        ],
    )


def broken_rules(chip: Chip, layout: Layout) -> list[str]:
    """Return a sentence for each rule that an N x N layout breaks."""
    broken = []
    for row, (chip_row, layout_row) in enumerate(zip(chip.grid, layout, strict=True), 1):
        # With its new components taken out, the layout must be the chip's own grid.
        if layout_row.replace(NEW, OPEN) != chip_row:
            broken += [
                f"row {row}, column {column} is {before!r} on the chip, but {after!r} in the layout"
                for column, (before, after) in enumerate(zip(chip_row, layout_row, strict=True), 1)
                if after.replace(NEW, OPEN) != before
            ]
    rows, columns = line_counts(layout)
    heat, supplies = line_limits(chip, columns)
    for row, (count, supply) in enumerate(zip(rows, supplies, strict=True)):
        if supply is not None and count > supply:
            listed = ", ".join(str(column + 1) for column in chip.buses[row] or ()) or "none"
            broken.append(
                f"row {row + 1} holds {count}, but the columns on its bus ({listed}) hold {supply}"
            )
    for line, count in enumerate(rows + columns):  # rows first, as in `heat`
        if count > heat[line]:
            name = f"{'row' if line < chip.size else 'column'} {line % chip.size + 1}"
            limit = f"{heat[line]} ({share_text(line_shares(chip)[line])} of the total {sum(rows)})"
            broken.append(f"{name} holds {count}, but heat allows at most {limit}")
    return broken


def checked_count(chip: Chip, layout: Layout) -> int:
    """Return the number of new components in the solver's layout, after checking that it is legal.

    An illegal layout can come only from a fault in the solver, and raises RuntimeError.
    """
    if broken := broken_rules(chip, layout):
        raise RuntimeError(f"a fault in chipfit gave an illegal layout: {broken[0]}")
    return sum(row.count(NEW) for row in layout)
