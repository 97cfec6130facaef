"""The rules, applied to a layout word for word. This shares no logic with the solver."""

from __future__ import annotations

from chipfit.model.chip import NEW, OLD, OPEN, Chip, Layout, line_shares
from chipfit.model.share import share_text


def line_counts(layout: Layout) -> tuple[list[int], list[int]]:
    """The components in each row, and in each column."""
    columns = zip(*layout, strict=True)
    return (
        [row.count(OLD) + row.count(NEW) for row in layout],
        [column.count(OLD) + column.count(NEW) for column in columns],
    )


def broken_rules(chip: Chip, layout: Layout) -> list[str]:
    """A sentence for each rule that an N x N layout breaks."""
    broken = []
    for row, (given, laid) in enumerate(zip(chip.grid, layout, strict=True), 1):
        if laid.replace(NEW, OPEN) != given:
            broken += [
                f"row {row}, column {column} is {before!r} on the chip, but {after!r} in the layout"
                for column, (before, after) in enumerate(zip(given, laid, strict=True), 1)
                if after.replace(NEW, OPEN) != before
            ]
    rows, columns = line_counts(layout)
    total = sum(rows)
    for row, (count, bus) in enumerate(zip(rows, chip.buses, strict=True), 1):
        if bus is not None and count > (supply := sum([columns[column] for column in bus])):
            listed = ", ".join(str(column + 1) for column in bus) or "none"
            broken.append(
                f"row {row} holds {count}, but the columns on its bus ({listed}) hold {supply}"
            )
    for line, (count, (top, bottom)) in enumerate(
        zip(rows + columns, line_shares(chip), strict=True)
    ):
        if count * bottom > top * total:
            name = f"{'row' if line < chip.size else 'column'} {line % chip.size + 1}"
            limit = f"{top * total // bottom} ({share_text((top, bottom))} of the total {total})"
            broken.append(f"{name} holds {count}, but heat allows at most {limit}")
    return broken


def checked_count(chip: Chip, layout: Layout) -> int:
    """The number of new components in a layout that the solver calls legal."""
    if broken := broken_rules(chip, layout):
        raise RuntimeError(f"a fault in chipfit gave an illegal layout: {broken[0]}")
    return sum(row.count(NEW) for row in layout)
