"""Minify the submission's syntax trees, so that chipfit's own source can be written for readers.

The submission is the single file that a contestant hands in. Its `parts` are syntax trees that are
compiled separately but share one namespace.
"""

from __future__ import annotations

import ast
import io
import tokenize
from itertools import groupby

Definition = ast.FunctionDef | ast.ClassDef


class Strip(ast.NodeTransformer):
    """A transformer that removes docstrings, annotations, assertions and calls of the hooks.

    A hook is a statement such as `monitor.proof_log.begin_step(...)`, which only records a proof or
    statistics. A submission has no use for either.
    """

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        """Remove an expression statement if it is a docstring or a hook."""
        is_docstring = isinstance(node.value, ast.Constant)
        is_hook = any(hooks in ast.unparse(node) for hooks in (".proof_log.", ".statistics."))
        return None if is_docstring or is_hook else self.generic_visit(node)

    def visit_Assert(self, node: ast.Assert) -> None:
        return None

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return ast.arg(node.arg)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST | None:
        """Turn `x: int = 1` into `x = 1`, and remove a bare `x: int`."""
        return node.value and ast.Assign([node.target], node.value, lineno=node.lineno)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)


def drop_unused(parts: list[ast.Module]) -> None:
    """Remove functions, classes, methods and constants that nothing names, until none is left."""
    nodes = [node for part in parts for node in ast.walk(part)]
    scopes = [node for node in nodes if isinstance(node, ast.Module | ast.ClassDef)]
    dropped = True
    while dropped:
        nodes = [node for part in parts for node in ast.walk(part)]
        attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        names = {node.id for node in nodes if isinstance(node, ast.Name) and _is_read(node)}
        dropped = False
        for scope in scopes:
            used = attributes if isinstance(scope, ast.ClassDef) else names
            kept = [node for node in scope.body if _is_needed(node, used)]
            dropped |= len(kept) < len(scope.body)
            scope.body = kept


def drop_unused_imports(part: ast.Module) -> None:
    """Remove the imports that `part` does not use, since each would slow the start."""
    used = {node.id for node in ast.walk(part) if isinstance(node, ast.Name)}
    for node in part.body[:]:
        if isinstance(node, ast.Import | ast.ImportFrom):
            node.names = [alias for alias in node.names if (alias.asname or alias.name) in used]
            if not node.names:
                part.body.remove(node)


def shorten_names(parts: list[ast.Module]) -> None:
    """Rename constants and private functions to `_0`, `_1` and so on, and `self` to `S`.

    Their long and rare names compress badly. A name stays if it also occurs as a string, as the
    names in `__slots__` do.
    """
    nodes = [node for part in parts for node in ast.walk(part)]
    statements = [node for part in parts for node in part.body if isinstance(node, ast.Assign)]
    assigned = [name.id for node in statements for name in _names_in(node.targets[0])]
    constants = [name for name in assigned if name.isupper()]
    defined = [node.name for node in nodes if isinstance(node, ast.FunctionDef)]
    private = [name for name in defined if name.startswith("_") and not name.endswith("__")]
    literals = {node.value for node in nodes if isinstance(node, ast.Constant)}
    names = dict.fromkeys(name for name in constants + private if name not in literals)
    short = {name: f"_{number}" for number, name in enumerate(names)}
    short["self"] = "S"
    for node in nodes:
        for field in "id", "attr", "name", "arg":
            name = getattr(node, field, None)
            if name in short:
                setattr(node, field, short[name])


def compact_source(part: ast.Module) -> str:
    """Return the source of `part` with tabs for indents, and no needless line end or space."""
    for node in ast.walk(part):
        if isinstance(node, Definition | ast.If | ast.For) and not node.body:
            node.body = [ast.Pass()]
    lines = [_compact_line(line) for line in ast.unparse(part).splitlines() if line]
    return "".join(line + "\n" for line in _join_short_blocks(_join_statements(lines)))


def _join_statements(lines: list[str]) -> list[str]:
    """Return `lines` with each run of simple statements joined by semicolons."""
    joined = []
    for (depth, is_simple), run in groupby(lines, lambda line: (_depth(line), _is_simple(line))):
        statements = list(map(str.lstrip, run))
        for text in [";".join(statements)] if is_simple else statements:
            joined.append("\t" * depth + text)
    return joined


def _join_short_blocks(lines: list[str]) -> list[str]:
    """Return `lines` with each one-line body joined to its header, as in `if x:return`."""
    joined: list[str] = []
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        is_first = joined and _depth(joined[-1]) < _depth(line)
        if is_first and _is_simple(line) and _depth(following) < _depth(line):
            joined[-1] += line.lstrip()
        else:
            joined.append(line)
    return joined


def _depth(line: str) -> int:
    """Return the number of tabs that indent `line`."""
    return len(line) - len(line.lstrip())


def _is_simple(line: str) -> bool:
    """Return whether `line` is a simple statement: neither a block header nor a decorator."""
    return not line.endswith(":") and not line.lstrip().startswith("@")


def _names_in(tree: ast.AST) -> list[ast.Name]:
    return [node for node in ast.walk(tree) if isinstance(node, ast.Name)]


def _is_read(name: ast.Name) -> bool:
    return isinstance(name.ctx, ast.Load)


def _is_needed(node: ast.stmt, used: set[str]) -> bool:
    """Return whether a statement must stay. Only a definition of a name not `used` may go."""
    if isinstance(node, Definition):
        name = node.name
    elif isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
        name = node.targets[0].id
    else:
        return True
    return name in used or name.startswith("__")  # Python itself calls special methods


def _compact_line(line: str) -> str:
    """Return `line` in ASCII, indented by tabs, with spaces only where tokens would merge."""
    code = line.lstrip()
    compact = "\t" * ((len(line) - len(code)) // 4)
    end = 0  # the column at which the previous token ended
    for token in tokenize.generate_tokens(io.StringIO(code).readline):
        touches_word = compact[-1:].isidentifier() or compact[-1:].isdigit()
        if token.start[1] > end and touches_word and token.type != tokenize.OP and token.string:
            compact += " "
        compact += token.string.encode("ascii", "backslashreplace").decode()
        end = token.end[1]
    return compact
