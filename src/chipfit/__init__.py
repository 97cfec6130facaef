"""An exact solver for the contest problem "Analog Circuits".

The names in `__all__` are the whole public interface. Each loads on first use, so that a plain
solve pays for nothing else.
"""

from typing import TYPE_CHECKING

__version__ = "0.2.0"

if TYPE_CHECKING:
    from chipfit.bundling.bundle import bundle
    from chipfit.explaining.explanation import Explanation, Rule
    from chipfit.generating.families import generate
    from chipfit.library.check import check
    from chipfit.library.draw import draw, to_svg
    from chipfit.library.explain import explain
    from chipfit.library.interrupted import Interrupted
    from chipfit.library.prove import prove
    from chipfit.library.solve import solve
    from chipfit.library.verdict import Verdict
    from chipfit.library.verify import verify
    from chipfit.model.chip import Chip
    from chipfit.model.errors import ChipError, ProofError
    from chipfit.reading.files import parse, read, read_all
    from chipfit.reading.strict import validate
    from chipfit.reading.writing import to_text
    from chipfit.result import Result

__all__ = [
    "Chip",
    "ChipError",
    "Explanation",
    "Interrupted",
    "ProofError",
    "Result",
    "Rule",
    "Verdict",
    "bundle",
    "check",
    "draw",
    "explain",
    "generate",
    "parse",
    "prove",
    "read",
    "read_all",
    "solve",
    "to_svg",
    "to_text",
    "validate",
    "verify",
]

# The public names that each module defines.
_MODULES = {
    "bundling.bundle": ["bundle"],
    "library.draw": ["draw", "to_svg"],
    "explaining.explanation": ["Explanation", "Rule"],
    "library.explain": ["explain"],
    "generating.families": ["generate"],
    "model.chip": ["Chip"],
    "model.errors": ["ChipError", "ProofError"],
    "library.prove": ["prove"],
    "library.verify": ["verify"],
    "reading.files": ["parse", "read", "read_all"],
    "reading.strict": ["validate"],
    "reading.writing": ["to_text"],
    "library.interrupted": ["Interrupted"],
    "result": ["Result"],
    "library.solve": ["solve"],
    "library.check": ["check"],
    "library.verdict": ["Verdict"],
}

if not TYPE_CHECKING:  # a type checker that saw `__getattr__` would accept every misspelt name

    def __getattr__(name: str) -> object:
        from importlib import import_module

        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"chipfit.{module}"), name)
        raise AttributeError(f"module 'chipfit' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
