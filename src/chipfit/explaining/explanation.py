"""The public `Explanation` and `Rule`, and the sentences in which they are printed.

A `Rule` is one heat rule or bus for the reader. `Rules` is the solver's form of the whole chip: its
lists `old` (components there from the start), `usable` and `shares` are indexed by line. Lines are
numbered rows first: 0 to N - 1 are the rows, and N to 2N - 1 the columns.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from textwrap import fill
from typing import Literal

from chipfit.explaining.steps import RuleId
from chipfit.explaining.wording import name_indexes, quantity
from chipfit.model.chip import Chip
from chipfit.model.share import share_text
from chipfit.result import Result
from chipfit.solver.rules import Rules

MAX_SENTENCES = 10  # more rules than this are grouped by kind
TEXT_WIDTH = 96
NBSP = "\N{NO-BREAK SPACE}"  # keeps an item of a group on one line


@dataclass(frozen=True)
class Rule:
    """One heat rule or bus of a chip, as an `Explanation` names it.

    Attributes:
        kind: Which rule of the row or column it is: "row heat", "column heat" or "bus".
        index: The row or column, counted from 0.
        sentence: The rule in words, in which rows and columns are counted from 1.
    """

    kind: Literal["row heat", "column heat", "bus"]
    index: int
    sentence: str


@dataclass(frozen=True)
class Explanation:
    """The reason why a chip has no better answer, as `explain` returns it. `str` gives its text.

    Attributes:
        result: The result that is explained.
        rules: Rules that by themselves forbid anything better than `result`. There are none if
            the result is "stopped", or if it fills every open slot.
        irreducible: True if it is proven that none of the rules can be dropped.
        steps: The paragraphs of an argument that leads to the result's upper bound.
    """

    result: Result
    rules: tuple[Rule, ...]
    irreducible: bool
    steps: tuple[str, ...] = field(default=(), compare=False)

    def __str__(self) -> str:
        return "\n".join([*self._rule_lines(), *self._step_lines()])

    def _step_lines(self) -> Iterator[str]:
        """Yield the steps as numbered and wrapped paragraphs."""
        if self.steps:
            yield "\nStep by step:"
        for number, step in enumerate(self.steps, 1):
            first, *details = step.split("\n")
            yield fill(first, TEXT_WIDTH, initial_indent=f"{number}. ", subsequent_indent="   ")
            for detail in details:
                indent = " " * (3 + len(detail) - len(detail.lstrip()))
                yield fill(detail, TEXT_WIDTH, initial_indent=" ", subsequent_indent=indent)

    def _rule_lines(self) -> Iterator[str]:
        """Yield the answer, and then the rules that forbid a better one."""
        result = self.result
        count = len(self.rules)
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
        if count <= MAX_SENTENCES:
            yield from (f"- {rule.sentence}" for rule in self.rules)
        else:
            for paragraph in _group_rules(result, rules, self.rules):
                wrapped = fill(paragraph, TEXT_WIDTH, initial_indent="- ", subsequent_indent="  ")
                yield wrapped.replace(NBSP, " ")
        if not self.irreducible:
            yield "Stopped early: the set suffices, but it is not proven that every rule is needed."
        elif count > 1:
            yield "None of them can be dropped."


def describe_rule(result: Result, rules: Rules, rule: RuleId) -> Rule:
    """Return a rule with its sentence, which gives the numbers that matter for `result`."""
    is_column, index = divmod(rule.line, rules.size)
    if rule.is_bus:
        return Rule("bus", index, _bus_sentence(rules, index))
    name = f"{'column' if is_column else 'row'} {index + 1}"
    old = rules.old[rule.line]
    numerator, denominator = rules.shares[rule.line]
    limit = f"may hold at most {share_text((numerator, denominator))} of the total"
    if result.added is not None:
        # Show the line's cap at the least total that would beat the result.
        total = rules.old_total + result.added + 1
        sentence = f"{name} {limit} ({numerator * total // denominator} of {total})"
    elif _is_overheated(rules, rule.line):
        sentence = f"{name} already holds {quantity(old, 'component')}, but {limit}"
        if numerator:
            # old <= share * total, so total >= old / share.
            min_total = -(-old * denominator // numerator)  # rounded up
            sentence += f", so the total must reach {min_total}"
    else:
        sentence = f"{name} {limit}"
    return Rule("column heat" if is_column else "row heat", index, sentence)


def _bus_sentence(rules: Rules, row: int) -> str:
    """Return a row's bus rule in words."""
    columns = [line - rules.size for line in rules.buses[row]]
    subject = f"row {row + 1}"
    if rules.old[row] > rules.supply(row, rules.old):
        subject += f" already holds {quantity(rules.old[row], 'component')}, but"
    if not columns:
        return f"{subject} lists no columns and must stay empty"
    max_supply = rules.supply(row, rules.usable)
    listed = name_indexes("column", columns)
    if len(columns) > 1:
        listed += " together"
    return f"{subject} may hold no more than {listed} (room for {max_supply})"


def _is_overheated(rules: Rules, line: int) -> bool:
    """Return whether the old components alone break a line's heat rule."""
    numerator, denominator = rules.shares[line]
    return rules.old[line] * denominator > numerator * rules.old_total


def _group_rules(result: Result, rules: Rules, kept: tuple[Rule, ...]) -> Iterator[str]:
    """Yield the paragraphs that state many rules briefly, one kind of rule after another."""
    for noun in "row", "column":
        heat_rules = [rule for rule in kept if rule.kind == f"{noun} heat"]
        yield from _group_heat_rules(result, rules, noun, heat_rules)
    yield from _group_buses(result.chip, [rule.index for rule in kept if rule.kind == "bus"])


def _group_heat_rules(result: Result, rules: Rules, noun: str, kept: list[Rule]) -> Iterator[str]:
    """Yield the heat rules of the rows or of the columns, with each share stated once.

    On an impossible chip, a rule that the old components already break keeps its own sentence.
    """
    first_line = 0 if noun == "row" else rules.size
    by_share: dict[str, list[int]] = {}
    for rule in kept:
        line = first_line + rule.index
        if result.added is None and _is_overheated(rules, line):
            yield rule.sentence
        else:
            by_share.setdefault(share_text(rules.shares[line]), []).append(rule.index)
    items = [
        f"{share}{NBSP}for{NBSP}{name_indexes(noun, indexes, NBSP)}"
        for share, indexes in sorted(by_share.items())
    ]
    if items:
        yield f"a {noun} may hold at most its share of the total: {'; '.join(items)}"


def _group_buses(chip: Chip, rows: list[int]) -> Iterator[str]:
    """Yield the bus rules of `rows`, with each list of columns stated once."""
    diagonal = [row for row in rows if chip.buses[row] == (row,)]
    if len(diagonal) > 1:
        rows = [row for row in rows if row not in diagonal]
        names = name_indexes("row", diagonal)
        yield f"a row may hold no more than the column of the same number: {names}"
    by_list: dict[str, list[int]] = {}
    for row in rows:
        by_list.setdefault(name_indexes("column", chip.buses[row] or (), NBSP), []).append(row)
    items = [
        f"{name_indexes('row', group, NBSP)}{NBSP}on{NBSP}{listed}"
        for listed, group in by_list.items()
    ]
    if items:
        yield f"a row may hold no more than the columns on its bus together: {'; '.join(items)}"
