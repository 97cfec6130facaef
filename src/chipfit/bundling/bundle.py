"""`bundle`: the file to submit, made from `judge_program` and the modules that it imports."""

from __future__ import annotations

import ast
from typing import Literal

from chipfit.bundling.backport import BIT_COUNT, Backport
from chipfit.bundling.join import Module, in_import_order, our_import, outside_imports
from chipfit.bundling.rename import shorten_attributes, shorten_locals
from chipfit.bundling.shrink import Strip, compact_source, drop_unused
from chipfit.bundling.verifier_file import verifier_file
from chipfit.reading.formats import check_choices

HEADER = """\
# An exact solver for "Analog Circuits", written out by `chipfit bundle`.
# It reads standard input and needs only the standard library of Python 3.9 or later.
# PARTS holds the methods that few chips need, so that the others do not wait for them to compile.
# The package's source has the comments and the full names.
"""
FOR_FLOATS = "chipfit.model.computed"  # left out, since a judge gives only text
LOADER = "def load(part): exec(PARTS.pop(part, ''), globals())"


def bundle(
    *,
    empty_bus: Literal["free", "zero"] = "free",
    format: Literal["auto", "contest", "icpc"] = "auto",
    verifier: bool = False,
) -> str:
    """The source of a program that answers standard input as `chipfit` does.

    With `verifier`, the source of the verifier instead, which takes such options when it runs.
    """
    check_choices(empty_bus, format)
    if verifier:
        if (empty_bus, format) != ("free", "auto"):
            raise ValueError("verifier: it takes empty_bus and format when it runs, not now")
        return verifier_file()
    known: dict[str, Module] = {}
    main = _joined(in_import_order("chipfit.bundling.judge_program", known))
    main.body += ast.parse(f"{BIT_COUNT}\n{LOADER}").body
    deferred = _deferred_parts(main, {*known, FOR_FLOATS})
    ending = ast.parse(f"if __name__ == '__main__': sys.exit(submit({empty_bus!r}, {format!r}))")
    drop_unused([main, *deferred.values(), ending])
    shorten_locals([main, *deferred.values()])
    shorten_attributes([main, *deferred.values()])
    sources = [f'"{name}":r"""\n{compact_source(part)}""",\n' for name, part in deferred.items()]
    return "".join(
        [HEADER, compact_source(main), "PARTS={\n", *sources, "}\n", compact_source(ending)]
    )


def _joined(modules: list[Module]) -> ast.Module:
    imports = [line for line in outside_imports(modules) if "__future__" not in line]
    program = ast.parse("\n".join(imports))
    program.body += [statement for module in modules for statement in module.body]
    Strip().visit(program)
    Backport().visit(program)
    return program


def _deferred_parts(main: ast.Module, loaded: set[str]) -> dict[str, ast.Module]:
    """The modules that are imported inside functions, and those that they need in turn."""
    loads = Loads(loaded)
    loads.visit(main)
    parts = {}
    for name in loads.wanted:  # it grows meanwhile
        module = Module(name)
        part = parts[_short(name)] = _joined([module])
        part.body[:0] = [ast.ImportFrom(other, [], 0) for other in module.ours]
        loads.visit(part)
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
        return ast.parse(f"load({_short(name)!r})").body[0]


def _short(name: str) -> str:
    return name.rpartition(".")[2]
