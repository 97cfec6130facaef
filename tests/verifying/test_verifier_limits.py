"""A stranger's proof is verified or refused, in bounded memory and with no other error."""

import subprocess
import sys
from random import Random

import pytest
from chips import ROOT, chip_text, many, some
from reference import brute_force

import chipfit
from chipfit import ChipError, ProofError
from chipfit.verifying import limits

TRIANGLES = (ROOT / "examples/triangles.in").read_text()
NUMBERS = [0, 1, 2, 3, 5, 8, 100, 10**4, 10**6, 9 * 10**8, 2**63, 10**39]
MB = many(1 << 18, 1 << 20)  # the quick run takes a quarter of the size


def extreme_step(rng):
    """Return a well-formed step that is likely to hold, since most of its limits are vast."""

    def number():
        return rng.choice(NUMBERS) * rng.choice([1, -1])

    def names(side):
        return " ".join(f"{side}{n}" for n in rng.sample(range(2, 8), rng.randint(1, 6)))

    count = rng.choice(["K", f"r{rng.randint(1, 7)}", f"c{rng.randint(1, 7)}"])
    limit = rng.choice([number(), 10**39, 10**39, 10**39])
    tree = rng.choice([".", ".", "! .", "0 . .", "/1 ! . 0 . .", "=", "! 0 0 . . /0 . ."])
    return rng.choice(
        [
            "heat",
            f"assume {count} >= {number()}",
            f"assume {count} >= {10**9}\nassume c{rng.randint(2, 7)} >= {number()}\nrefuted",
            f"assume K >= 99\nassume {count} >= {number()}\nrefuted",
            f"assume {count} >= 99\nrefuted",
            f"sum {count} <= {limit} by {number()}*r1 {abs(number())}*rows / {abs(number()) or 1}",
            f"f1: sum {names('c')} <= {limit} by 0*rows",
            f"f2: supply {names('r')} <= {limit} given f1 by {tree}",
            f"f2: supply {names('r')} <= {limit} fed r1 into {names('c')} by {tree}",
            f"search K <= {limit} for {names('r')} fed r1 into {names('c')}, {names('r')}, c1",
        ]
    )


def test_extreme_numbers_in_any_order(monkeypatch):
    """A step that fails is dropped, so that the proofs grow long and reach strange states."""
    monkeypatch.setattr(limits, "MAX_WORK", 300_000)
    chip, outcomes = chipfit.parse(TRIANGLES), set()
    for seed in range(many(60, 600)):
        rng, proof = Random(seed), "chipfit proof 2\n"
        for _ in range(25):
            longer = f"{proof}{extreme_step(rng)}\n"
            with pytest.raises(ChipError) as caught:
                chipfit.verify(chip, longer + "answer at most 7")
            if caught.value.cause.startswith("answer"):
                proof = longer
            outcomes.add(caught.type)
    assert outcomes == {ChipError, ProofError}
    assert brute_force(TRIANGLES) == "8"  # so every one of them was false


SIZE = 500
WIDE = chip_text(["." * SIZE] * SIZE, [[row] for row in range(SIZE)], [1] * SIZE, [1] * SIZE)
ROWS, COLUMNS = (" ".join(f"{side}{n + 1}" for n in range(SIZE)) for side in "rc")
CONTRADICTION = "assume K >= 10000\nassume c2 >= -{}\nrefuted\nf1: sum c7 <= 5 by 0*rows\n"
SUPPLY = "f1: sum c2 c3 <= 2 by 0*rows\nf2: supply r2 r3 <= 9 given f1 by "
COSTLY_PROOFS = {
    "a vast need": lambda: (
        CONTRADICTION.format(9 * 10**8) + "f2: supply r2 r3 r4 <= 5 given f1 by ."
    ),
    "a large need": lambda: (
        CONTRADICTION.format(5 * 10**7) + "f2: supply r2 r3 r4 <= 5 given f1 by ."
    ),
    "short tokens": lambda: SUPPLY + "10 " * (10 * MB),
    "a wide character": lambda: "# \U0001f600\n" + SUPPLY + ".\t" * (15 * MB),
    "many terms": lambda: "sum K <= 1 by " + "a " * (15 * MB),
    "many groups": lambda: "search K <= 1 for r2 fed r1 into c2" + "," * (30 * MB),
    "many lines": lambda: "f1: sum K <= 99 by r1 r2 / 22\n" * many(50_000, 999_000) + "?",
    "many facts": lambda: "".join(f"f{n}: sum K <= 99 by 0*r1\n" for n in range(many(9, 999_000))),
    "wide: facts": lambda: "".join(
        f"f{n}: sum {COLUMNS} <= 999999 by 0*rows\n" for n in range(many(1500, 9999))
    ),
    "wide: assumptions": lambda: "assume K >= 0\nheat\n" * 800 + "layout " + "W" * (30 * MB),
    "wide: picks": lambda: (
        f"f1: sum {COLUMNS} <= 999999 by 0*rows\nf2: supply {ROWS} <= 9 given f1 by" + " 0" * 999
    ),
    "wide: search": lambda: f"search K <= 9 for {ROWS} fed {ROWS} into {COLUMNS}",
}


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory as Linux states it")
@pytest.mark.parametrize("name", some(COSTLY_PROOFS, 3))
def test_a_costly_proof_is_refused_within_256_mb(tmp_path, name):
    (tmp_path / "chip").write_text(WIDE if name.startswith("wide") else TRIANGLES)
    (tmp_path / "proof").write_text(
        f"chipfit proof 2\n{COSTLY_PROOFS[name]()}\nanswer 8\n", "utf-8"
    )
    program = (
        "from chipfit.cli.main import main\n"
        "status = main(['verify', 'chip', 'proof'])\n"
        "print(status, open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    output = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    status, kilobytes = output.split()[-2:]
    assert status in ("1", "2")
    assert int(kilobytes) < 256_000
    (tmp_path / "proof").unlink()
