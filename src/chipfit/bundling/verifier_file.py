"""The verifier as one file. It is for reading, so it keeps its comments and its layout."""

from __future__ import annotations

import re

from chipfit.bundling.join import Module, in_import_order, outside_imports

HEADER = '''\
"""Checks a proof of an answer to "Analog Circuits". Written out by `chipfit bundle --verifier`.

    python verify.py CHIP PROOF

It needs only the standard library of Python 3.9 or later. The rules come first, in this order:

    knowledge   what is known of every legal layout: the invariant that each step keeps
    verifier    each kind of step, and the answer
    sums        the sum rule
    close       the close rule
    picks       what the supply and search rules share
    supply      the supply rule
    search      the search rule, with its cases and the arithmetic of lanes

The rest limits time and memory, reads the proof and the chip, and runs the command.
"""
'''
RULES = "knowledge", "verifier", "sums", "close", "picks", "supply", "search", "cases", "lanes"
LATE_IMPORTS = "blame", "icpc", "surroundings"  # of the reader
ROOTS = (
    "chipfit.verifying.syntax",
    *(f"chipfit.reading.{name}" for name in LATE_IMPORTS),
    "chipfit.verifying.command",
)
# It comes before the imports that an older Python would fail on.
PYTHON_CHECK = """\
import builtins
import sys

if sys.version_info < (3, 9):
    sys.stderr.write("This verifier needs Python 3.9 or later.\\n")
    sys.exit(2)
if sys.version_info < (3, 10):

    def zip(*iterables, strict=False):
        return builtins.zip(*iterables)

"""
ENDING = 'if __name__ == "__main__":\n    sys.exit(verify_main())\n'


def verifier_file() -> str:
    known: dict[str, Module] = {}
    needed = [module for name in ROOTS for module in in_import_order(name, known)]
    # They may come before what they import, since they use it only inside functions.
    rules = [known[f"chipfit.verifying.{name}"] for name in RULES]
    modules = rules + [module for module in needed if module not in rules]
    sections = [
        f"# ---- {module.path}\n{_comment(module)}\n\n{_text(module)}" for module in modules
    ]
    future, *imports = [line for line in outside_imports(modules) if line != "import sys"]
    opening = "\n".join([HEADER, future, "", PYTHON_CHECK, *imports])
    return "\n\n\n".join([opening, *sections, ENDING])


def _comment(module: Module) -> str:
    return "\n".join(f"# {line}".rstrip() for line in str(module.summary).splitlines())


def _text(module: Module) -> str:
    """Less its late imports of ours, whose modules are `ROOTS` or serve only the library."""
    return re.sub(r"(?m)^ +from chipfit\..*\n+", "", module.text)
