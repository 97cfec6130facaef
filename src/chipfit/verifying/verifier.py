"""Check a proof step by step, and say what it proves. Each kind of step has a method."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from chipfit.model.chip import NEW, OLD, OPEN, Chip, Layout
from chipfit.model.errors import ChipError, ProofError
from chipfit.verifying.closing import close_rule
from chipfit.verifying.knowledge import Fact, Knowledge, Terms, require
from chipfit.verifying.limits import MAX_DEPTH, Meter, within_limit
from chipfit.verifying.search import Search, search_rule
from chipfit.verifying.sums import sum_rule
from chipfit.verifying.supply import SupplyRule
from chipfit.verifying.syntax import TERM_BYTES, Proof, parse_names, parse_terms, pieces

ENTRY_BYTES = 50


class Proven(NamedTuple):
    """No legal layout adds over `most`, or with None there is none. The `layout` adds `added`."""

    most: int | None
    added: int | None
    layout: Layout | None


class Assumption(NamedTuple):
    """Count `name` is at least `least`. The rest is what was known before."""

    name: str
    least: int
    low: Terms
    high: Terms
    facts: dict[str, Fact]


class Verifier:
    def __init__(self, chip: Chip, tick: Callable[[], None] | None = None) -> None:
        self.known = Knowledge(chip)
        self.meter = Meter(tick)
        self.supply_rule = SupplyRule(self.known, self.meter)
        self.assumptions: list[Assumption] = []
        self.held = [0]  # bytes of what is known: outside the assumptions, then within each
        self.added: int | None = None
        self.witness: Layout | None = None

    def run(self, proof: Proof) -> Proven:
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
        """Sound because these are the problem's rules, with their right sides at their most."""
        known = self.known
        self.meter.spend(known.listings)
        for line, (top, bottom) in known.shares.items():
            known.at_most(line, top * known.high["K"] // bottom)
        for row in known.buses:
            known.at_most(row, known.supply(row, known.high))

    def sum(self, label: str, claim: str, limit: str, weights: str, divisor: str) -> None:
        terms = self.terms(claim)
        weighted = parse_terms(weights, self.meter)
        most = sum_rule(self.known, self.meter, terms, weighted, int(divisor or 1))
        self.learn(label, terms, int(limit), most)

    def supply(
        self, label: str, claim: str, limit: str, given: str, feeders: str, columns: str, tree: str
    ) -> None:
        terms = self.terms(claim)
        if given:
            require(given in self.known.facts, f"{given} is no fact that holds here")
            most = self.supply_rule.given(terms, self.known.facts[given], pieces(tree))
        else:
            most = self.supply_rule.fed(
                terms, self.names(feeders), self.names(columns), pieces(tree)
            )
        self.learn(label, terms, int(limit), most)

    def search(self, limit: str, rows: str, feeders: str, lists: str) -> None:
        self.meter.make_room(TERM_BYTES * (lists.count(" ") + lists.count(",")) + 2 * len(lists))
        columns, *groups = map(self.names, lists.split(","))
        search = Search(self.names(rows), self.names(feeders), columns, groups)
        search_rule(self.known, self.meter, int(limit), search)
        self.known.at_most("K", int(limit))

    def close(self, rows: str) -> None:
        """Closed slots are never opened again, so it must hold of every legal layout."""
        require(not self.assumptions, "slots cannot be closed under an assumption")
        for row in self.names(rows):
            close_rule(self.known, self.meter, row)

    def assume(self, name: str, least: str) -> None:
        """From here to its `refuted`, only the layouts that meet the assumption are spoken of."""
        known = self.known
        require(name in known.low, f"the chip has no count {name[:50]}")
        within_limit(len(self.assumptions) + 1, MAX_DEPTH, "levels")
        self.meter.spend(len(known.facts))
        self.held.append(0)
        self.hold(ENTRY_BYTES * (2 * len(known.low) + len(known.facts)))
        self.assumptions.append(Assumption(name, int(least), known.low, known.high, known.facts))
        known.low = dict(known.low)
        known.high = dict(known.high)
        known.facts = dict(known.facts)
        known.at_least(name, int(least))

    def refuted(self) -> None:
        """Sound because no layout meets the assumption, and counts are whole.

        All that was learnt under the assumption is forgotten.
        """
        known = self.known
        is_refuted = self.assumptions and known.contradiction()
        require(is_refuted, "no assumption has led to a contradiction")
        assumption = self.assumptions.pop()
        self.meter.release(self.held.pop())
        known.low = assumption.low
        known.high = assumption.high
        known.facts = assumption.facts
        known.at_most(assumption.name, assumption.least - 1)

    def layout(self, rows: str) -> None:
        """A witness: it is held to the problem's rules, word for word."""
        known = self.known
        self.meter.spend(known.listings)
        self.meter.make_room(len(rows))
        is_the_grid = rows.replace(NEW, OPEN) == " ".join(known.grid)
        require(is_the_grid, "the layout is not this chip's grid with open slots filled")
        self.witness = tuple(rows.split())
        counts = known.count(self.witness, OLD + NEW)
        for line, (top, bottom) in known.shares.items():
            require(counts[line] * bottom <= top * counts["K"], f"the layout overheats {line}")
        for row in known.buses:
            require(counts[row] <= known.supply(row, counts), f"the layout breaks {row}'s bus")
        self.added = counts["K"] - known.old["K"]

    def answer(self, bound_only: str, claim: str) -> Proven:
        """Sound because, with no assumption open, the invariant speaks of every legal layout."""
        known = self.known
        require(not self.assumptions, "an assumption is still open")
        if claim == "impossible":
            require(known.contradiction(), "no contradiction has been shown")
            return Proven(None, None, None)
        most = known.high["K"] - known.old["K"]
        require(most <= int(claim) or known.contradiction(), f"the steps show only at most {most}")
        require(bound_only or self.added == int(claim), f"no layout that adds {claim} is given")
        return Proven(int(claim), self.added, self.witness)

    def learn(self, label: str, terms: Terms, limit: int, shown: int) -> None:
        """Keep a claim under its label, or else as a bound on its one count."""
        require(shown <= limit, f"it claims at most {limit}, but shows only at most {shown}")
        if label:
            self.hold(TERM_BYTES * (2 + len(terms)))
            self.known.facts[label] = terms, limit
            return
        require(list(terms.values()) in ([1], [-1]), "a claim with no label must bound one count")
        [(name, sign)] = terms.items()
        if sign > 0:
            self.known.at_most(name, limit)
        else:
            self.known.at_least(name, -limit)

    def terms(self, text: str) -> Terms:
        terms = parse_terms(text, self.meter)
        for name in terms:
            require(name in self.known.low, f"the chip has no count {name[:50]}")
        return terms

    def names(self, text: str) -> list[str]:
        return parse_names(text, self.meter)

    def hold(self, size: int) -> None:
        self.meter.hold(size)
        self.held[-1] += size
