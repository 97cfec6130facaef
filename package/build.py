"""Build the problem package: a zip for each judge, from one set of tests.

python package/build.py [FOLDER]    writes them there (default: build/package)
"""

from __future__ import annotations

import shutil
import sys
import zipfile
from pathlib import Path, PurePosixPath

import hydro
import kattis
import luogu
import uoj
from problem import HERE, NAME, Files, proven

from chipfit import to_text
from chipfit.judging import package

JUDGES = {NAME: kattis, f"{NAME}-hydro": hydro, f"{NAME}-luogu": luogu, f"{NAME}-uoj": uoj}
# A zip entry keeps its Unix mode in the high 16 bits. 0x10 is MS-DOS's flag for a folder.
FILE_ATTRIBUTES = 0o100644 << 16
FOLDER_ATTRIBUTES = 0o40755 << 16 | 0x10


def build(folder: Path) -> None:
    """Write every judge's zip to `folder`. Nothing is written until every answer is proven."""
    tests = [proven(subtask, name, to_text(chip)) for subtask, name, chip in package.tests()]
    zips = {name: judge.files(tests) for name, judge in JUDGES.items()}
    folder.mkdir(parents=True, exist_ok=True)
    for name, files in zips.items():
        write_zip(folder / f"{name}.zip", files)
        print(folder / f"{name}.zip")
    shutil.rmtree(folder / NAME, ignore_errors=True)
    shutil.unpack_archive(folder / f"{NAME}.zip", folder / NAME)  # for verifyproblem
    print(f"Each holds the same {len(tests)} secret tests, with verified answers.")
    if "problem.pdf" not in zips[NAME]:
        print("There is no problem.pdf, which DOMjudge shows: install pdflatex, and build again.")


def write_zip(path: Path, files: Files) -> None:
    """Write `files` as a reproducible zip.

    Folders get entries too, since DOMjudge skips a submission that is a folder without one.
    """
    folders = {f"{parent}/": b"" for name in files for parent in PurePosixPath(name).parents[:-1]}
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in sorted((folders | files).items()):
            entry = zipfile.ZipInfo(name)  # its default date is fixed, so builds are identical
            entry.external_attr = FOLDER_ATTRIBUTES if entry.is_dir() else FILE_ATTRIBUTES
            entry.compress_type = zipfile.ZIP_STORED if entry.is_dir() else zipfile.ZIP_DEFLATED
            archive.writestr(entry, data)


if __name__ == "__main__":
    build(Path(sys.argv[1]) if sys.argv[1:] else HERE.parent / "build/package")
