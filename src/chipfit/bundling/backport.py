"""Rewrite what Python 3.8 lacks, since judges still run it."""

from __future__ import annotations

import ast

# Methods that are called as functions of the same name. Those that nothing calls are dropped.
METHODS = "bit_count", "removeprefix", "removesuffix"
STAND_INS = """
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
    """Generic types and their unions are in annotations and aliases, which are dropped.

    `|` on dictionaries looks like `|` on bitsets, so the submission's modules do without it.
    """

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST | None:
        if node.module == "math":
            node.names = [alias for alias in node.names if alias.name != "lcm"]
        return node if node.names else None

    def visit_Call(self, node: ast.Call) -> ast.AST:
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
        if node.attr in METHODS:
            return ast.Name(node.attr, ast.Load())
        return self.generic_visit(node)

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        """As a call of `format`: new Pythons write f-strings in ways that old ones refuse."""
        template, fields = "", []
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
    parts = node.values if isinstance(node, ast.JoinedStr) else [node]
    return "".join(map(ast.literal_eval, parts))
