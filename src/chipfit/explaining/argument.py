"""The steps of a descent in words, with the numbers that a person needs to check them.

The *descent* is the solver's outer loop: each step lowers the upper bound on the total number of
components. A *cap* is the most that a line can hold under the current bound. Lines are numbered
rows first: 0 to N - 1 are the rows, and N to 2N - 1 the columns.

*Old* components are those on the chip from the start. A row's *supply* is what the columns on its
bus hold together.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from chipfit.explaining.cases import CaseAnalysis, ColumnCase
from chipfit.explaining.steps import CapCause, DescentStep, StepLog, WeightedSum
from chipfit.explaining.wording import (
    SumWriter,
    group_by_weight,
    name_lines,
    quantity,
    write_sum,
    write_weighted_lines,
)
from chipfit.model.chip import UNUSABLE
from chipfit.model.share import share_text
from chipfit.result import Result

# A long descent shows its first and last steps, and folds those between into one paragraph.
SHOWN_FIRST = 2
SHOWN_LAST = 3
MAX_UNFOLDED_SLOTS = 16  # a chip with so few usable slots, as at N = 4, shows all its steps
MAX_SUPPLY_SUMS = 5  # with more rows than this, their supplies are not added up one by one
MAX_FOLDED_BOUNDS = 12  # the most bounds that a folded paragraph lists
CAUSE_WORDS: dict[CapCause, str] = {
    "heat": "by heat",
    "bus": "by the bus",
    "slots": "by usable slots",
}
KIND_WORDS = {"cut": "sums", "sum": "sums", "presolve": "slots that stay empty", "search": "search"}


def write_argument(result: Result, log: StepLog) -> list[str]:
    """Return the paragraphs that argue from the chip's usable slots down to the result's bound."""
    slots = sum(len(row) - row.count(UNUSABLE) for row in result.chip.grid)
    paragraphs = list(Argument(log, slots).paragraphs())
    if result.upper_bound is None:
        return paragraphs
    old_total = log.rules.old_total
    opening = f"Less the {old_total} already there, " if old_total else "So "
    layout_remark = (
        "; `chipfit draw` shows a layout that does" if result.status == "optimal" else ""
    )
    return [*paragraphs, f"{opening}at most {result.upper_bound} can be added{layout_remark}."]


class Argument:
    """The writer of a descent's steps as paragraphs. `slots` is the number of usable slots."""

    def __init__(self, log: StepLog, slots: int) -> None:
        self.log = log
        self.rules = log.rules
        self.slots = slots
        self.sums = SumWriter()
        # The results of `_cases_of`, keyed by the bound that the step starts from.
        self.case_cache: dict[int, tuple[list[int], list[ColumnCase]]] = {}

    def paragraphs(self) -> Iterator[str]:
        """Yield a paragraph for each step or folded group. Its further lines are indented."""
        slots = quantity(self.slots, "usable slot")
        yield f"The chip has {slots}, so the total is at most {self.slots}."
        groups = self._group_steps()
        # Folding saves space only if two or more groups lie between those that are shown.
        if len(groups) > SHOWN_FIRST + 1 + SHOWN_LAST and self.slots > MAX_UNFOLDED_SLOTS:
            middle = [step for group in groups[SHOWN_FIRST:-SHOWN_LAST] for step in group]
            groups[SHOWN_FIRST:-SHOWN_LAST] = [middle]
        for group in groups:
            yield self._write_step(group[0]) if len(group) == 1 else self._write_folded(group)

    def _group_steps(self) -> list[list[DescentStep]]:
        """Group consecutive steps that a person cannot check. Every other step stands alone."""
        groups: list[list[DescentStep]] = []
        for step in self.log.steps:
            if groups and self._is_uncheckable(groups[-1][-1]) and self._is_uncheckable(step):
                groups[-1].append(step)
            else:
                groups.append([step])
        return groups

    def _is_uncheckable(self, step: DescentStep) -> bool:
        """Return whether the step is a search that no short list of cases can replace."""
        if step.kind != "search":
            return False
        _, cases = self._cases_of(step)
        return not cases

    def _cases_of(self, step: DescentStep) -> tuple[list[int], list[ColumnCase]]:
        """Return the columns that tell a search's cases apart, and the cases if they are few."""
        if step.old_bound not in self.case_cache:
            analysis = CaseAnalysis(self.log, step)
            self.case_cache[step.old_bound] = analysis.columns, analysis.list_cases() or []
        return self.case_cache[step.old_bound]

    def _write_step(self, step: DescentStep) -> str:
        """Return the paragraph for one step."""
        if step.kind == "overfull":
            return self._write_overfull(step)
        if step.kind == "presolve":
            return self._write_presolve(step)
        if step.kind == "cut":
            return "\n  ".join(self._write_cut(step))
        if step.weights:
            return "\n  ".join(self._write_weighted_sum(step, step.weights))
        if not self._is_uncheckable(step):
            return "\n  ".join(self._write_cases(step))
        return (
            f"{_premise(step)}, a search shows that {self._outcome(step)}."
            " That is no work for a pencil, but `chipfit prove` writes it out."
        )

    def _write_folded(self, steps: list[DescentStep]) -> str:
        """Return one paragraph for several steps, which gives their bounds but not the reasons."""
        bounds = [str(step.new_bound) for step in steps[:-1] if step.new_bound < step.old_bound]
        if len(bounds) > MAX_FOLDED_BOUNDS:
            bounds[MAX_FOLDED_BOUNDS // 2 : -MAX_FOLDED_BOUNDS // 2] = ["..."]
        means = " and ".join(dict.fromkeys(KIND_WORDS[step.kind] for step in steps))
        return (
            f"From {steps[0].old_bound}, {len(steps)} steps by {means} lower the bound through"
            f" {', '.join(bounds)}, and show that {self._outcome(steps[-1])}."
            " `chipfit prove` writes them out."
        )

    def _outcome(self, step: DescentStep) -> str:
        """Return the clause that states what a step shows."""
        if step.new_bound < self.rules.old_total:
            return "no layout obeys the buses"
        return f"the total is at most {step.new_bound}"

    def _write_overfull(self, step: DescentStep) -> str:
        """Return the paragraph for a line whose old components exceed its cap."""
        [line] = step.lines
        if self.log.cap_cause(step, line) == "heat":
            reason = f"{share_text(self.rules.shares[line])} of {step.old_bound}, rounded down"
        else:
            reason = self._write_supply(step, line)
        return (
            f"{_premise(step)}, {self._name([line])} may hold at most"
            f" {step.caps[line]} ({reason}). But it already holds"
            f" {quantity(self.rules.old[line], 'component')}, so no layout is legal."
        )

    def _write_presolve(self, step: DescentStep) -> str:
        """Return the paragraph for rows that no other row can supply, and so lose open slots."""
        opening = ""
        if step.lines:
            opening = f"{_premise(step)}, there is no room left in {self._name(step.lines)}. "
        if len(step.buses) == 1:
            rows = f"row {step.buses[0] + 1}"
            subject = "It"
        else:
            rows = f"rows {', '.join(str(row + 1) for row in step.buses)}, in turn"
            subject = "Each"
        return (
            f"{opening}No other row can add to the supply of {rows}, beyond what old components"
            f" take. {subject} can fill only columns that it lists, so its other slots are"
            " unusable."
        )

    def _write_cut(self, step: DescentStep) -> Iterator[str]:
        """Yield the text of a cut: the caps of some lines, plus the slots outside them."""
        size = self.rules.size
        yield f"{_premise(step)}:"
        yield from self._write_caps(step, step.lines)
        groups = self._group_lines(step, step.lines).values()
        sums = [sum(step.caps[line] for line in lines) for lines in groups]
        # If the cut is all the rows, or all the columns, no slot lies outside it.
        is_one_side = len(step.lines) == size and len({line < size for line in step.lines}) == 1
        if not is_one_side:
            sums.append(step.outside)
            yield f"the usable slots outside these lines number {step.outside}"
        twice = step.counted_twice
        if twice:
            sums.append(-twice)
            yield f"the old components where two of them cross, counted twice, number {twice}"
        yield f"So the total is at most {self.sums.write(sums)}."

    def _write_weighted_sum(self, step: DescentStep, weights: WeightedSum) -> Iterator[str]:
        """Yield the text of a weighted sum: numbered inequalities, and what they add up to."""
        size = self.rules.size
        labels = map("({})".format, count(1))
        limits = []
        yield f"{_premise(step)}, add up these inequalities between counts:"
        for weight, rows in group_by_weight(weights.bus_weights):
            columns = [column for row in rows for column in self.rules.all_buses[row]]
            left = write_weighted_lines(dict.fromkeys(rows, weight), size)
            right = write_weighted_lines(dict.fromkeys(columns, weight), size)
            yield f"{next(labels)} {left} <= {right}, by the {'buses' if len(rows) > 1 else 'bus'}"
        for weight, lines in group_by_weight(weights.cap_weights):
            limits.append(weight * sum(step.caps[line] for line in lines))
            left = write_weighted_lines(dict.fromkeys(lines, weight), size)
            yield f"{next(labels)} {left} <= {limits[-1]}, since"
            yield from (f"  {text}" for text in self._write_caps(step, lines))
        if weights.line_weights:
            limits.append(weights.from_old + weights.from_open)
            left = write_weighted_lines(weights.line_weights, size)
            yield f"{next(labels)} {left} <= {limits[-1]}, by the slots:"
            yield f"  with the old components alone, the left side is {weights.from_old}"
            yield f"  {self._write_open_slots(weights)}"
        if weights.bounds_total:
            yield "What stands on both sides cancels, and leaves each row once on the left."
            yield f"So the total is at most {self.sums.write(limits)}."
        else:
            yield f"All counts cancel, and leave 0 <= {self.sums.write(limits)}."
            yield "So no layout obeys the buses."

    def _write_open_slots(self, weights: WeightedSum) -> str:
        """Return the clause on how much the open slots can add to the weighted sum of lines."""
        if not weights.from_open:
            return "no open slot would raise it"
        slots = weights.named_slots
        if not slots:
            return f"the open slots that would raise it do so by {weights.from_open} in all"
        names = [f"({row + 1},{column + 1 - self.rules.size})" for row, column in slots]
        raised = self.sums.write(list(slots.values()))
        return (
            f"of the open slots, only (row,column) = {' '.join(names)} would raise it, by {raised}"
        )

    def _write_cases(self, step: DescentStep) -> Iterator[str]:
        """Yield the text of a search step as an argument by cases."""
        columns, cases = self._cases_of(step)
        lines_in_cases = {line for case in cases if case.step for line in case.step.lines}
        capped_by_rule = [line for line in step.lines if self.log.cap_cause(step, line) != "slots"]
        yield f"{_premise(step)}, go through the cases:"
        yield from self._write_caps(
            step, sorted(lines_in_cases.difference(columns).union(capped_by_rule))
        )
        yield (
            f"Then {self._name(columns)} can hold no more than in one of these cases, and each row"
            " holds no more than the columns on its bus:"
        )
        for case in cases:
            yield f"  {', '.join(map(str, case.counts))}: {self._write_case(case.step)}"
        yield f"So {self._outcome(step)}."

    def _write_case(self, step: DescentStep | None) -> str:
        """Return the clause that settles one case, given the step of its `ColumnCase`."""
        if step is None:
            return "not just these, since the buses then leave the rows too little to fill them"
        if step.kind == "overfull":
            return f"{self._name(step.lines)} has too little supply for its old components"
        terms = [step.caps[line] for line in step.lines]
        if step.lines == list(range(self.rules.size)):
            return f"the rows hold at most {write_sum(terms)}"
        terms.append(step.outside)
        subject = "the slots"
        if step.lines:
            subject = f"{self._name(step.lines)} and the usable slots outside"
        if step.counted_twice:
            terms.append(-step.counted_twice)
            subject += f", less {step.counted_twice} old ones counted twice,"
        return f"{subject} hold at most {write_sum(terms)}"

    def _write_caps(self, step: DescentStep, lines: list[int]) -> Iterator[str]:
        """Yield the text that states the caps of `lines` and their causes."""
        for (_, cause), group in self._group_lines(step, lines).items():
            verb = "hold" if len(group) > 1 else "holds"
            caps = self.sums.write([step.caps[line] for line in group])
            yield f"{CAUSE_WORDS[cause]}, {self._name(group)} {verb} at most {caps}"
            if cause == "bus" and len(group) <= MAX_SUPPLY_SUMS:
                yield from (f"  row {row + 1}: {self._write_supply(step, row)}" for row in group)

    def _group_lines(
        self, step: DescentStep, lines: list[int]
    ) -> dict[tuple[bool, CapCause], list[int]]:
        """Group `lines` by whether they are rows and by the cause of their caps, rows first."""
        groups: dict[tuple[bool, CapCause], list[int]] = {
            (is_row, cause): [] for is_row in (True, False) for cause in CAUSE_WORDS
        }
        for line in lines:
            groups[line < self.rules.size, self.log.cap_cause(step, line)].append(line)
        return {key: group for key, group in groups.items() if group}

    def _write_supply(self, step: DescentStep, row: int) -> str:
        """Return the clause that adds up the caps of the columns on a row's bus."""
        columns = sorted(self.rules.all_buses[row])
        if not columns:
            return "it lists no columns"
        caps = [step.caps[column] for column in columns]
        return f"it lists {self._name(columns)}, with at most {self.sums.write(caps)}"

    def _name(self, lines: list[int]) -> str:
        return name_lines(lines, self.rules.size)


def _premise(step: DescentStep) -> str:
    """Return the words that open a step's paragraph."""
    return f"With a total of at most {step.old_bound}"
