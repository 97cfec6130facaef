"""`bundle`: the file to submit, made from `judge_program` and the modules that it imports."""

from __future__ import annotations

import ast
import zlib
from binascii import b2a_base64
from textwrap import wrap
from typing import Literal

from chipfit.bundling.backport import STAND_INS, Backport
from chipfit.bundling.join import Module, in_import_order, our_import, outside_imports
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

# All that is not packed. It keeps its names in a namespace of its own, and the decoder skips line
# ends and indents, so a grader may also run it by `exec` or inside a function.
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
FOR_FLOATS = "chipfit.model.floats"  # left out, since a judge gives only text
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
    """The source of a program that answers standard input as `chipfit` does.

    With `numpy`, it is faster on the slowest chips wherever NumPy can be imported.
    With `verifier`, the source of the verifier instead, which takes such options when it runs.
    """
    check_choices(empty_bus, format)
    if verifier:
        if (empty_bus, format) != ("free", "auto"):
            raise ValueError("verifier: it takes empty_bus and format when it runs, not now")
        if numpy:
            raise ValueError("verifier: it has no use for numpy")
        return verifier_file()
    known: dict[str, Module] = {}
    modules = in_import_order("chipfit.bundling.judge_program", known)
    if numpy:
        modules += in_import_order("chipfit.bundling.judge_numpy", known)
    accelerators = 'program["with_numpy"]' if numpy else "dict"
    main = _joined(modules)
    main.body += ast.parse(STAND_INS + LOADER).body
    parts = _deferred_parts(main, {*known, FOR_FLOATS})
    drop_unused([main, *parts, ast.parse("submit, with_numpy")])
    for part in main, *parts:
        drop_unused_imports(part)
    shorten_names([main, *parts])
    shorten_local_names([main, *parts])
    stream = zlib.compress("\0".join(map(compact_source, [main, *parts])).encode(), 9)
    packed = "\n".join(wrap(b2a_base64(stream, newline=False).decode(), LINE_WIDTH))
    return PROGRAM.format(
        packed=packed,
        empty_bus=empty_bus,
        format=format,
        accelerators=accelerators,
        numpy_note=NUMPY_NOTE * numpy,
    )


def _joined(modules: list[Module]) -> ast.Module:
    imports = [line for line in outside_imports(modules) if "__future__" not in line]
    program = ast.parse("\n".join(imports))
    program.body += [statement for module in modules for statement in module.body]
    Strip().visit(program)
    Backport().visit(program)
    return program


def _deferred_parts(main: ast.Module, loaded: set[str]) -> list[ast.Module]:
    """The modules that are imported inside functions, and those that they need in turn."""
    loads = Loads(loaded)
    loads.visit(main)
    parts = []
    for name in loads.wanted:  # it grows meanwhile
        module = Module(name)
        part = _joined([module])
        part.body[:0] = [ast.ImportFrom(other, [], 0) for other in module.ours]
        parts.append(loads.visit(part))
    return parts


class Loads(ast.NodeTransformer):
    """Turns each import of ours into a call of the bundle's `load`."""

    def __init__(self, loaded: set[str]) -> None:
        self.loaded = loaded
        self.wanted: list[str] = []

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST | None:
        if not (name := our_import(node)):
            return node
        if name in self.loaded:
            return None
        if name not in self.wanted:
            self.wanted.append(name)
        return ast.parse(f"load({1 + self.wanted.index(name)})").body[0]
