"""How the source hangs together."""

import ast
import re
from collections import Counter
from graphlib import TopologicalSorter

import pytest
from chips import ROOT
from parts import PARTS

SOURCE = ROOT / "src/chipfit"
SOLVER = SOURCE / "solver"


def module_name(path):
    return ".".join(path.relative_to(SOURCE.parent).with_suffix("").parts)


# A package goes by the name of its `__init__` module here.
TREES = {module_name(path): ast.parse(path.read_bytes()) for path in SOURCE.rglob("*.py")}


def module_called(name):
    return next((found for found in (name, f"{name}.__init__") if found in TREES), None)


def imported_by(tree):
    """Return our modules that a module imports: at once, late, for type checkers or by name."""
    found = set()
    strings = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            found |= {module_called(alias.name) for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "a relative import"
            for alias in node.names:
                submodule = module_called(f"{node.module}.{alias.name}")
                found.add(submodule or module_called(node.module))
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            strings.add(node.value)
    # A name may be one string, or a prefix such as "chipfit.cli." and any other string.
    for start in filter(re.compile(r"chipfit\.[\w.]*").fullmatch, strings):
        found |= {start + end for end in {"", *strings}} & TREES.keys()
    return found - {None}


IMPORTS = {name: imported_by(tree) for name, tree in TREES.items()}


def listed_under(heading, package):
    """Return the modules and packages in one table of the map, in its order."""
    page = (ROOT / "docs/internals/packages.md").read_text(encoding="utf-8")
    section = page.split(f"## {heading}\n")[1].split("\n## ")[0]
    cells = " ".join(re.findall(r"(?m)^\| \d+ \|[^|]*", section))
    names = re.findall(r"`([\w/]+?)(?:/|\.py)`", cells)
    return [f"{package}.{name.replace('/', '.')}" for name in names]


def test_every_kind_of_import_is_seen():
    assert "chipfit.drawing.overview" in IMPORTS["chipfit.result"]  # late
    assert "chipfit.solver.relaxation" in IMPORTS["chipfit.solver.proof_log"]  # for types
    assert "chipfit.solver.lp.highs" in IMPORTS["chipfit.solver.accelerator_choice"]  # by name
    assert "chipfit.cli.draw" in IMPORTS["chipfit.cli.arguments"]  # by a name in two parts


def test_the_source_has_no_circle_of_imports():
    assert set(TopologicalSorter(IMPORTS).static_order()) == set(TREES)


@pytest.mark.parametrize(
    ("heading", "package"), [("The packages", "chipfit"), ("The solver", "chipfit.solver")]
)
def test_imports_go_one_way_in_the_order_of_the_map(heading, package):
    listed = listed_under(heading, package)
    assert all(map(module_called, listed))
    places = {}
    for module in TREES:
        if module.startswith(f"{package}.") and module != "chipfit.solver.__init__":
            homes = [name for name in listed if f"{module}.".startswith(f"{name}.")]
            assert homes, f"{module} is not on the map"
            places[module] = listed.index(max(homes, key=len))
    uses = [(user, used) for user in places for used in IMPORTS[user] if used in places]
    assert len(uses) > 100
    assert [(user, used) for user, used in uses if places[used] > places[user]] == []


def test_no_two_classes_share_a_name():
    nodes = [node for tree in TREES.values() for node in ast.walk(tree)]
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


@pytest.mark.parametrize("part", PARTS)
def test_the_benchmark_can_turn_each_part_off(part):
    name, text, stand_in = PARTS[part]
    source = (SOLVER / name).read_text(encoding="utf-8")
    assert source.count(text) == 1
    ast.parse(source.replace(text, stand_in))
