import re
from collections import Counter
from itertools import product
from operator import le

import clocks
import pytest
from chips import (
    ENDLESS,
    IMPOSSIBLE,
    ROOT,
    STARVED,
    chip_text,
    cycles,
    many,
    medleys,
    shaped_and_bred,
    small_chip,
    tall_chip,
)
from reference import brute_force, legal_layouts, outside_solver

import chipfit
from chipfit.explaining.reduction import Reduction
from chipfit.solver.clock import OutOfTimeError


def beats(explanation, rules, reference):
    """Return whether the chip has a better answer when only `rules` apply."""
    chip, kept = explanation.result.chip, {(rule.kind, rule.index) for rule in rules}
    lines = range(chip.size)
    text = chip_text(
        chip.grid,
        [chip.buses[i] if ("bus", i) in kept else lines for i in lines],  # all columns: no limit
        [float(chip.row_shares[i]) if ("row heat", i) in kept else 1 for i in lines],
        [float(chip.column_shares[j]) if ("column heat", j) in kept else 1 for j in lines],
    )
    return reference(text, "zero") != str(explanation.result)


def assert_irreducible(chip, reference):
    explanation = chipfit.explain(chip)
    assert explanation.irreducible
    assert not beats(explanation, explanation.rules, reference)
    for dropped in explanation.rules:
        assert beats(explanation, set(explanation.rules) - {dropped}, reference)
    return explanation


@pytest.mark.parametrize("empty_bus", ["free", "zero"])
def test_small_sets_suffice_and_need_every_rule(empty_bus):
    chips = [chipfit.parse(small_chip(seed), empty_bus=empty_bus) for seed in range(120)]
    explanations = [assert_irreducible(chip, brute_force) for chip in chips]
    assert {rule.kind for e in explanations for rule in e.rules} == {
        "bus",
        "row heat",
        "column heat",
    }
    assert {e.result.status for e in explanations} == {"optimal", "impossible"}


@pytest.mark.parametrize("family", ["free", "diagonal", "pair", "starved", "cover", "rings"])
def test_larger_sets_suffice_and_need_every_rule(family):
    assert_irreducible(chipfit.parse(chipfit.generate(14, 1, family)), outside_solver)


def test_sentences_carry_their_numbers():
    text = str(chipfit.explain(chipfit.parse(IMPOSSIBLE)))
    assert "row 1 already holds 2 components, but may hold at most 0.2 of the total" in text


def test_a_full_chip_needs_no_rule():
    explanation = chipfit.explain(chipfit.Chip(["."], [None], [1], [1]))
    assert explanation.rules == ()
    assert "Every open slot is filled" in str(explanation)


def test_a_long_set_is_grouped():
    grid = ["." * 12 if row < 11 else "/" * 12 for row in range(12)]
    explanation = chipfit.explain(chipfit.Chip(grid, [None] * 12, [0.09] * 12, [1] * 12))
    assert len(explanation.rules) == 11
    assert "0.09 for rows 1-11" in str(explanation)


@pytest.mark.parametrize("stop", [OutOfTimeError, KeyboardInterrupt])
def test_a_stopped_set_still_suffices(monkeypatch, stop):
    def tick(reduction):
        if len(reduction.kept) < 15:
            raise stop

    monkeypatch.setattr(Reduction, "tick", tick)
    try:
        explanation = chipfit.explain(chipfit.parse(IMPOSSIBLE))
    except chipfit.Interrupted as interrupted:
        explanation = interrupted.explanation
    assert not explanation.irreducible
    assert "not proven" in str(explanation)
    assert not beats(explanation, explanation.rules, outside_solver)


def test_a_stopped_solve_argues_for_the_bound_that_it_has(monkeypatch):
    clocks.install(monkeypatch.setattr)
    explanation = chipfit.explain(chipfit.parse(ENDLESS), time_limit=0.1)
    assert (explanation.result.status, explanation.rules) == ("stopped", ())
    assert f"at most {explanation.result.upper_bound} can be added." in explanation.steps[-1]


