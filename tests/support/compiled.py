"""The C++ programs, where there is a compiler."""

import shutil
import subprocess
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from chips import ROOT, many

FLAGS = "-std=c++17", "-O1", "-Wall", "-Wextra", "-Werror", "-pedantic"


@cache
def built(name):
    """The folder is returned too, since it lasts only as long as it is kept."""
    if not (compiler := shutil.which("g++") or shutil.which("clang++")):
        many(pytest.skip, pytest.fail)("there is no C++ compiler")
    folder = TemporaryDirectory()
    program = Path(folder.name, name)
    [source] = [*ROOT.glob(f"examples/{name}.cpp"), *ROOT.glob(f"tests/support/{name}.cpp")]
    subprocess.run([compiler, *FLAGS, "-o", program, source], check=True)
    return program, folder


def answer_of(name, text):
    return subprocess.check_output([built(name)[0]], input=text, text=True).strip()
