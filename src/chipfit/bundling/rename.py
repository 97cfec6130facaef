"""Short names for the submission, so that the source can keep its long ones."""

from __future__ import annotations

import ast
import builtins
import io
import keyword
import struct
from collections import Counter
from collections.abc import Iterator
from itertools import product
from string import ascii_letters

from chipfit.bundling.shrink import Definition

# All that the submission asks for attributes, beyond its own classes and `sys`.
OUTSIDERS = (
    *(bytes, dict, float, int, list, set, str, tuple, OSError, StopIteration),
    *(io.BufferedReader, io.TextIOWrapper, struct.Struct),
)


def shorten_locals(parts: list[ast.Module]) -> None:
    """Rename each function's own variables. Those that callers or other scopes may mean stay."""
    nodes = [node for part in parts for node in ast.walk(part)]
    kept = {*dir(builtins), *(node.arg for node in nodes if isinstance(node, ast.keyword))}
    kept |= {node.name for node in nodes if isinstance(node, ast.alias | ast.ExceptHandler)}
    kept |= {node.name for node in nodes if isinstance(node, Definition)}
    scopes = [node for node in nodes if isinstance(node, ast.Module | ast.ClassDef)]
    statements = [statement for scope in scopes for statement in scope.body]
    kept |= {n for s in statements if not isinstance(s, Definition) for n in _names_bound(s)}
    for function in (node for node in statements if isinstance(node, ast.FunctionDef)):
        own = [name for name in dict.fromkeys(_names_bound(function)) if name not in kept]
        letters = [letter for letter in ascii_letters if letter not in kept]
        short = dict(zip(own, letters[: len(own)], strict=True))
        for node in ast.walk(function):
            if isinstance(node, ast.Name):
                node.id = short.get(node.id, node.id)
            elif isinstance(node, ast.arg):
                node.arg = short.get(node.arg, node.arg)


def shorten_attributes(parts: list[ast.Module]) -> None:
    """Rename our own methods and attributes, except those that something else may mean too."""
    nodes = [node for part in parts for node in ast.walk(part)]
    uses = [node for node in nodes if isinstance(node, ast.Attribute)]
    members = [member for node in nodes if isinstance(node, ast.ClassDef) for member in node.body]
    methods = [member for member in members if isinstance(member, ast.FunctionDef)]
    ours = {method.name for method in methods}
    ours |= {use.attr for use in uses if isinstance(use.ctx, ast.Store)}
    kept = {"stdout", *(name for outsider in OUTSIDERS for name in dir(outsider))}
    kept |= {str(node.value) for node in nodes if isinstance(node, ast.Constant)}
    kept |= {n for m in members if not isinstance(m, Definition) for n in _names_bound(m)}
    counts = Counter(use.attr for use in uses if use.attr in ours - kept)
    pairs = map("".join, product(ascii_letters, repeat=2))
    free = [name for name in (*ascii_letters, *pairs) if not keyword.iskeyword(name)]
    short = dict(zip([name for name, _ in counts.most_common()], free, strict=False))
    for use in uses:
        use.attr = short.get(use.attr, use.attr)
    for method in methods:
        method.name = short.get(method.name, method.name)


def _names_bound(statement: ast.stmt) -> Iterator[str]:
    for node in ast.walk(statement):
        if isinstance(node, ast.arg):
            yield node.arg
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
