"""The steps of a proof, as text. Lines are numbered here as in the solver."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import gcd

from chipfit.solver.lp.relaxation import Terms

TOTAL = "K"

Named = Mapping[str, int]


class Script:
    def __init__(self, size: int) -> None:
        self.size = size
        self.names = [f"{side}{number}" for side in "rc" for number in range(1, size + 1)]
        self.names.append(TOTAL)
        self.steps: list[str] = []
        self.labels = 0
        self.version = 1  # the least that has every rule used, so that saved verifiers keep working

    def named(self, terms: Terms) -> dict[str, int]:
        return {self.names[line]: coefficient for line, coefficient in terms.items()}

    def bound(self, terms: Named, limit: int, weights: Named, divisor: int = 1) -> None:
        """A `sum` step that narrows one count."""
        self.steps.append(_sum(terms, limit, weights, divisor))

    def fact(self, terms: Named, limit: int, weights: Named, divisor: int = 1) -> str:
        """A `sum` step that later ones can cite. Returns its label."""
        return self._labelled(_sum(terms, limit, weights, divisor))

    def supply(self, terms: Named, limit: int, source: str, tree: Iterable[str]) -> str:
        return self._labelled(f"supply {_text(terms)} <= {limit} {source} by {' '.join(tree)}")

    def search(self, limit: int, rows: Iterable[int], source: str, groups: list[list[int]]) -> None:
        step = f"search {TOTAL} <= {limit} for {self._listed(rows)} {source}"
        self.steps.append(", ".join([step, *map(self._listed, groups)]))

    def fed(self, feeders: list[int], columns: list[int]) -> str:
        """The source of the picks in a supply or search step."""
        self.version = 2
        return f"fed {self._listed(feeders)} into {self._listed(columns)}"

    def contradiction(self, weights: Named) -> None:
        """`weights` show that 0 <= -1. Enough times that takes any total below zero."""
        times = self.size**2 + 1
        self.bound({TOTAL: 1}, -1, {name: times * weight for name, weight in weights.items()})

    def _listed(self, lines: Iterable[int]) -> str:
        return " ".join(self.names[line] for line in dict.fromkeys(lines))

    def _labelled(self, step: str) -> str:
        self.labels += 1
        self.steps.append(f"f{self.labels}: {step}")
        return f"f{self.labels}"


def bus_name(row: int) -> str:
    return f"bus{row + 1}"


def _sum(terms: Named, limit: int, weights: Named, divisor: int) -> str:
    common = gcd(divisor, *weights.values())
    reason = _text({name: weight // common for name, weight in weights.items()}) or "0*rows"
    division = f" / {divisor // common}" if divisor > common else ""
    return f"sum {_text(terms) or f'0*{TOTAL}'} <= {limit} by {reason}{division}"


def _text(terms: Named) -> str:
    signs = {1: "", -1: "-"}
    return " ".join([f"{signs.get(a, f'{a}*')}{name}" for name, a in terms.items() if a])
