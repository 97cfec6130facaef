"""The steps of a proof as text, in the format of docs/proofs.md.

Counts are numbered as in the solver: the rows 0 to N - 1, the columns N to 2N - 1, and then the
total. They are written as `r1`, `c1` and `K`. The attributes `lines` and `tree_lines` count lines
of text, one for each step.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from functools import cache
from math import gcd

from chipfit.solver.multicover.tables import TableKey
from chipfit.solver.relaxation import Terms

# A proof states the lowest of these versions of the format that has all its steps, so that saved
# verifiers read as many proofs as they can.
USUAL_VERSION = 3
EXTENDED_VERSION = 4  # adds slots as terms, and assumptions about several terms
TOTAL = "K"
REFUTED = "refuted"
UNIT_PREFIXES = {1: "", -1: "-"}  # how the coefficients 1 and -1 are written

NamedTerms = Mapping[str, int]  # the coefficient of each name


class Script:
    """A growing list of a proof's steps, with measures of their size.

    The script consists of the first `lines` items of `steps`. Any further items belong to a
    continuation, which shares the list. All the scripts of one proof share the source of `labels`.
    """

    def __init__(self, size: int, labels: Iterator[str]) -> None:
        self.size = size
        self.names = _count_names(size)
        self.labels = labels
        self.steps: list[str] = []
        self.lines = 0
        self.bytes = 0
        self.version = USUAL_VERSION
        self.depth = 0  # the most assumptions that are open at once
        # The trees over counts are measured separately, to estimate the verifier's work. Their
        # steps are cheap to verify, apart from the terms of the facts that they cite.
        self.tree_lines = 0
        self.tree_bytes = 0
        self.tree_terms = 0
        self.stated: set[str] = set()  # the labels of the facts so far
        # The budget of each table that the verifier remembers.
        self.tables: dict[TableKey, int] = {}

    def continued(self) -> Script:
        """Return a script that goes on from this one, and leaves this one as it is."""
        script = copy(self)
        script.stated = set(self.stated)
        script.tables = dict(self.tables)
        del script.steps[self.lines :]
        return script

    def add(self, *steps: str) -> None:
        """Append steps that are already text."""
        self.steps += steps
        self.lines += len(steps)
        self.bytes += sum(map(len, steps)) + len(steps)

    def by_name(self, terms: Terms) -> dict[str, int]:
        """Return `terms` with each count's name in place of its number."""
        return {self.names[line]: coefficient for line, coefficient in terms.items()}

    def add_bound(
        self, terms: NamedTerms, limit: int, weights: NamedTerms, divisor: int = 1
    ) -> None:
        """Add a `sum` step with no label, which narrows the range of one count."""
        self.add(_sum_step(terms, limit, weights, divisor))

    def add_fact(
        self, terms: NamedTerms, limit: int, weights: NamedTerms, divisor: int = 1, label: str = ""
    ) -> str:
        """Add a `sum` step that later steps can cite, and return its label."""
        return self._add_labelled(_sum_step(terms, limit, weights, divisor), label)

    def assumption(self, line: int, minimum: int) -> str:
        """Return the text of an `assume` step that raises the low of one line."""
        return f"assume {self.names[line]} >= {minimum}"

    def assume_terms(self, terms: NamedTerms, minimum: int, label: str) -> None:
        """Add an `assume` step with a label. Its `refuted` makes the opposite a fact."""
        self.version = EXTENDED_VERSION
        self._add_labelled(f"assume {_terms_text(terms)} >= {minimum}", label)

    def add_supply(self, terms: NamedTerms, limit: int, source: str, tree: Iterable[str]) -> str:
        """Add a `supply` step with the tokens of its tree, and return its label."""
        return self._add_labelled(
            f"supply {_terms_text(terms)} <= {limit} {source} by {' '.join(tree)}"
        )

    def add_search(
        self, limit: int, rows: Iterable[int], source: str, groups: list[list[int]]
    ) -> None:
        """Add a `search` step, which shows that the total is at most `limit`.

        The search chooses components for the columns of `source`, a `fed_clause`, to supply `rows`.
        Each of `groups` is a set of rows or of columns that gives it one more constraint.
        """
        step = f"search {TOTAL} <= {limit} for {self._list_names(rows)} {source}"
        self.add(", ".join([step, *map(self._list_names, groups)]))

    def fed_clause(self, feeders: list[int], columns: list[int]) -> str:
        """Return the `fed ... into ...` clause, the `source` of a supply or search step."""
        return f"fed {self._list_names(feeders)} into {self._list_names(columns)}"

    def close(self, rows: list[int]) -> None:
        """Add a `close` step, by which `rows` lose their open slots in unlisted columns."""
        self.add(f"close {self._list_names(rows)}")

    def contradiction(self, weights: NamedTerms) -> None:
        """Add a step that empties the range of the total, from `weights` that show 0 <= -1.

        The total is at most N * N. Adding 0 <= -1 to that N * N + 1 times gives total <= -1.
        """
        times = self.size**2 + 1
        self.add_bound({TOTAL: 1}, -1, {name: times * weight for name, weight in weights.items()})

    def _list_names(self, lines: Iterable[int]) -> str:
        """Return the names of the lines in order, without repeats."""
        return " ".join(self.names[line] for line in dict.fromkeys(lines))

    def _add_labelled(self, step: str, label: str = "") -> str:
        """Add a step under `label`, or else under a new label, and return the label."""
        label = label or next(self.labels)
        self.stated.add(label)
        self.add(f"{label}: {step}")
        return label


@cache
def _count_names(size: int) -> tuple[str, ...]:
    """Return the names of the rows, the columns and the total, in the solver's order."""
    return *(f"{side}{number}" for side in "rc" for number in range(1, size + 1)), TOTAL


def bus_name(row: int) -> str:
    """Return the name by which a proof cites a row's bus."""
    return f"bus{row + 1}"


def _sum_step(terms: NamedTerms, limit: int, weights: NamedTerms, divisor: int) -> str:
    """Return the text of a `sum` step, with its weights and divisor in lowest terms."""
    common = gcd(divisor, *weights.values())
    if common > 1:
        weights = {name: weight // common for name, weight in weights.items()}
    reason = _terms_text(weights) or "0*rows"
    division = f" / {divisor // common}" if divisor > common else ""
    return f"sum {_terms_text(terms) or f'0*{TOTAL}'} <= {limit} by {reason}{division}"


def _terms_text(terms: NamedTerms) -> str:
    """Return text such as `2*r1 -c3`, without the terms whose coefficient is 0."""
    words = [
        UNIT_PREFIXES[factor] + name if factor in UNIT_PREFIXES else f"{factor}*{name}"
        for name, factor in terms.items()
        if factor
    ]
    return " ".join(words)
