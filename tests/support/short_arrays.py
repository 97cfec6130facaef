"""Programs that are right, but for an array that is too short. What does not fit is lost."""

from functools import partial

import chipfit


def answer(chip, grid=None, buses=None):
    changed = chipfit.Chip(
        grid or chip.grid, buses or chip.buses, chip.row_shares, chip.column_shares
    )
    return str(chipfit.solve(changed))


def short_lists(room, text):
    chip = chipfit.parse(text)
    return answer(chip, buses=[bus and bus[:room] for bus in chip.buses])


def overlapping_lists(room, text):
    """As in C, with `int list[45][room]`: a long list runs on into the next one's place."""
    chip, memory = chipfit.parse(text), [0] * 45 * 45
    for row, bus in enumerate(chip.buses):
        memory[row * room : row * room + len(bus or ())] = bus or ()
    rows = enumerate(chip.buses)
    return answer(chip, buses=[bus and set(memory[n * room :][: len(bus)]) for n, bus in rows])


def few_entries(room, text):
    """All lists share one array."""
    chip, left = chipfit.parse(text), iter(range(room))
    buses = [bus and [column for column, _ in zip(bus, left, strict=False)] for bus in chip.buses]
    return answer(chip, buses=buses)


def few_slots(kinds, room, text):
    """It stores the slots of these kinds, as a flow does its edges."""
    chip, left = chipfit.parse(text), iter(range(1, 1 + room))
    grid = [[s if s not in kinds or next(left, 0) else "/" for s in row] for row in chip.grid]
    return answer(chip, grid=grid)


LARGE = ["no-buses", "diagonal", "any"]
SHORT = {  # each with the subtasks in which it must fail
    **{f"lists of {n}": (partial(short_lists, n), ["any"]) for n in (10, 32, 39)},
    **{f"list[45][{n}]": (partial(overlapping_lists, n), ["any"]) for n in (10, 20, 38)},
    **{f"{n} entries": (partial(few_entries, n), ["any"]) for n in (500, 1599)},
    **{f"{n} open slots": (partial(few_slots, ".", n), LARGE) for n in (1000, 1590)},
    **{f"{n} old slots": (partial(few_slots, "C", n), LARGE) for n in (1000, 1599)},
    "1590 edges": (partial(few_slots, ".C", 1590), LARGE),
    "lists of 3": (partial(short_lists, 3), ["small"]),
    "12 open slots": (partial(few_slots, ".", 12), ["small"]),
}