@pytest.mark.parametrize("empty_bus", ["free", "zero"])
def test_the_first_set_suffices_and_has_no_rule_that_cannot_bind(monkeypatch, empty_bus):
    def stop(_):
        raise OutOfTimeError

    monkeypatch.setattr(Reduction, "run", stop)
    texts = [*map(small_chip, range(many(40, 200))), *medleys(many(8, 40), 10, 16), *STARVED]
    for text in texts + shaped_and_bred(many(12, 60), 6, 16, empty_bus):
        explanation = chipfit.explain(chip := chipfit.parse(text, empty_bus=empty_bus))
        assert not beats(explanation, explanation.rules, outside_solver)
        for rule in explanation.rules:
            shares = chip.row_shares if rule.kind == "row heat" else chip.column_shares
            assert (
                len(chip.buses[rule.index]) < chip.size
                if rule.kind == "bus"
                else shares[rule.index] < 1
            )


def lines_in(words):
    """Return the lines in text such as `rows 1-3, 5 and column 2`, as pairs such as ("r", 0)."""
    names = []
    for side, numbers in re.findall(r"(r|c)(?:ow|olumn)s? ([\d, -]*\d)", words):
        for first, last in re.findall(r"(\d+)(?:-(\d+))?", numbers):
            names += [(side, n - 1) for n in range(int(first), int(last or first) + 1)]
    return names


class Pencil:
    """A reader who checks the words of each step with nothing but the chip."""

    def __init__(self, chip):
        self.chip = chip
        self.slots = {
            (("r", i), ("c", j)): slot
            for i, row in enumerate(chip.grid)
            for j, slot in enumerate(row)
            if slot != "/"
        }
        self.bound = len(self.slots)

    def cap(self, line, cause):
        share = (self.chip.row_shares if line[0] == "r" else self.chip.column_shares)[line[1]]
        if cause == "the bus":
            listed = [("c", column) for column in self.chip.buses[line[1]]]
            return sum(min(self.cap(n, "heat"), self.cap(n, "usable slots")) for n in listed)
        return (
            int(share * self.bound) if cause == "heat" else sum(line in slot for slot in self.slots)
        )

    def holds(self, words):
        """Check the caps that `words` state, and return their lines and their sum."""
        lines, total = [], 0
        for cause, names, claim in re.findall(r"by ([a-z ]+), (.*) holds? at most (.*)", words):
            most = sum(self.cap(line, cause) for line in lines_in(names))
            assert most <= int(claim.split()[-1])
            lines, total = lines + lines_in(names), total + int(claim.split()[-1])
        return lines, total

    def cut(self, step):
        lines, total = self.holds(step)
        crossings = [(len(set(slot) & set(lines)), mark) for slot, mark in self.slots.items()]
        return total + sum(n == 0 for n, _ in crossings) - crossings.count((2, "C"))

    def sum(self, step):
        """Check each inequality, and that they add up to the total or to 0. Return the bound."""
        every, limits = Counter(), 0
        for left, right, reason in re.findall(
            r"\(\d+\) (.*) <= (.*?), (by the .*|since(?:\n    .*)+)", step
        ):
            weights = terms_in(left)
            if reason.startswith("by the bus"):
                supply = Counter()
                for (_, row), weight in weights.items():
                    supply.update({("c", column): weight for column in self.chip.buses[row]})
                assert terms_in(right) == supply
                every.subtract(supply)
            elif reason.startswith("since"):
                lines, total = self.holds(reason)
                [weight] = set(weights.values())
                assert (sorted(lines), weight * total) == (sorted(weights), int(right))
            else:
                weighed = [(weights[i] + weights[j], mark) for (i, j), mark in self.slots.items()]
                assert sum(n if mark == "C" else max(n, 0) for n, mark in weighed) <= int(right)
            every.update(weights)
            limits += 0 if reason.startswith("by the bus") else int(right)
        rows = [("r", row) for row in range(self.chip.size) if "So the total" in step]
        assert {line: weight for line, weight in every.items() if weight} == dict.fromkeys(rows, 1)
        return limits


def terms_in(words):
    """Return the weight of each line in text such as `row 1 - 2 * (rows 2, 3)`."""
    weights = Counter()
    for sign, factor, names in re.findall(r"([+-]) (?:(\d+) \* )?(\(.*?\)|\w+ \d+)", "+ " + words):
        weights.update(dict.fromkeys(lines_in(names), int(sign + (factor or "1"))))
    return weights


