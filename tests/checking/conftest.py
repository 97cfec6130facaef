import pytest
from chips import ICPC, IMPOSSIBLE, SAMPLE

from chipfit.cli.main import main


@pytest.fixture
def files(tmp_path):
    """Write a solvable chip, an impossible one and an ICPC file, and return their names."""
    texts = {"1": SAMPLE, "b.in": IMPOSSIBLE, "icpc.in": ICPC}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    return list(texts)


@pytest.fixture
def check(files, tmp_path, monkeypatch, capsys):
    """Return a function that runs `check` in this process, and returns its status and output."""

    def check(chip, output, *options):
        monkeypatch.chdir(tmp_path)
        (tmp_path / "out").write_bytes(output.encode() if isinstance(output, str) else output)
        return main(["check", chip, "out", *options]), "".join(capsys.readouterr())

    return check
