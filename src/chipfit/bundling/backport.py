"""Rewrite what Python 3.9 lacks, since judges still run it."""

from __future__ import annotations

import ast

BIT_COUNT = "count_bits = getattr(int, 'bit_count', lambda bits: bin(bits).count('1'))"


class Backport(ast.NodeTransformer):
    """Unions of types need no rewriting: they are in annotations and aliases, which are dropped."""

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if isinstance(node.func, ast.Name) and node.func.id == "zip":
            node.keywords = []
        elif isinstance(node.func, ast.Attribute) and node.func.attr == "bit_count":
            node.args = node.args or [node.func.value]
        return self.generic_visit(node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if node.attr == "bit_count":
            return ast.Name("count_bits", ast.Load())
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