def test_a_reader_can_check_every_step(monkeypatch):
    monkeypatch.setattr("chipfit.explaining.argument.SHOWN_FIRST", 999)
    texts = [IMPOSSIBLE, *map(small_chip, range(150))]
    texts += [
        chipfit.generate(7, seed, name) for name in ("heat", "diagonal") for seed in range(40)
    ]
    seen = Counter()
    for text in texts:
        explanation = chipfit.explain(chip := chipfit.parse(text))
        pencil, kind = Pencil(chip), None
        for step in (
            step for step in explanation.steps if step.startswith(("With", "From", "No "))
        ):
            if "go through the cases" in step or not (
                claim := re.search(r"(So the total is at most|leave 0 <=) .*?(-?\d+)\.", step)
            ):
                kind = "overfull" if "already holds" in step else "other"
                break
            kind = "sum" if "inequalities" in step else "cut"
            assert step.startswith(f"With a total of at most {pencil.bound}")
            assert getattr(pencil, kind)(step) <= int(claim[2]) < pencil.bound
            pencil.bound = int(claim[2])
            seen[kind] += 1
        if kind == "overfull":
            [line], old = (
                lines_in(step.partition(" may hold")[0]),
                int(re.findall(r"\d+", step)[-1]),
            )
            assert old == sum(line in slot for slot, mark in pencil.slots.items() if mark == "C")
            assert pencil.cap(line, "heat" if "rounded" in step else "the bus") < old
            seen[kind] += 1
        elif kind and kind != "other":
            added = explanation.result.added
            assert pencil.bound < 0 if added is None else pencil.bound == added + text.count("C")
    assert min(seen[kind] for kind in ("cut", "sum", "overfull")) > 10


def cases_in(step):
    """Return the columns, and the bound for each case's counts: None if they cannot be held."""
    columns = [column for _, column in lines_in(re.search(r"Then (.*) can hold", step)[1])]
    cases = {}
    for counts, words in re.findall(r"\n    ([\d, ]+): (.*)", step):
        most = int(words.split()[-1]) if words[-1].isdigit() else -1
        cases[tuple(map(int, counts.split(",")))] = None if words.startswith("not just") else most
    return columns, cases


def test_listed_cases_cover_and_bound_every_legal_layout():
    texts = [(ROOT / "examples/triangles.in").read_text(), chipfit.generate(4, 1, "cliques")]
    texts += [*map(small_chip, range(many(150, 1500))), *STARVED, *map(tall_chip, range(3))]
    listed = []
    for text in texts:
        explanation = chipfit.explain(chip := chipfit.parse(text))
        assert "no work for a pencil" not in " ".join(explanation.steps) or chip.size > 7
        for step in (step for step in explanation.steps if "go through the cases" in step):
            listed.append(text)
            columns, cases = cases_in(step)
            for layout in legal_layouts(text) if text.count(".") < 2 * chip.size + 14 else ():
                counts = tuple(sum(row[n] in "CW" for row in layout) for n in columns)
                total = sum(slot in "CW" for slot in "".join(layout))
                bounds = [
                    n for case, n in cases.items() if n is not None and all(map(le, counts, case))
                ]
                assert total <= min(bounds)
    assert listed[:2] == texts[:2]


def test_no_long_sum_is_printed_twice():
    for family, seed in product(["wide", "heat", "diagonal"], range(6)):
        steps = chipfit.explain(chipfit.parse(chipfit.generate(9, seed, family))).steps
        sums = re.findall(r"\d+(?: \+ \d+){4,} = ", "\n".join(steps))
        assert len(sums) == len(set(sums))


def test_a_long_descent_is_folded_and_a_search_points_to_prove():
    text = str(chipfit.explain(chipfit.parse(cycles(13, 3, [0, 1], 0.33))))
    assert re.search(r"\d+ steps by .*search", text)
    assert "`chipfit prove`" in text.replace("\n   ", " ")
    assert len(text.partition("Step by step")[2].splitlines()) < 25


def test_one_slot_is_not_called_slots():
    steps = chipfit.explain(chipfit.parse("1 C 0 0.5 1")).steps
    assert steps[0] == "The chip has 1 usable slot, so the total is at most 1."
