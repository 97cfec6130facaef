"""Join a module and those that it imports into one file."""

from __future__ import annotations

import ast
from importlib.resources import files


class Module:
    """One of our modules. In a single file they share a namespace, so their names must differ."""

    def __init__(self, name: str) -> None:
        self.path = name.removeprefix("chipfit.").replace(".", "/") + ".py"
        source = files("chipfit").joinpath(self.path).read_text(encoding="utf-8")
        tree = ast.parse(source)
        self.summary = ast.get_docstring(tree)
        statements = tree.body[1:]
        count = next(index for index, node in enumerate(statements) if not _is_preamble(node))
        preamble, self.body = statements[:count], statements[count:]
        imports = [node for node in preamble if isinstance(node, ast.Import | ast.ImportFrom)]
        last = [tree.body[0], *imports][-1]
        self.text = "\n".join(source.splitlines()[last.end_lineno :]).strip()
        self.ours = [name for name in map(our_import, preamble) if name]
        self.imports = [ast.unparse(node) for node in imports if not our_import(node)]


def our_import(node: ast.AST) -> str | None:
    """The module of ours that a statement imports from, if it does."""
    name = node.module if isinstance(node, ast.ImportFrom) else None
    return name if name and name.startswith("chipfit.") else None


def in_import_order(name: str, known: dict[str, Module]) -> list[Module]:
    """Module `name`, after all that it needs and that is not yet `known`."""
    if name in known:
        return []
    module = known[name] = Module(name)
    return [*(found for other in module.ours for found in in_import_order(other, known)), module]


def outside_imports(modules: list[Module]) -> list[str]:
    lines = {line for module in modules for line in module.imports}
    return sorted(lines, key=lambda line: ("__future__" not in line, line.startswith("from"), line))


def _is_preamble(node: ast.stmt) -> bool:
    return ast.unparse(node).startswith(("import ", "from ", "if TYPE_CHECKING"))
