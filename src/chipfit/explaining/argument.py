"""The steps of a descent in words, with the numbers that a person needs to check them."""

from __future__ import annotations

from collections.abc import Iterator

from chipfit.explaining.steps import Cause, Scores, Step, Steps
from chipfit.explaining.wording import components, named
from chipfit.model.share import share_text

SHOWN_FIRST, SHOWN_LAST = 2, 3  # steps of a long descent; those between are folded into one
MOST_TERMS = 40  # of a sum that is written out
MOST_SUPPLIES = 5  # rows whose buses are added up one by one
MOST_TOTALS = 12  # that a folded step lists
REASONS: dict[Cause, str] = {"heat": "by heat", "bus": "by the bus", "slots": "by usable slots"}
MEANS = {"cut": "sums", "scores": "sums", "closing": "slots that stay empty", "search": "search"}


def is_for_a_pencil(steps: Steps) -> bool:
    return not any(step.kind == "search" for step in steps.kept)


class Argument:
    """Each of its `paragraphs` is a step, which may have indented lines of detail."""

    def __init__(self, steps: Steps, slots: int) -> None:
        self.steps = steps
        self.rules = steps.rules
        self.slots = slots

    def paragraphs(self) -> Iterator[str]:
        yield f"The chip has {self.slots} usable slots, so the total is at most {self.slots}."
        runs = self._runs()
        if len(runs) > SHOWN_FIRST + 1 + SHOWN_LAST:
            middle = [step for run in runs[SHOWN_FIRST:-SHOWN_LAST] for step in run]
            runs[SHOWN_FIRST:-SHOWN_LAST] = [middle]
        for run in runs:
            yield self._single(run[0]) if len(run) == 1 else self._folded(run)

    def _runs(self) -> list[list[Step]]:
        """Steps that no pencil can check are told together."""
        runs: list[list[Step]] = []
        for step in self.steps.kept:
            if runs and runs[-1][-1].kind == step.kind == "search":
                runs[-1].append(step)
            else:
                runs.append([step])
        return runs

    def _single(self, step: Step) -> str:
        if step.kind == "overfull":
            return self._overfull(step)
        if step.kind == "closing":
            return self._closing(step)
        if step.kind == "cut":
            return "\n  ".join(self._cut(step))
        if step.scores:
            return "\n  ".join(self._scores(step, step.scores))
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
        yield f"So the total is at most {_added(sums)}."

    def _scores(self, step: Step, scores: Scores) -> Iterator[str]:
        yield f"With a total of at most {step.bound}, give each component a score of {scores.base}:"
        for weight, rows in _by_value(scores.buses):
            columns = [column for row in rows for column in self.rules.all_buses[row]]
            more = f", and add {weight} in {self._named(columns)}" if columns else ""
            yield f"take {weight} off in {self._named(rows)}{more}"
        least = "the total" if scores.base else "0"
        yield f"by the buses of those rows, the scores sum to at least {least}"
        sums = [scores.old, scores.new]
        for toll, lines in _by_value(scores.tolls):
            sums.append(toll * sum(step.caps[line] for line in lines))
            yield f"take {toll} off in {self._named(lines)}, and make up for it with {sums[-1]}, as"
            yield from (f"  {line}" for line in self._caps(step, lines))
        yield f"the old components now score {scores.old} in all"
        yield f"the open slots that would score above 0 add up to {scores.new}"
        if scores.base:
            yield f"So the total is at most {_added(sums)}."
        else:
            yield f"So the scores sum to at most {_added(sums)}, and no layout obeys the buses."

    def _caps(self, step: Step, lines: list[int]) -> Iterator[str]:
        for (_, cause), group in self._groups(step, lines).items():
            verb = "hold" if len(group) > 1 else "holds"
            most = _added([step.caps[line] for line in group])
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
        return f"it lists {self._named(columns)}, with at most {_added(caps)}"

    def _named(self, lines: list[int]) -> str:
        size = self.rules.size
        sides = {
            "row": [line for line in lines if line < size],
            "column": [line - size for line in lines if line >= size],
        }
        return " and ".join(named(noun, indexes) for noun, indexes in sides.items() if indexes)


def _by_value(weights: dict[int, int]) -> Iterator[tuple[int, list[int]]]:
    for value in sorted(set(weights.values())):
        yield value, [line for line, weight in weights.items() if weight == value]


def _added(terms: list[int]) -> str:
    if not 1 < len(terms) <= MOST_TERMS:
        return str(sum(terms))
    if len(terms) > 5 and len(set(terms)) == 1:
        return f"{terms[0]} each, or {sum(terms)}"
    return f"{' + '.join(map(str, terms)).replace('+ -', '- ')} = {sum(terms)}"
