"""The search for test files in the folders that `chipfit stress` is given."""

from __future__ import annotations

import os
from fnmatch import fnmatch
from pathlib import Path
from typing import NoReturn

from chipfit.cli.messages import tell
from chipfit.model.errors import ChipError


def files_at(name: str) -> list[str]:
    """Return the `.in` files in the folder `name` and below it, or `name` if it is no folder.

    Links to folders are followed, and each folder is read once, so a circle of links ends. Hidden
    files and folders are passed over, such as the `._1.in` that a Mac puts in a zip.

    Raises:
        ChipError: A folder cannot be read, or there is no `.in` file.
    """
    if name == "-" or not os.path.isdir(name):
        return [name]
    paths = []
    visited = set()
    for folder, subfolders, files in os.walk(name, onerror=_refuse, followlinks=True):
        real_folder = os.path.realpath(folder)
        if real_folder in visited:
            subfolders.clear()
            continue
        visited.add(real_folder)
        subfolders[:] = _visible(subfolders)
        for file in _visible(files):
            path = str(Path(folder, file))
            if fnmatch(file, "*.in"):
                paths.append(path)
            elif not os.path.exists(path):  # a broken link, perhaps to a folder of tests
                tell(f"{path}: passed over, since this link leads nowhere")
    if not paths:
        raise ChipError("holds no .in file; name its chips one by one", source=name)
    return sorted(paths)


def _visible(names: list[str]) -> list[str]:
    """Return the names that do not begin with a dot, in sorted order."""
    return sorted(name for name in names if not name.startswith("."))


def _refuse(error: OSError) -> NoReturn:
    """Refuse a folder that cannot be listed, whose tests would otherwise be skipped."""
    raise ChipError(f"cannot be read: {error.strerror}", source=error.filename)
