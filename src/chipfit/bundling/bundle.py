"""Build the submission, or *bundle*: the single file that a contestant hands in to a judge.

It holds the main program, `judge_program`, and every module that this imports.

The modules are joined, stripped, rewritten for Python 3.8 and compressed, to fit the judges' limits
on size. The result is a list of *parts*. The first runs at once. Each other part is a module that
is imported inside a function, and it is compiled only when a chip needs it.
"""

from __future__ import annotations

import ast
import zlib
from binascii import b2a_base64
from textwrap import wrap
from typing import Literal

from chipfit.bundling.backport import POLYFILLS, Backport
from chipfit.bundling.join import Module, imported_chipfit_module, in_import_order, outside_imports
from chipfit.bundling.local_names import shorten_local_names
from chipfit.bundling.shrink import (
    Strip,
    compact_source,
    drop_unused,
    drop_unused_imports,
    shorten_names,
)
from chipfit.bundling.verifier_file import verifier_file
from chipfit.reading.formats import check_choices

# The template of the submission. A grader may also run it by `exec` or indent it into a function:
# the parts run in a namespace of their own, and the base64 decoder skips line ends and indents.
PROGRAM = '''\
# An exact solver for "Analog Circuits", written out by `chipfit bundle`.
# It reads standard input and needs only the standard library of Python 3.8 or later.
{numpy_note}\
# PACKED is its Python source, compressed to fit the judges' limits on size. The source comes in
# parts, and each is compiled only if the chip needs it. The chipfit package has the comments.
import binascii, sys, zlib

PACKED = b"""
{packed}
"""
PARTS = zlib.decompress(binascii.a2b_base64(PACKED)).split(b"\\0")
program = {{"PARTS": PARTS, "__name__": "chipfit"}}
exec(PARTS[0], program)
if __name__ in ("__main__", "builtins") or locals() is not globals():  # unless it is imported
    arguments = sys.argv[1:] if "__file__" in locals() else []
    sys.exit(program["submit"]({empty_bus!r}, {format!r}, arguments, {accelerators}))
'''
NUMPY_NOTE = "# On a chip that takes long, it uses NumPy too if that is there.\n"
# The submission never reaches these modules. It reads its shares from text, never from floats, and
# it has no HiGHS, which the cutting-plane search needs.
LEFT_OUT = {
    "chipfit.model.floats",
    "chipfit.solver.lp.cuts.relaxation",
    "chipfit.solver.lp.cuts.tree",
    "chipfit.solver.multicover.blocks",
}
# The function that replaces an import inside a function. It runs a part the first time only.
LOADER = """
def load(part):
    source, PARTS[part] = PARTS[part], None
    if source:
        exec(source, globals())
"""
LINE_WIDTH = 100


def bundle(
    *,
    empty_bus: Literal["free", "zero"] = "free",
    format: Literal["auto", "contest", "icpc"] = "auto",
    verifier: bool = False,
    numpy: bool = False,
) -> str:
    """Return the source of a one-file program that answers standard input as `chipfit` does.

    The program needs only the standard library of Python 3.8 or later, so a judge can run it.

    Args:
        empty_bus: The meaning of a row that lists no columns (T = 0). With "free" the row has no
            bus rule, and with "zero" it must stay empty.
        format: The format that the program reads: "contest", "icpc", or "auto" for either.
        verifier: Whether to return the stand-alone verifier of proofs instead, which needs Python
            3.9. It takes its options when it runs, so leave the other arguments as they are.
        numpy: Whether the program uses NumPy on the slowest chips, if it can import it.

    Returns:
        The Python source.

    Raises:
        ValueError: `empty_bus` or `format` is none of its choices, or `verifier` is combined with
            another option.
    """
    check_choices(empty_bus, format)
    if verifier:
        if (empty_bus, format) != ("free", "auto"):
            raise ValueError("verifier: it takes empty_bus and format when it runs, not now")
        if numpy:
            raise ValueError("verifier: it has no use for numpy")
        return verifier_file()
    return PROGRAM.format(
        packed=_pack(_submission_parts(numpy)),
        empty_bus=empty_bus,
        format=format,
        accelerators='program["with_numpy"]' if numpy else "dict",
        numpy_note=NUMPY_NOTE if numpy else "",
    )


def _submission_parts(numpy: bool) -> list[ast.Module]:
    """Return the syntax tree of each part, with unused code removed and names shortened."""
    known: dict[str, Module] = {}
    modules = in_import_order("chipfit.bundling.judge_program", known)
    if numpy:
        modules += in_import_order("chipfit.bundling.judge_numpy", known)
    main = _join_modules(modules)
    main.body += ast.parse(POLYFILLS + LOADER).body
    parts = [main, *_deferred_parts(main, {*known, *LEFT_OUT})]
    entry_points = ast.parse("submit, with_numpy")  # used by PROGRAM, so they must be kept
    drop_unused([*parts, entry_points])
    for part in parts:
        drop_unused_imports(part)
    shorten_names(parts)
    shorten_local_names(parts)
    return parts


def _pack(parts: list[ast.Module]) -> str:
    """Return the parts' source, separated by NULs, compressed, and written as lines of base64."""
    source = "\0".join(map(compact_source, parts))
    compressed = zlib.compress(source.encode(), 9)
    return "\n".join(wrap(b2a_base64(compressed, newline=False).decode(), LINE_WIDTH))


def _join_modules(modules: list[Module]) -> ast.Module:
    """Return `modules` as one syntax tree, stripped and rewritten for Python 3.8."""
    imports = [line for line in outside_imports(modules) if "__future__" not in line]
    program = ast.parse("\n".join(imports))
    program.body += [statement for module in modules for statement in module.body]
    Strip().visit(program)
    Backport().visit(program)
    return program


def _deferred_parts(main: ast.Module, loaded: set[str]) -> list[ast.Module]:
    """Return a part for each module that `main` needs, directly or not, and that is not `loaded`.

    The imports of those modules, in `main` and in the parts, become calls of `load`.
    """
    rewriter = ImportsToLoads(loaded)
    rewriter.visit(main)
    parts = []
    for name in rewriter.wanted:  # visiting a part may add to this list
        module = Module(name)
        part = _join_modules([module])
        part.body[:0] = [ast.ImportFrom(other, [], 0) for other in module.chipfit_imports]
        parts.append(rewriter.visit(part))
    return parts


class ImportsToLoads(ast.NodeTransformer):
    """A transformer that turns each import of a chipfit module into a call of `load`.

    An import of a module that is already `loaded` is removed. `wanted` collects the other modules'
    names, in the order of their parts, which are numbered from 1.
    """

    def __init__(self, loaded: set[str]) -> None:
        self.loaded = loaded
        self.wanted: list[str] = []

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST | None:
        """Return the import's replacement: itself, a call of `load`, or None to remove it."""
        name = imported_chipfit_module(node)
        if not name:
            return node
        if name in self.loaded:
            return None
        if name not in self.wanted:
            self.wanted.append(name)
        return ast.parse(f"load({1 + self.wanted.index(name)})").body[0]
