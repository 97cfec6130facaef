"""The docstrings name every public parameter, and begin with a sentence that stands alone."""

import ast
import inspect
import re

import pytest
from chips import ROOT

import chipfit

# A sentence that begins with one of these words leans on something that came before it.
LEANING_WORDS = {
    "It",
    "Its",
    "That",
    "Those",
    "They",
    "Their",
    "Of",
    "As",
    "For",
    "So",
    "With",
    "Whether",
}
SOURCE = ROOT / "src/chipfit"


def undocumented_parameters(public):
    """Return the parameters that have no entry such as `name: meaning` in the docstring."""
    function = public.__init__ if inspect.isclass(public) else public
    if not inspect.isfunction(function):  # the constructor of a builtin
        return []
    entries = re.findall(r"(?m)^ +(\w+(?:, \w+)*):", inspect.cleandoc(public.__doc__ or ""))
    documented = {"self", *", ".join(entries).split(", ")}
    return [name for name in inspect.signature(function).parameters if name not in documented]


def leaning_docstrings(source):
    """Return the first line of each docstring in `source` that begins with a leaning word."""
    first_lines = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            docstring = ast.get_docstring(node) or ""
            if re.match(r"\w*", docstring)[0] in LEANING_WORDS:
                first_lines.append(docstring.splitlines()[0])
    return first_lines


@pytest.mark.parametrize("name", chipfit.__all__)
def test_every_public_parameter_is_documented(name):
    public = getattr(chipfit, name)
    assert public.__doc__
    assert undocumented_parameters(public) == []


def test_no_docstring_begins_with_a_pronoun_or_the_like():
    paths = sorted(SOURCE.rglob("*.py"))
    found = [
        f"{path.relative_to(SOURCE)}: {line}"
        for path in paths
        for line in leaning_docstrings(path.read_text(encoding="utf-8"))
    ]
    assert paths
    assert found == []


def test_a_parameter_that_is_only_mentioned_in_passing_is_found():
    def draw(chip, layout):
        """Draw a chip and its layout.

        Args:
            chip: The chip to draw.
        """

    assert undocumented_parameters(draw) == ["layout"]


def test_a_leaning_docstring_is_found():
    source = '"""Items."""\nclass Clock:\n    def lap(self):\n        """That since then."""'
    assert leaning_docstrings(source) == ["That since then."]
