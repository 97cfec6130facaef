"""Helpers that compile and run the C++ programs. Quick tests skip without a compiler."""

import shutil
import subprocess
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from chips import ROOT, many

FLAGS = "-std=c++17", "-O1", "-Wall", "-Wextra", "-Werror", "-pedantic"


@cache
def compile_program(name):
    """Compile `name`.cpp, and return the program's path and its temporary folder.

    The folder is returned so that the cache keeps it. Otherwise it would be deleted at once.
    """
    compiler = shutil.which("g++") or shutil.which("clang++")
    if not compiler:
        many(pytest.skip, pytest.fail)("there is no C++ compiler")
    folder = TemporaryDirectory()
    program = Path(folder.name, name)
    [source] = [*ROOT.glob(f"examples/{name}.cpp"), *ROOT.glob(f"tests/support/{name}.cpp")]
    subprocess.run([compiler, *FLAGS, "-o", program, source], check=True)
    return program, folder


def output_of(name, text):
    """Return what the C++ program `name` prints for the input `text`."""
    return subprocess.check_output([compile_program(name)[0]], input=text, text=True).strip()
