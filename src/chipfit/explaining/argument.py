"""The steps of a descent in words, with the numbers that a person needs to check them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from chipfit.explaining.cases import Case, Cases
from chipfit.explaining.steps import Cause, Step, Steps, Sum
from chipfit.explaining.wording import (
    Sums,
    by_value,
    components,
    named_lines,
    weighted_lines,
    written,
)
from chipfit.model.share import share_text

SHOWN_FIRST, SHOWN_LAST = 2, 3  # steps of a long descent; those between are folded into one
MOST_UNFOLDED = 16  # usable slots, as at N = 4: such a chip has all its steps shown
MOST_SUPPLIES = 5  # rows whose buses are added up one by one
MOST_TOTALS = 12  # that a folded step lists
REASONS: dict[Cause, str] = {"heat": "by heat", "bus": "by the bus", "slots": "by usable slots"}
MEANS = {"cut": "sums", "sum": "sums", "closing": "slots that stay empty", "search": "search"}


def is_for_a_pencil(steps: Steps) -> bool:
    return not any(step.kind == "search" for step in steps.kept)


class Argument:
    """Each of its `paragraphs` is a step, which may have indented lines of detail."""

    def __init__(self, steps: Steps, slots: int) -> None:
        self.steps = steps
        self.rules = steps.rules
        self.slots = slots
        self.sums = Sums()
        self.cases: dict[int, tuple[list[int], list[Case]]] = {}  # by their step's bound

    def paragraphs(self) -> Iterator[str]:
        slots = f"{self.slots} usable slot{'s' * (self.slots != 1)}"
        yield f"The chip has {slots}, so the total is at most {self.slots}."
        runs = self._runs()
        if len(runs) > SHOWN_FIRST + 1 + SHOWN_LAST and self.slots > MOST_UNFOLDED:
            middle = [step for run in runs[SHOWN_FIRST:-SHOWN_LAST] for step in run]
            runs[SHOWN_FIRST:-SHOWN_LAST] = [middle]
        for run in runs:
            yield self._single(run[0]) if len(run) == 1 else self._folded(run)

    def _runs(self) -> list[list[Step]]:
        """Steps that no pencil can check are told together."""
        runs: list[list[Step]] = []
        for step in self.steps.kept:
            if runs and self._is_opaque(runs[-1][-1]) and self._is_opaque(step):
                runs[-1].append(step)
            else:
                runs.append([step])
        return runs

    def _is_opaque(self, step: Step) -> bool:
        return step.kind == "search" and not self._cases_of(step)[1]

    def _cases_of(self, step: Step) -> tuple[list[int], list[Case]]:
        """The columns that set a search's cases apart, and those cases if they are few."""
        if step.bound not in self.cases:
            cases = Cases(self.steps, step)
            self.cases[step.bound] = cases.columns, cases.listed() or []
        return self.cases[step.bound]

    def _single(self, step: Step) -> str:
        if step.kind == "overfull":
            return self._overfull(step)
        if step.kind == "closing":
            return self._closing(step)
        if step.kind == "cut":
            return "\n  ".join(self._cut(step))
        if step.weights:
            return "\n  ".join(self._sum(step, step.weights))
        if not self._is_opaque(step):
            return "\n  ".join(self._cases(step))
        return (
            f"With a total of at most {step.bound}, a search shows that {self._outcome(step)}."
            " That is no work for a pencil, but `chipfit prove` writes it out."
        )

    def _folded(self, run: list[Step]) -> str:
        totals = [str(step.most) for step in run[:-1] if step.most < step.bound]
        if len(totals) > MOST_TOTALS:
            totals[MOST_TOTALS // 2 : -MOST_TOTALS // 2] = ["..."]
        means = " and ".join(dict.fromkeys(MEANS[step.kind] for step in run))
        return (
            f"From {run[0].bound}, {len(run)} steps by {means} lower the bound through"
            f" {', '.join(totals)}, and show that {self._outcome(run[-1])}."
            " `chipfit prove` writes them out."
        )

    def _outcome(self, step: Step) -> str:
        if step.most < self.rules.old_total:
            return "no layout obeys the buses"
        return f"the total is at most {step.most}"

    def _overfull(self, step: Step) -> str:
        [line] = step.lines
        if self.steps.cause(step, line) == "heat":
            reason = f"{share_text(self.rules.shares[line])} of {step.bound}, rounded down"
        else:
            reason = self._supply(step, line)
        return (
            f"With a total of at most {step.bound}, {self._named([line])} may hold at most"
            f" {step.caps[line]} ({reason}). But it already holds"
            f" {components(self.rules.old[line])}, so no layout is legal."
        )

    def _closing(self, step: Step) -> str:
        full = f"With a total of at most {step.bound}, there is no room left in "
        full = f"{full}{self._named(step.lines)}. " if step.lines else ""
        if len(step.buses) == 1:
            rows, starved = f"row {step.buses[0] + 1}", "It"
        else:
            rows, starved = f"rows {', '.join(str(row + 1) for row in step.buses)}, in turn", "Each"
        return (
            f"{full}No other row can add to the supply of {rows}, beyond what old components take."
            f" {starved} can fill only columns that it lists, so its other slots are unusable."
        )

    def _cut(self, step: Step) -> Iterator[str]:
        size = self.rules.size
        yield f"With a total of at most {step.bound}:"
        yield from self._caps(step, step.lines)
        groups = self._groups(step, step.lines).values()
        sums = [sum(step.caps[line] for line in lines) for lines in groups]
        is_one_side = len(step.lines) == size and len({line < size for line in step.lines}) == 1
        if not is_one_side:
            sums.append(step.outside)
            yield f"the usable slots outside these lines number {step.outside}"
        if step.twice:
            sums.append(-step.twice)
            yield f"the old components where two of them cross, counted twice, number {step.twice}"
        yield f"So the total is at most {self.sums.added(sums)}."

    def _sum(self, step: Step, weights: Sum) -> Iterator[str]:
        size, numbers, limits = self.rules.size, map("({})".format, count(1)), []
        yield f"With a total of at most {step.bound}, add up these inequalities between counts:"
        for weight, rows in by_value(weights.buses):
            columns = [column for row in rows for column in self.rules.all_buses[row]]
            left, right = (
                weighted_lines(dict.fromkeys(side, weight), size) for side in (rows, columns)
            )
            yield f"{next(numbers)} {left} <= {right}, by the bus{'es' * (len(rows) > 1)}"
        for weight, lines in by_value(weights.caps):
            limits.append(weight * sum(step.caps[line] for line in lines))
            left = weighted_lines(dict.fromkeys(lines, weight), size)
            yield f"{next(numbers)} {left} <= {limits[-1]}, since"
            yield from (f"  {line}" for line in self._caps(step, lines))
        if weights.lines:
            limits.append(weights.old + weights.new)
            left = weighted_lines(weights.lines, size)
            yield f"{next(numbers)} {left} <= {limits[-1]}, by the slots:"
            yield f"  with the old components alone, the left side is {weights.old}"
            yield f"  {self._raising(weights.new, weights.named)}"
        if weights.base:
            yield "What stands on both sides cancels, and leaves each row once on the left."
            yield f"So the total is at most {self.sums.added(limits)}."
        else:
            yield f"All counts cancel, and leave 0 <= {self.sums.added(limits)}."
            yield "So no layout obeys the buses."

    def _raising(self, new: int, slots: dict[tuple[int, int], int]) -> str:
        if not new:
            return "no open slot would raise it"
        if not slots:
            return f"the open slots that would raise it do so by {new} in all"
        names = [f"({i + 1},{j + 1 - self.rules.size})" for i, j in slots]
        raised = self.sums.added(list(slots.values()))
        return (
            f"of the open slots, only (row,column) = {' '.join(names)} would raise it, by {raised}"
        )

    def _cases(self, step: Step) -> Iterator[str]:
        columns, cases = self._cases_of(step)
        used = {line for case in cases if case.cut for line in case.cut.lines}
        limited = [n for n in step.lines if self.steps.cause(step, n) != "slots"]
        yield f"With a total of at most {step.bound}, go through the cases:"
        yield from self._caps(step, sorted(used.difference(columns).union(limited)))
        yield (
            f"Then {self._named(columns)} can hold no more than in one of these cases, and each row"
            " holds no more than the columns on its bus:"
        )
        for case in cases:
            yield f"  {', '.join(map(str, case.counts))}: {self._case(case.cut)}"
        yield f"So {self._outcome(step)}."

    def _case(self, cut: Step | None) -> str:
        if cut is None:
            return "not just these, since the buses then leave the rows too little to fill them"
        if cut.kind == "overfull":
            return f"{self._named(cut.lines)} has too little supply for its old components"
        terms = [cut.caps[line] for line in cut.lines]
        if cut.lines == list(range(self.rules.size)):
            return f"the rows hold at most {written(terms)}"
        twice = f", less {cut.twice} old ones counted twice," * bool(cut.twice)
        terms += [cut.outside] + [-cut.twice] * bool(cut.twice)
        lines = (
            f"{self._named(cut.lines)} and the usable slots outside" if cut.lines else "the slots"
        )
        return f"{lines}{twice} hold at most {written(terms)}"

    def _caps(self, step: Step, lines: list[int]) -> Iterator[str]:
        for (_, cause), group in self._groups(step, lines).items():
            verb = "hold" if len(group) > 1 else "holds"
            most = self.sums.added([step.caps[line] for line in group])
            yield f"{REASONS[cause]}, {self._named(group)} {verb} at most {most}"
            if cause == "bus" and len(group) <= MOST_SUPPLIES:
                yield from (f"  row {row + 1}: {self._supply(step, row)}" for row in group)

    def _groups(self, step: Step, lines: list[int]) -> dict[tuple[bool, Cause], list[int]]:
        """The rows and then its columns, by what sets their caps."""
        groups: dict[tuple[bool, Cause], list[int]] = {
            (is_row, cause): [] for is_row in (True, False) for cause in REASONS
        }
        for line in lines:
            groups[line < self.rules.size, self.steps.cause(step, line)].append(line)
        return {key: group for key, group in groups.items() if group}

    def _supply(self, step: Step, row: int) -> str:
        if not (columns := sorted(self.rules.all_buses[row])):
            return "it lists no columns"
        caps = [step.caps[column] for column in columns]
        return f"it lists {self._named(columns)}, with at most {self.sums.added(caps)}"

    def _named(self, lines: list[int]) -> str:
        return named_lines(lines, self.rules.size)
