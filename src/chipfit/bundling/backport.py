"""Rewrite a syntax tree so that it runs on Python 3.8, which some judges still have."""

from __future__ import annotations

import ast

# Methods that Python 3.8 lacks. A call of one becomes a call of the function of the same name.
METHODS = "bit_count", "removeprefix", "removesuffix"
# The source of those functions and of `math.lcm`. The bundler drops any that nothing calls.
POLYFILLS = """
bit_count = getattr(int, "bit_count", lambda bits: bin(bits).count("1"))
def removeprefix(text, start):
    return text[len(start) :] if text.startswith(start) else text
def removesuffix(text, end):
    return text[: len(text) - len(end)] if text.endswith(end) else text
def lcm(*numbers):
    common = 1
    for number in numbers:
        common *= number // gcd(common, number)
    return common
"""


class Backport(ast.NodeTransformer):
    """A transformer that replaces the calls and the syntax that Python 3.8 lacks.

    Generic types and their unions need no rewriting: they occur only in annotations and aliases,
    which the bundler drops. `|` on dictionaries cannot be told from `|` on bitsets, so it is not
    rewritten, and the submission's modules must not use it.
    """

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST | None:
        """Remove the import of `math.lcm`."""
        if node.module == "math":
            node.names = [alias for alias in node.names if alias.name != "lcm"]
        return node if node.names else None

    def visit_Call(self, node: ast.Call) -> ast.AST:
        """Rewrite the calls that Python 3.8 refuses.

        `zip(a, b, strict=True)` becomes `zip(a, b)`, and `set[int]()` becomes `set()`. For
        `METHODS`, `x.bit_count()` gets `x` as its first argument, and `visit_Attribute` then makes
        it `bit_count(x)`.
        """
        called = node.func
        if isinstance(called, ast.Name) and called.id == "zip":
            node.keywords = []
        elif isinstance(called, ast.Attribute) and called.attr in METHODS:
            if ast.unparse(called.value) not in ("int", "str"):
                node.args.insert(0, called.value)
        elif isinstance(called, ast.Subscript) and ast.unparse(called.value) in ("set", "list"):
            node.func = called.value
        return self.generic_visit(node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        """Replace a method in `METHODS` by the function of the same name."""
        if node.attr in METHODS:
            return ast.Name(node.attr, ast.Load())
        return self.generic_visit(node)

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        """Replace an f-string by a call of `format`.

        In new Pythons, `ast.unparse` writes f-strings with quotes that old Pythons refuse.
        """
        template = ""
        fields = []
        for part in node.values:
            if isinstance(part, ast.FormattedValue):
                conversion = f"!{chr(part.conversion)}" if part.conversion > 0 else ""
                spec = f":{_literal(part.format_spec)}" if part.format_spec else ""
                template += "{" + conversion + spec + "}"
                fields.append(self.visit(part.value))
            else:
                template += _literal(part).replace("{", "{{").replace("}", "}}")
        return ast.Call(ast.Attribute(ast.Constant(template), "format", ast.Load()), fields, [])


def _literal(node: ast.expr) -> str:
    """Return the text of a constant part of an f-string, or of a constant format spec."""
    parts = node.values if isinstance(node, ast.JoinedStr) else [node]
    return "".join(map(ast.literal_eval, parts))
