"""Give the submission's local variables one-letter names, which saves bytes."""

from __future__ import annotations

import ast
import builtins
from collections.abc import Iterator
from string import ascii_letters

Scope = ast.Module | ast.ClassDef


def shorten_local_names(parts: list[ast.Module]) -> None:
    """Rename the variables and parameters of every function in `parts`, in place.

    A name gets the same letter throughout a function and the scopes inside it, so closures keep
    their meaning. A name stays if it might also mean something outside its function.
    """
    reserved = _reserved_names(parts)
    for part in parts:
        for function in _outer_functions(part):
            _rename_variables(function, reserved)


def _outer_functions(scope: Scope) -> Iterator[ast.FunctionDef]:
    """Yield the functions and methods of `scope` that are inside no other function."""
    for statement in scope.body:
        if isinstance(statement, ast.FunctionDef):
            yield statement
        elif isinstance(statement, ast.ClassDef):
            yield from _outer_functions(statement)


def _reserved_names(parts: list[ast.Module]) -> set[str]:
    """Return the names of builtins, of globals, and of arguments that are passed by keyword."""
    names = set(dir(builtins))
    for part in parts:
        names.update(
            node.arg for node in ast.walk(part) if isinstance(node, ast.keyword) and node.arg
        )
        for statement in part.body:
            if isinstance(statement, ast.FunctionDef | ast.ClassDef):
                names.add(statement.name)
            else:
                names.update(_variables(statement), _other_bindings(statement))
    return names


def _rename_variables(function: ast.FunctionDef, reserved: set[str]) -> None:
    """Give each variable of `function` that is not `reserved` a letter, in order of appearance."""
    # Decorators and defaults are evaluated outside the function, perhaps in its class.
    outside = [*function.decorator_list, *function.args.defaults, *function.args.kw_defaults]
    kept = _other_bindings(function).union(*(_mentioned(node) for node in outside if node))
    names = [name for name in _variables(function) if name not in reserved and name not in kept]
    # A new letter must differ from every name that keeps its spelling in this function.
    taken = (_mentioned(function) | kept).difference(names)
    letters = [letter for letter in ascii_letters if letter not in taken]
    if len(names) > len(letters):  # a name left as it is might clash with a new letter
        return
    short = dict(zip(names, letters, strict=False))
    for node in ast.walk(function):
        if isinstance(node, ast.Name):
            node.id = short.get(node.id, node.id)
        elif isinstance(node, ast.arg):
            node.arg = short.get(node.arg, node.arg)


def _variables(tree: ast.AST) -> list[str]:
    """Return the parameters and assigned names in `tree`, each once, in the order of the source."""
    if isinstance(tree, ast.arg):
        return [tree.arg]
    if isinstance(tree, ast.Name):
        return [tree.id] if isinstance(tree.ctx, ast.Store) else []
    names = (name for child in ast.iter_child_nodes(tree) for name in _variables(child))
    return list(dict.fromkeys(names))


def _mentioned(tree: ast.AST) -> set[str]:
    """Return every name that `tree` reads, assigns or takes as a parameter."""
    names = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    return names.union(_variables(tree))


def _other_bindings(tree: ast.AST) -> set[str]:
    """Return the names that `tree` binds by a statement, such as `def`, `import` or `except`."""
    names: set[str] = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.alias):
            names.add((node.asname or node.name).partition(".")[0])
        elif isinstance(node, ast.Global | ast.Nonlocal):
            names.update(node.names)
        elif isinstance(node, ast.FunctionDef | ast.ExceptHandler) and node.name:
            names.add(node.name)
        elif isinstance(node, ast.ClassDef):  # its variables are attributes
            names.update([node.name], _variables(node))
    return names
