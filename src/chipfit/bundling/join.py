"""Read chipfit's own modules and order them by their imports, ready to be joined in one file."""

from __future__ import annotations

import ast
from importlib.resources import files


class Module:
    """The source of one of chipfit's modules, split into its docstring, its imports and the rest.

    Joined modules share one namespace, so their top-level names must differ.

    Attributes:
        path: The file's path inside the package.
        docstring: The module's docstring, which it must have.
        body: The syntax trees of the statements after the imports, for the submission. An
            `if TYPE_CHECKING` block counts as an import here.
        text: The source after the last plain import, for the stand-alone verifier. It keeps its
            comments, and any `if TYPE_CHECKING` block.
        chipfit_imports: The names of the chipfit modules that it imports at the top.
        outside_imports: The source of each of its other imports at the top.
    """

    def __init__(self, name: str) -> None:
        self.path = name.removeprefix("chipfit.").replace(".", "/") + ".py"
        source = files("chipfit").joinpath(self.path).read_text(encoding="utf-8")
        tree = ast.parse(source)
        self.docstring = ast.get_docstring(tree)
        statements = tree.body[1:]  # all but the docstring
        body_start = next(index for index, node in enumerate(statements) if not _is_preamble(node))
        preamble = statements[:body_start]
        self.body = statements[body_start:]
        imports = [node for node in preamble if isinstance(node, ast.Import | ast.ImportFrom)]
        last_skipped = imports[-1] if imports else tree.body[0]
        self.text = "\n".join(source.splitlines()[last_skipped.end_lineno :]).strip()
        self.chipfit_imports = list(filter(None, map(imported_chipfit_module, preamble)))
        self.outside_imports = [
            ast.unparse(node) for node in imports if not imported_chipfit_module(node)
        ]


def imported_chipfit_module(node: ast.AST) -> str | None:
    """Return the name of the chipfit module that `node` imports from, or None."""
    name = node.module if isinstance(node, ast.ImportFrom) else None
    return name if name and name.startswith("chipfit.") else None


def in_import_order(name: str, known: dict[str, Module]) -> list[Module]:
    """Return module `name` and all that it needs, each module after those that it imports.

    Modules in `known` are left out, and the modules returned are added to it.
    """
    if name in known:
        return []
    module = Module(name)
    known[name] = module
    ordered = []
    for imported in module.chipfit_imports:
        ordered += in_import_order(imported, known)
    return [*ordered, module]


def outside_imports(modules: list[Module]) -> list[str]:
    """Return the distinct imports of `modules` from outside chipfit, with `__future__` first."""
    lines = {line for module in modules for line in module.outside_imports}
    return sorted(lines, key=lambda line: ("__future__" not in line, line.startswith("from"), line))


def _is_preamble(node: ast.stmt) -> bool:
    """Return whether `node` is an import, or a block of imports for type checkers."""
    return ast.unparse(node).startswith(("import ", "from ", "if TYPE_CHECKING"))
