import ast

import pytest

from chipfit.bundling.local_names import shorten_local_names

# Each program sets `result`, and has a variable `lengthy` that is free to be renamed.
PROGRAMS = {
    "closure": "def f(lengthy, a):\n return (lambda b: lengthy - a * b)(3)\nresult = f(10, 2)",
    "global": "a = 5\ndef f(lengthy):\n return [a for a in [lengthy]], a\nresult = f(1)",
    "builtin": "def f(lengthy):\n return [len for len in lengthy], len(lengthy)\nresult = f('x')",
    "keyword": "def f(lengthy, size=0):\n return lengthy - size\nresult = f(5, size=2)",
    "default": "class K:\n n = 4\n def f(lengthy, n=n):\n  return n\nresult = K().f()",
    "import": "def f(lengthy):\n import math as a\n return a.floor(lengthy)\nresult = f(2.5)",
    "nonlocal": (
        "def f(lengthy):\n total = 0\n def add():\n  nonlocal total\n  total += lengthy\n"
        " add()\n return total\nresult = f(3)"
    ),
}


def result_of(source):
    namespace = {}
    exec(source, namespace)
    return namespace["result"]


@pytest.mark.parametrize("kind", PROGRAMS)
def test_renaming_keeps_a_programs_meaning(kind):
    tree = ast.parse(PROGRAMS[kind])
    shorten_local_names([tree])
    assert "lengthy" not in ast.unparse(tree)
    assert result_of(ast.unparse(tree)) == result_of(PROGRAMS[kind])
