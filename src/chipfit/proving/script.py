"""The steps of a proof, as text. Lines are numbered here as in the solver."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from functools import cache
from math import gcd

from chipfit.solver.multicover.tables import Key
from chipfit.solver.relaxation import Terms

VERSION = 3  # of the format
TOTAL = "K"
SIGNS = {1: "", -1: "-"}

Named = Mapping[str, int]


class Script:
    """Its steps are the first `lines` of `steps`. All scripts of a proof share the `labels`."""

    def __init__(self, size: int, labels: Iterator[str]) -> None:
        self.size = size
        self.names = _names(size)
        self.labels = labels
        self.steps: list[str] = []
        self.lines = self.bytes = 0
        self.depth = 0  # of its assumptions
        # Steps of trees over counts are cheap to verify, but for the terms of the facts they cite.
        self.tree_lines = self.tree_bytes = self.tree_terms = 0
        self.stated: set[str] = set()  # the labels of its facts
        self.tables: dict[Key, int] = {}  # as the verifier has them: the budget of each

    def continued(self) -> Script:
        """A script that goes on from this one, which stays as it is."""
        script = copy(self)
        script.stated, script.tables = set(self.stated), dict(self.tables)
        del script.steps[self.lines :]
        return script

    def add(self, *steps: str) -> None:
        self.steps += steps
        self.lines += len(steps)
        self.bytes += sum(map(len, steps)) + len(steps)

    def named(self, terms: Terms) -> dict[str, int]:
        return {self.names[line]: coefficient for line, coefficient in terms.items()}

    def bound(self, terms: Named, limit: int, weights: Named, divisor: int = 1) -> None:
        """A `sum` step that narrows one count."""
        self.add(_sum(terms, limit, weights, divisor))

    def fact(
        self, terms: Named, limit: int, weights: Named, divisor: int = 1, label: str = ""
    ) -> str:
        """A `sum` step that later ones can cite. Returns its label."""
        return self._labelled(_sum(terms, limit, weights, divisor), label)

    def supply(self, terms: Named, limit: int, source: str, tree: Iterable[str]) -> str:
        return self._labelled(f"supply {_text(terms)} <= {limit} {source} by {' '.join(tree)}")

    def search(self, limit: int, rows: Iterable[int], source: str, groups: list[list[int]]) -> None:
        step = f"search {TOTAL} <= {limit} for {self._listed(rows)} {source}"
        self.add(", ".join([step, *map(self._listed, groups)]))

    def fed(self, feeders: list[int], columns: list[int]) -> str:
        """The source of the picks in a supply or search step."""
        return f"fed {self._listed(feeders)} into {self._listed(columns)}"

    def close(self, rows: list[int]) -> None:
        self.add(f"close {self._listed(rows)}")

    def contradiction(self, weights: Named) -> None:
        """`weights` show that 0 <= -1. Enough times that takes any total below zero."""
        times = self.size**2 + 1
        self.bound({TOTAL: 1}, -1, {name: times * weight for name, weight in weights.items()})

    def _listed(self, lines: Iterable[int]) -> str:
        return " ".join(self.names[line] for line in dict.fromkeys(lines))

    def _labelled(self, step: str, label: str = "") -> str:
        label = label or next(self.labels)
        self.stated.add(label)
        self.add(f"{label}: {step}")
        return label


@cache
def _names(size: int) -> tuple[str, ...]:
    return *(f"{side}{number}" for side in "rc" for number in range(1, size + 1)), TOTAL


def bus_name(row: int) -> str:
    return f"bus{row + 1}"


def _sum(terms: Named, limit: int, weights: Named, divisor: int) -> str:
    common = gcd(divisor, *weights.values())
    if common > 1:
        weights = {name: weight // common for name, weight in weights.items()}
    reason = _text(weights) or "0*rows"
    division = f" / {divisor // common}" if divisor > common else ""
    return f"sum {_text(terms) or f'0*{TOTAL}'} <= {limit} by {reason}{division}"


def _text(terms: Named) -> str:
    words = [SIGNS[a] + name if a in SIGNS else f"{a}*{name}" for name, a in terms.items() if a]
    return " ".join(words)
