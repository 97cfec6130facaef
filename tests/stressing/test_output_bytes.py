"""How `chipfit stress` judges the length and the encoding of what a program prints."""

import sys

import pytest
from chips import SAMPLE

from chipfit.checking.judge import MAX_OUTPUT_BYTES


@pytest.mark.parametrize(
    ("printed", "status"),
    [
        (f"b'7'.ljust({MAX_OUTPUT_BYTES})", 0),
        (f"b'7'.ljust({MAX_OUTPUT_BYTES + 1})", 1),
        ("'7'.encode('utf-8-sig')", 0),
        ("'7'.encode('utf-16')", 1),
        ("'7'.encode('utf-16-le')", 1),
    ],
)
def test_length_and_encoding(run, tmp_path, printed, status):
    (tmp_path / "a.in").write_text(SAMPLE)
    source = f"import sys; sys.stdout.buffer.write({printed} if input() == '5' else sys.exit(3))"
    done = run("stress", "a.in", "--run-limit=60", "--", sys.executable, "-IS", "-c", source)
    assert done.returncode == status
