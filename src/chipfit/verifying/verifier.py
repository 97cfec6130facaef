"""The check of a proof, step by step. Each kind of step has a method of the same name."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from chipfit.model.chip import NEW, OLD, OPEN, Chip, Layout
from chipfit.model.errors import ChipError, ProofError
from chipfit.verifying.close import close_rule
from chipfit.verifying.knowledge import Amounts, Fact, Knowledge, Terms, require
from chipfit.verifying.limits import MAX_DEPTH, Meter, check_limit
from chipfit.verifying.search import SearchScope, search_rule
from chipfit.verifying.sums import sum_rule
from chipfit.verifying.supply import SupplyRule
from chipfit.verifying.syntax import TERM_BYTES, Proof, parse_names, parse_terms, split_at

ENTRY_BYTES = 50  # the memory that is charged for one copied entry of a dictionary


class Proven(NamedTuple):
    """The bounds on the answer that a proof has shown.

    No legal layout adds more than `upper_bound` components. If that is None, no layout is legal.
    `layout` is the proof's last layout and `added` is what it adds, or both are None.
    """

    upper_bound: int | None
    added: int | None
    layout: Layout | None


class Assumption(NamedTuple):
    """An open assumption that `terms` sum to at least `minimum`. It may have a `label`.

    The other fields save what was known before the assumption was made.
    """

    label: str
    terms: Terms
    minimum: int
    low: Amounts
    high: Amounts
    facts: dict[str, Fact]


class Verifier:
    """The checker of one proof for one chip.

    The method for a step takes the step's fields as text, with "" for a field that is left out. It
    raises ProofError if the step does not hold. `tick` is called often, and may raise to stop.
    """

    def __init__(self, chip: Chip, tick: Callable[[], None] | None = None) -> None:
        self.known = Knowledge(chip)
        self.meter = Meter(tick)
        self.supply_rule = SupplyRule(self.known, self.meter)
        self.assumptions: list[Assumption] = []
        self.held = [0]  # the bytes held outside all assumptions, and then under each open one
        self.version = 1  # of the proof's format
        self.added: int | None = None
        self.witness: Layout | None = None

    def run(self, proof: Proof) -> Proven:
        """Check every step, and return what the proof shows.

        A false step raises ProofError, and a step that is malformed or beyond a limit raises a
        plain ChipError.
        """
        self.version = proof.version
        rules: dict[str, Callable[..., None]] = {
            "heat": self.heat,
            "sum": self.sum,
            "supply": self.supply,
            "search": self.search,
            "close": self.close,
            "assume": self.assume,
            "refuted": self.refuted,
            "layout": self.layout,
        }
        for step in proof.steps():
            try:
                self.meter.spend(50 + 4 * len(self.known.low))
                if step.kind == "answer":
                    require(step.line == proof.last_line, "the answer must be the last step")
                    return self.answer(*step.fields)
                if step.kind in rules:  # `reading` and `case` only say which chip is meant
                    rules[step.kind](*step.fields)
            except ChipError as error:
                raise type(error)(f"{step.kind}: {error.cause}", step.line) from None
        raise ProofError("the proof ends before its answer", proof.last_line)

    def heat(self) -> None:
        """Lower the highs by the heat rules, and then by the buses.

        This is sound because these are the problem's rules, with their right sides at their highs.
        """
        known = self.known
        self.meter.spend(known.listings)
        for line, (numerator, denominator) in known.shares.items():
            known.lower_high(line, numerator * known.high["K"] // denominator)
        for row in known.buses:
            known.lower_high(row, known.supply(row, known.high))

    def sum(self, label: str, claim: str, limit: str, weights: str, divisor: str) -> None:
        """Check a claim by the sum rule, and keep it."""
        terms = self.read_terms(claim)
        weighted = parse_terms(weights, self.meter)
        shown = sum_rule(self.known, self.meter, terms, weighted, int(divisor or 1))
        self.keep_claim(label, terms, int(limit), shown)

    def supply(
        self, label: str, claim: str, limit: str, given: str, feeders: str, columns: str, tree: str
    ) -> None:
        """Check a claim by the supply rule, in its `given` or its `fed` form, and keep it."""
        terms = self.read_terms(claim)
        if given:
            require(given in self.known.facts, f"{given} is no fact that holds here")
            shown = self.supply_rule.bound_given(terms, self.known.facts[given], split_at(tree))
        else:
            shown = self.supply_rule.bound_fed(
                terms, self.read_names(feeders), self.read_names(columns), split_at(tree)
            )
        self.keep_claim(label, terms, int(limit), shown)

    def search(self, limit: str, rows: str, feeders: str, lists: str) -> None:
        """Bound the total by the search rule. `lists` is the columns and then the groups."""
        self.meter.check_memory(TERM_BYTES * (lists.count(" ") + lists.count(",")) + 2 * len(lists))
        columns, *groups = map(self.read_names, lists.split(","))
        scope = SearchScope(self.read_names(rows), self.read_names(feeders), columns, groups)
        search_rule(self.known, self.meter, int(limit), scope)
        self.known.lower_high("K", int(limit))

    def close(self, rows: str) -> None:
        """Apply the close rule to each row in turn.

        No assumption may be open, because `refuted` does not open closed slots again. No slot
        may have been named, because the sum rule takes every named slot to be open.
        """
        require(not self.known.named_slots, "slots cannot be closed once a claim has named one")
        require(not self.assumptions, "slots cannot be closed under an assumption")
        for row in self.read_names(rows):
            close_rule(self.known, self.meter, row)

    def assume(self, label: str, claim: str, minimum: str) -> None:
        """Open an assumption. Until its `refuted`, steps concern only the layouts that meet it.

        With a label it is a fact about any terms. Without one it narrows the range of one count.
        """
        known = self.known
        require(label or claim in known.low, f"the chip has no count {claim[:50]}")
        terms = self.read_terms(claim) if label else {claim: 1}
        check_limit(len(self.assumptions) + 1, MAX_DEPTH, "levels")
        self.meter.spend(len(known.facts))
        self.held.append(0)
        self.hold(ENTRY_BYTES * (2 * len(known.low) + len(known.facts)))
        self.assumptions.append(
            Assumption(label, terms, int(minimum), known.low, known.high, known.facts)
        )
        known.low = dict(known.low)
        known.high = dict(known.high)
        known.facts = dict(known.facts)
        negated = {name: -coefficient for name, coefficient in terms.items()}
        self.keep(label, negated, -int(minimum))

    def refuted(self) -> None:
        """End the last assumption, forget all that was shown under it, and keep its negation.

        This is sound because no legal layout meets the assumption, and its terms are whole.
        """
        known = self.known
        is_refuted = self.assumptions and known.has_contradiction()
        require(is_refuted, "no assumption has led to a contradiction")
        assumption = self.assumptions.pop()
        self.meter.release(self.held.pop())
        known.low = assumption.low
        known.high = assumption.high
        known.facts = assumption.facts
        self.keep(assumption.label, assumption.terms, assumption.minimum - 1)

    def layout(self, rows: str) -> None:
        """Check a layout against the problem's rules as they are stated, and keep it."""
        known = self.known
        self.meter.spend(known.listings)
        self.meter.check_memory(len(rows))
        is_the_grid = rows.replace(NEW, OPEN) == " ".join(known.grid)
        require(is_the_grid, "the layout is not this chip's grid with open slots filled")
        self.witness = tuple(rows.split())
        counts = known.count(self.witness, OLD + NEW)
        for line, (numerator, denominator) in known.shares.items():
            obeys_heat = counts[line] * denominator <= numerator * counts["K"]
            require(obeys_heat, f"the layout overheats {line}")
        for row in known.buses:
            require(counts[row] <= known.supply(row, counts), f"the layout breaks {row}'s bus")
        self.added = counts["K"] - known.old["K"]

    def answer(self, bound_only: str, claim: str) -> Proven:
        """Check the answer against the upper bound and the last layout, and return what is proven.

        This is sound because, with no assumption open, the invariant covers every legal layout.
        """
        known = self.known
        require(not self.assumptions, "an assumption is still open")
        if claim == "impossible":
            require(known.has_contradiction(), "no contradiction has been shown")
            return Proven(None, None, None)
        shown = known.high["K"] - known.old["K"]
        is_bounded = shown <= int(claim) or known.has_contradiction()
        require(is_bounded, f"the steps show only at most {shown}")
        require(bound_only or self.added == int(claim), f"no layout that adds {claim} is given")
        return Proven(int(claim), self.added, self.witness)

    def keep_claim(self, label: str, terms: Terms, limit: int, shown: int) -> None:
        """Keep the claim `terms` <= `limit`, of which a rule has shown `terms` <= `shown`."""
        require(shown <= limit, f"it claims at most {limit}, but shows only at most {shown}")
        self.keep(label, terms, limit)

    def keep(self, label: str, terms: Terms, limit: int) -> None:
        """Add `terms` <= `limit` to what is known.

        With a label it becomes a fact. Without one it narrows the range of its one count.
        """
        if label:
            self.hold(TERM_BYTES * (2 + len(terms)))
            self.known.facts[label] = terms, limit
            return
        is_one_count = list(terms.values()) in ([1], [-1]) and terms.keys() <= self.known.low.keys()
        require(is_one_count, "a claim with no label must bound one count")
        [(name, sign)] = terms.items()
        if sign > 0:
            self.known.lower_high(name, limit)
        else:
            self.known.raise_low(name, -limit)

    def read_terms(self, text: str) -> Terms:
        """Parse the terms of a claim, which may name counts, and from version 4 open slots."""
        terms = parse_terms(text, self.meter)
        for name in terms:
            if name not in self.known.low and name not in self.known.named_slots:
                self.name_slot(name)
        return terms

    def name_slot(self, name: str) -> None:
        """Add an open slot such as `r1c2` to the named slots, or raise ProofError."""
        known = self.known
        row, letter, number = name.partition("c")
        column = letter + number
        is_slot = self.version >= 4 and row in known.open and column in known.open
        require(is_slot, f"the chip has no count {name[:50]}")
        self.meter.spend(len(known.open[row]))
        require(column in known.open[row], f"{name} is no open slot")
        self.meter.hold(3 * TERM_BYTES)  # the name outlasts every assumption
        known.named_slots[name] = row, column

    def read_names(self, text: str) -> list[str]:
        return parse_names(text, self.meter)

    def hold(self, size: int) -> None:
        """Charge `size` bytes until the innermost assumption is refuted."""
        self.meter.hold(size)
        self.held[-1] += size
