"""The docs' examples, run as written."""

import doctest
import os
import re
import shutil
import subprocess
import sysconfig

import pytest
from chips import ROOT

import chipfit


def blocks(page, language):
    found = re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"))
    assert found
    return found


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "page", ["README.md", "docs/command-line.md", "docs/contest.md", "docs/proofs.md"]
)
def test_console_examples(page, tmp_path_factory):
    # Time limits count processor time here, so that a busy machine cuts no example short.
    site = tmp_path_factory.mktemp("site")
    (site / "sitecustomize.py").write_text("import time\ntime.monotonic = time.process_time\n")
    environment = {
        "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"],
        "PYTHONPATH": os.pathsep.join(filter(None, [str(site), os.environ.get("PYTHONPATH")])),
    }
    for example in re.split(r"(?m)^\$ ", "".join(blocks(page, "console")))[1:]:
        command, expected = re.fullmatch(r"(.*(?:\n> .*)*)\n((?s:.*))", example).groups()
        command = command.replace("\n> ", "\n")
        assert subprocess.check_output(command, shell=True, text=True, env=environment) == expected


@pytest.mark.parametrize("page", ["README.md", "docs/library.md"])
def test_library_examples(page):
    test = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, page, 0)
    assert doctest.DocTestRunner().run(test).failed == 0


def test_every_public_name_is_documented():
    page = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    assert [name for name in chipfit.__all__ if f"`{name}" not in page] == []


def test_every_link_leads_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]:
        for name, anchor in re.findall(
            r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
        ):
            target = page.parent / name if name else page
            assert target.exists(), (page, name)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
                anchors = [
                    re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings
                ]
                assert anchor in anchors, (page, name, anchor)
