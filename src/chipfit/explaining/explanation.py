"""A set of rules in plain sentences, grouped when it is long, and the steps that follow from it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from textwrap import fill
from typing import Literal

from chipfit.explaining.steps import Which
from chipfit.explaining.wording import components, named
from chipfit.model.share import share_text
from chipfit.result import Result
from chipfit.solver.rules import Rules

MOST_SENTENCES = 10
WIDTH = 96
GLUE = "\N{NO-BREAK SPACE}"  # keeps an item of a group on one line


@dataclass(frozen=True)
class Rule:
    """The rule of one row or column, whose `index` counts from 0. Sentences count from 1."""

    kind: Literal["row heat", "column heat", "bus"]
    index: int
    sentence: str


@dataclass(frozen=True)
class Explanation:
    """`rules` alone forbid anything better than `result`, unless that is `stopped`.

    If `irreducible`, none of them can be dropped. The `steps` argue down to the result's bound.
    """

    result: Result
    rules: tuple[Rule, ...]
    irreducible: bool
    steps: tuple[str, ...] = field(default=(), compare=False)

    def __str__(self) -> str:
        return "\n".join([*self._rule_lines(), *self._step_lines()])

    def _step_lines(self) -> Iterator[str]:
        if self.steps:
            yield "\nStep by step:"
        for number, step in enumerate(self.steps, 1):
            first, *details = step.split("\n")
            yield fill(first, WIDTH, initial_indent=f"{number}. ", subsequent_indent="   ")
            for detail in details:
                indent = " " * (3 + len(detail) - len(detail.lstrip()))
                yield fill(detail, WIDTH, initial_indent=" ", subsequent_indent=indent)

    def _rule_lines(self) -> Iterator[str]:
        result, count = self.result, len(self.rules)
        if result.status == "stopped":
            yield str(result)
            yield "No rules are named until the answer is proven."
            return
        rules = Rules(result.chip)
        if result.added is None:
            yield "The chip is impossible."
            outcome = "every layout"
        else:
            total = rules.old_total + result.added
            yield f"At most {result.added} can be added, for a total of {total}."
            outcome = f"every total of {total + 1} or more"
        if not count:
            yield "Every open slot is filled, so no rule is needed to forbid more."
            return
        subject = "this rule alone forbids" if count == 1 else f"these {count} rules forbid"
        yield f"With the slots as they are, {subject} {outcome}:"
        if count <= MOST_SENTENCES:
            yield from (f"- {rule.sentence}" for rule in self.rules)
        else:
            for paragraph in _grouped(result, rules, self.rules):
                yield fill(paragraph, WIDTH, initial_indent="- ", subsequent_indent="  ").replace(
                    GLUE, " "
                )
        if not self.irreducible:
            yield "Stopped early: the set suffices, but it is not proven that every rule is needed."
        elif count > 1:
            yield "None of them can be dropped."


def describe_rule(result: Result, rules: Rules, rule: Which) -> Rule:
    is_column, index = divmod(rule.line, rules.size)
    if rule.is_bus:
        return Rule("bus", index, _bus_sentence(rules, index))
    name = f"{'column' if is_column else 'row'} {index + 1}"
    old, (top, bottom) = rules.old[rule.line], rules.shares[rule.line]
    limit = f"may hold at most {share_text((top, bottom))} of the total"
    if result.added is not None:
        total = rules.old_total + result.added + 1
        sentence = f"{name} {limit} ({top * total // bottom} of {total})"
    elif _strained(rules, rule.line):
        sentence = f"{name} already holds {components(old)}, but {limit}"
        if top:
            sentence += f", so the total must reach {-(-old * bottom // top)}"
    else:
        sentence = f"{name} {limit}"
    return Rule("column heat" if is_column else "row heat", index, sentence)


def _bus_sentence(rules: Rules, row: int) -> str:
    columns = [line - rules.size for line in rules.buses[row]]
    subject = f"row {row + 1}"
    if rules.old[row] > rules.supply(row, rules.old):
        subject += f" already holds {components(rules.old[row])}, but"
    if not columns:
        return f"{subject} lists no columns and must stay empty"
    room = rules.supply(row, rules.usable)
    listed = named("column", columns) + " together" * (len(columns) > 1)
    return f"{subject} may hold no more than {listed} (room for {room})"


def _strained(rules: Rules, line: int) -> bool:
    """Whether the old components alone break a line's heat rule."""
    top, bottom = rules.shares[line]
    return rules.old[line] * bottom > top * rules.old_total


def _grouped(result: Result, rules: Rules, kept: tuple[Rule, ...]) -> Iterator[str]:
    """One paragraph for each kind of rule. Lines with the same share, or list, are named once."""
    chip = result.chip
    for noun, first in ("row", 0), ("column", chip.size):
        by_share: dict[str, list[int]] = {}
        for rule in (rule for rule in kept if rule.kind == f"{noun} heat"):
            if result.added is None and _strained(rules, first + rule.index):
                yield rule.sentence
            else:
                share = share_text(rules.shares[first + rule.index])
                by_share.setdefault(share, []).append(rule.index)
        items = [
            f"{share}{GLUE}for{GLUE}{named(noun, lines, GLUE)}"
            for share, lines in sorted(by_share.items())
        ]
        if items:
            yield f"a {noun} may hold at most its share of the total: {'; '.join(items)}"
    bused = [rule.index for rule in kept if rule.kind == "bus"]
    own = [row for row in bused if chip.buses[row] == (row,)]
    if len(own) > 1:
        bused = [row for row in bused if row not in own]
        yield f"a row may hold no more than the column of the same number: {named('row', own)}"
    by_list: dict[str, list[int]] = {}
    for row in bused:
        by_list.setdefault(named("column", chip.buses[row] or (), GLUE), []).append(row)
    items = [
        f"{named('row', rows, GLUE)}{GLUE}on{GLUE}{listed}" for listed, rows in by_list.items()
    ]
    if items:
        yield f"a row may hold no more than the columns on its bus together: {'; '.join(items)}"
