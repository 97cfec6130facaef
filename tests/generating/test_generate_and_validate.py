from hashlib import sha256

import pytest
from chips import ICPC, SAMPLE

import chipfit
from chipfit.generating.families import FAMILIES


@pytest.mark.parametrize("family", FAMILIES)
def test_generated_chips_are_valid_and_mostly_above_zero(family):
    texts = [chipfit.generate(size, size, family) for size in range(1, 41)]
    assert all("any lists" in chipfit.validate(text) for text in texts)
    assert sum(bool(chipfit.solve(chipfit.parse(text)).added) for text in texts) >= 28


RELEASED = {
    "bare": "567cebc46626",
    "free": "8abfb498552f",
    "diagonal": "653b8ef266f8",
    "permutation": "120498be0f4b",
    "single": "7e0e30f6ee5e",
    "pair": "38d7cc9f83fa",
    "mixed": "a824df517310",
    "starved": "e361247e4b3b",
    "wide": "8655b8177b0d",
    "cover": "b544993d5330",
    "rings": "94244e69f1d1",
    "planes": "79fdbb133956",
    "circulant": "b6346d5ff18b",
    "cliques": "0d01833678bf",
    "flawed": "3c9bc12f8e3a",
    "bridged": "a5a5dfbff2ec",
    "deep": "a91275f2017d",
    "medley": "b6ec77ffdb8d",
    "heat": "f60390c75f60",
    "heat-diagonal": "087c1d17ad06",
    "shaped": "3ff11c87b5c9",
}


@pytest.mark.parametrize("family", RELEASED)
def test_released_families_keep_their_output(family):
    texts = [chipfit.generate(size, seed, family) for size in (1, 7, 40) for seed in (1, 2)]
    assert sha256("".join(texts).encode()).hexdigest()[:12] == RELEASED[family]


def test_the_same_arguments_give_the_same_chip(run):
    assert run("generate", "--size", 9, "--seed", 1).stdout == chipfit.generate(9, 1)
    assert chipfit.generate(9, 1) not in (chipfit.generate(9, 2), chipfit.generate(9, -1))


@pytest.mark.parametrize(
    ("size", "family", "subtasks"),
    [
        (4, "diagonal", ("N <= 4", "row i lists just column i", "any lists")),
        (40, "bare", ("every T = 0", "every T = 0 and no C", "any lists")),
        (40, "pair", ("any lists",)),
    ],
)
def test_subtasks(size, family, subtasks):
    assert chipfit.validate(chipfit.generate(size, 1, family)) == subtasks


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: .* the end of the file"),
        ("\ufeff" + SAMPLE, "line 1: .* byte-order mark"),
        ("0" + SAMPLE, "line 1: .* plain digits"),
        (ICPC, "line 1: expected N"),
        (chipfit.generate(41, 1), "line 1: expected N from 1 to 40"),
        (SAMPLE.replace("\n", "\r\n"), "line 1: .* carriage return"),
        (SAMPLE.replace("\n", "\n\n", 1), "line 2: .* blank line"),
        (SAMPLE.lower(), "line 2: expected 5 of"),
        (SAMPLE.replace("1 2", "1 2 "), "line 8: .* trailing space"),
        (SAMPLE.replace("1 2", "1  2"), "line 8: expected single spaces"),
        (SAMPLE.replace("1 2", "2 2"), "line 8: expected as many columns"),
        (SAMPLE.replace("1 2", "2 2 2"), "line 8: expected distinct"),
        (SAMPLE.replace("1 2", "1 6"), "line 8: expected a column"),
        (SAMPLE.replace("0.3", "0.3000", 1), "line 12: .* three decimals"),
        (SAMPLE.replace("0.3", ".3", 1), "line 12: .* three decimals"),
        (SAMPLE.replace("0.3", "1.001", 1), "line 12: .* from 0 to 1"),
        (SAMPLE.replace("0.3 ", "", 1), "line 12: expected 5 row shares, found 4"),
        (SAMPLE.strip(), "line 13: expected a final newline"),
        (SAMPLE + "\n", "line 14: expected the end of the file"),
    ],
    ids=lambda value: value[:12],
)
def test_the_first_fault_is_named(text, message):
    with pytest.raises(chipfit.ChipError, match=message):
        chipfit.validate(text.encode())


@pytest.mark.parametrize(
    ("encoding", "named"),
    [
        ("utf-16", "line 1: .* UTF-16; in Windows PowerShell"),
        ("utf-16-be", "line 1: .* UTF-16"),
        ("utf-32", "line 1: .* UTF-32"),
        ("utf-8-sig", "line 1: .* UTF-8 byte-order mark"),
        ("utf-8", "line 7: .* in UTF-8"),
        ("cp1252", "line 7: .* 0xA0 of a code page"),
    ],
)
def test_the_encoding_is_named(encoding, named):
    with pytest.raises(chipfit.ChipError, match=named):
        chipfit.validate(SAMPLE.replace(" ", "\xa0").encode(encoding))


def test_a_seed_that_was_not_given_is_reported(run):
    first, second = run("generate", "--size=9"), run("generate", "--size=9")
    assert first.stdout == chipfit.generate(9, int(first.stderr.split()[-1])) != second.stdout
    assert run("generate", "--size=9", "--seed=0").stderr == ""


def test_the_seed_none_gives_a_new_chip_each_time():
    assert chipfit.generate(9, None) != chipfit.generate(9, None)


def test_many_files_are_validated_even_if_one_fails(run, tmp_path):
    (tmp_path / "good").write_text(SAMPLE)
    (tmp_path / "bad").write_text(ICPC)
    for names, status in ("good good", 0), ("bad good", 1), ("missing bad good", 2):
        done = run("validate", *names.split())
        said = [line.split(":")[0] for line in done.stdout.splitlines()]
        assert (done.returncode, said) == (status, names.removeprefix("missing").split())
        assert ("missing: cannot be read" in done.stderr) == (status == 2)
