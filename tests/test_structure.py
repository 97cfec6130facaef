"""How the source hangs together."""

import ast
from graphlib import TopologicalSorter

import pytest
from chips import ROOT
from parts import PARTS

SOLVER = ROOT / "src/chipfit/solver"


def test_the_solver_has_no_circle_of_imports():
    """Late imports count, and so do those for type checkers."""
    imports = {}
    for path in SOLVER.rglob("*.py"):
        name = ".".join(path.relative_to(ROOT / "src").with_suffix("").parts)
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        imports[name] = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert "chipfit.solver.descent" in TopologicalSorter(imports).static_order()


@pytest.mark.parametrize("part", PARTS)
def test_the_benchmark_can_turn_each_part_off(part):
    name, text, stand_in = PARTS[part]
    source = (SOLVER / name).read_text(encoding="utf-8")
    assert source.count(text) == 1
    ast.parse(source.replace(text, stand_in))
