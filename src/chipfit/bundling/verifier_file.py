"""Build the verifier as one file. People will read that file, so it keeps its comments."""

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
# The modules of verifying/ that hold a proof's rules of inference, in the order that HEADER gives.
RULES = "knowledge", "verifier", "sums", "close", "picks", "supply", "search", "cases", "lanes"
# The modules of reading/ that are imported only inside functions.
LATE_IMPORTS = "blame", "icpc", "surroundings"
# The file holds these modules, and all that they import at the top.
ROOTS = (
    "chipfit.verifying.syntax",
    *(f"chipfit.reading.{name}" for name in LATE_IMPORTS),
    "chipfit.verifying.command",
)
# This check comes before the imports that an older Python would fail on.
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
    """Return the source of the stand-alone verifier."""
    known: dict[str, Module] = {}
    needed = [module for name in ROOTS for module in in_import_order(name, known)]
    # These modules use their imports only inside functions, so they can stand first in the file.
    rules = [known[f"chipfit.verifying.{name}"] for name in RULES]
    modules = rules + [module for module in needed if module not in rules]
    sections = [
        f"# ---- {module.path}\n{_comment(module)}\n\n{_text(module)}" for module in modules
    ]
    future, *imports = [line for line in outside_imports(modules) if line != "import sys"]
    opening = "\n".join([HEADER, future, "", PYTHON_CHECK, *imports])
    return "\n\n\n".join([opening, *sections, ENDING])


def _comment(module: Module) -> str:
    """Return the docstring of `module` as a comment."""
    return "\n".join(f"# {line}".rstrip() for line in str(module.docstring).splitlines())


def _text(module: Module) -> str:
    """Return the source of `module` without the imports of chipfit that are inside its functions.

    Each such import names a module that is in `ROOTS`, or one that only the library needs.
    """
    return re.sub(r"(?m)^ +from chipfit\..*\n+", "", module.text)
