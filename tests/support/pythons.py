"""The old Pythons that judges still run. `.ci/run` installs them."""

import os
import subprocess

import pytest


def old_python(minor):
    if not (python := os.environ.get(f"PYTHON3{minor}")):
        pytest.skip(f"set PYTHON3{minor} to a Python 3.{minor}")
    version = subprocess.check_output([python, "-c", "import sys; print(sys.version_info[:2])"])
    assert version.strip() == f"(3, {minor})".encode()
    return python
