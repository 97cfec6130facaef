"""How the source hangs together."""

import ast
import re
from graphlib import TopologicalSorter

import pytest
from chips import ROOT
from parts import PARTS

SOLVER = ROOT / "src/chipfit/solver"


def imports():
    """By module. Late imports count, and so do those for type checkers and those by name."""
    found = {}
    for path in SOLVER.rglob("*.py"):
        name = ".".join(path.relative_to(SOLVER).with_suffix("").parts)
        found[name] = set(
            re.findall(r"chipfit\.solver\.([\w.]+)", path.read_text(encoding="utf-8"))
        )
    return found


def test_the_solver_has_no_circle_of_imports():
    assert "descent" in TopologicalSorter(imports()).static_order()


def test_imports_go_one_way_between_the_rooms_that_the_map_lists():
    page = (ROOT / "docs/internals/packages.md").read_text(encoding="utf-8")
    names = re.findall(r"`([\w/]+?)(?:/|\.py)`", " ".join(re.findall(r"(?m)^\| \d+ \|[^|]*", page)))
    rooms = [name.replace("/", ".") for name in names]

    def place(module):
        return rooms.index(max((r for r in rooms if f"{module}.".startswith(f"{r}.")), key=len))

    uses = [(user, used) for user, modules in imports().items() for used in modules]
    assert len(uses) > 100
    assert [(user, used) for user, used in uses if place(used) > place(user)] == []


@pytest.mark.parametrize("part", PARTS)
def test_the_benchmark_can_turn_each_part_off(part):
    name, text, stand_in = PARTS[part]
    source = (SOLVER / name).read_text(encoding="utf-8")
    assert source.count(text) == 1
    ast.parse(source.replace(text, stand_in))
