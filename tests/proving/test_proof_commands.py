"""`prove`, `verify` and the verifier's own file."""

import ast
import bz2
import gzip
import lzma
import os
import subprocess
import sys

import clocks
import pytest
from chips import BITSLICED, ENDLESS, ICPC, IMPOSSIBLE, ROOT, SAMPLE
from pythons import old_python

import chipfit
from chipfit.cli.main import main
from chipfit.library.prove import ProvingRun
from chipfit.library.solve import SolverRun
from chipfit.verifying import limits
from chipfit.verifying.verifier import Verifier


@pytest.fixture(autouse=True)
def files(tmp_path):
    texts = {"a.in": SAMPLE, "b.in": IMPOSSIBLE, "icpc.in": ICPC, "t0.in": "1 . 0 1 1"}
    for name, text in (texts | {"endless.in": ENDLESS}).items():
        (tmp_path / name).write_text(text)


@pytest.fixture
def verify(run, tmp_path):
    """Return a function that runs the command and the single file, and checks that they agree."""
    assert run("bundle", "--verifier", "-o", "verify.py").returncode == 0

    def verify(*arguments, stdin=""):
        done = run("verify", *arguments, stdin=stdin)
        command = [sys.executable, "-I", "-S", "verify.py", *arguments]
        alone = subprocess.run(command, input=stdin, cwd=tmp_path, text=True, capture_output=True)
        assert (alone.returncode, alone.stdout) == (done.returncode, done.stdout)
        assert alone.stderr.removeprefix("verify.py") == done.stderr.removeprefix("chipfit")
        return done.returncode, done.stdout + done.stderr

    return verify


@pytest.mark.parametrize(
    ("options", "answer", "remark"),
    [
        ("a.in --engine=highs", "7", "proven"),
        ("b.in", "impossible", "proven"),
        ("icpc.in --case=2", "1", "Case 2: "),
        ("t0.in", "1", "--empty-bus free"),
        ("t0.in --empty-bus=zero", "0", "--empty-bus zero"),
    ],
)
def test_an_answer_is_proven_and_verified(run, verify, options, answer, remark):
    done = run("prove", *options.split(), "-o", "p")
    assert (done.returncode, done.stdout) == (0, answer + "\n")
    status, said = verify(options.split()[0], "p", *options.split()[1:] * ("zero" in options))
    assert status == 0
    assert answer in said.split()
    assert remark in said


def test_a_proof_does_not_choose_the_reading(run, verify):
    proof = run("prove", "t0.in", "--empty-bus=zero").stdout
    status, said = verify("t0.in", "-", stdin=proof)
    assert (status, said.endswith("add --empty-bus zero\n")) == (1, True)
    proof = run("prove", "a.in").stdout.replace("\n", "\nreading zero\n", 1)
    assert verify("a.in", "-", stdin=proof)[0] == 0  # the chip has no such row


def test_another_chip_case_or_reading_fails_at_a_step(run, verify):
    for proven, checked in [
        ("a.in", "b.in"),
        ("b.in", "a.in"),
        ("a.in", "t0.in"),
        ("icpc.in --case=2", "icpc.in --case=1"),
        ("t0.in --empty-bus=zero", "t0.in --empty-bus=free"),
        ("t0.in", "t0.in --empty-bus=zero"),
    ]:
        status, said = verify(*checked.split(), "-", stdin=run("prove", *proven.split()).stdout)
        assert (status, said[:17]) == (1, "not proven: line ")


@pytest.mark.parametrize(
    "arguments", ["a.in a.in", "a.in missing", "missing p", "- -", "a.in p --case=2"]
)
def test_unusable_files_are_told_apart_from_false_proofs(run, verify, arguments):
    run("prove", "a.in", "-o", "p")
    assert verify(*arguments.split())[0] == 2


def test_a_stopped_run_proves_its_bounds(tmp_path, verify):
    done = clocks.run_counted("prove", "endless.in", "--time-limit=0.2", "-o", "p", cwd=tmp_path)
    assert (done.returncode, done.stdout[:19]) == (3, "stopped, not proven")
    status, said = verify("endless.in", "p")
    assert (status, said[:24]) == (3, "bounds only, not optimal")
    assert f"more than {done.stdout.split()[-1]} " in said


def test_ctrl_c_leaves_a_proof_of_the_bounds(monkeypatch):
    def tick(run):
        if run.descent.gap.upper_bound < 200:
            raise KeyboardInterrupt

    monkeypatch.setattr(SolverRun, "tick", tick)
    with pytest.raises(chipfit.Interrupted) as caught:
        chipfit.prove(chip := chipfit.parse(ENDLESS))
    assert chipfit.verify(chip, caught.value.proof) == caught.value.result


@pytest.mark.parametrize("target", ["a.in", "nowhere/p", "."])
def test_a_proof_overwrites_no_chip_and_leaves_no_litter(run, tmp_path, target):
    before = os.listdir(tmp_path)
    assert run("prove", "a.in", "-o", target).returncode == 2
    assert (os.listdir(tmp_path), (tmp_path / "a.in").read_text()) == (before, SAMPLE)


def test_the_verifier_keeps_its_comments_and_has_nothing_of_the_solver():
    source = chipfit.bundle(verifier=True)
    sections = [line.split()[2] for line in source.splitlines() if line.startswith("# ---- ")]
    packages = {path.split("/")[0] for path in sections}
    assert packages == {"model", "reporting", "reading", "verifying"}
    assert "from chipfit" not in source
    assert "# the terms are whole" in source
    names = [node.name for node in ast.parse(source).body if hasattr(node, "name")]
    assert len(names) == len(set(names))


def test_the_verifiers_rules_come_first():
    lines = chipfit.bundle(verifier=True).splitlines()
    sections = [line.split()[2] for line in lines if line.startswith("# ---- ")]
    assert sections[:2] == ["verifying/knowledge.py", "verifying/verifier.py"]
    assert sections.index("verifying/lanes.py") < sections.index("model/chip.py")


def test_the_single_file_checks_version_2(run, verify, tmp_path):
    (tmp_path / "deep.in").write_text(BITSLICED)
    assert "search K" in (proof := run("prove", "deep.in").stdout)
    assert verify("deep.in", "-", stdin=proof)[0] == 0


@pytest.mark.parametrize(("limit", "value"), [("MAX_WORK", 100), ("MAX_PROOF_BYTES", 100)])
def test_a_proof_that_verify_would_refuse_is_no_success(
    tmp_path, monkeypatch, capsys, limit, value
):
    monkeypatch.setattr(limits, limit, value)
    monkeypatch.setattr(f"chipfit.verifying.syntax.{limit}", value, raising=False)
    with pytest.warns(RuntimeWarning, match="verify will refuse this proof: .* at most 100 "):
        proof = chipfit.prove(chipfit.parse(SAMPLE))
    assert main(["prove", str(tmp_path / "a.in"), "-o", str(tmp_path / "p")]) == 3
    assert "verify will refuse" in capsys.readouterr().err
    assert (tmp_path / "p").read_text() == proof


@pytest.fixture
def endless_check(monkeypatch):
    """Make the check of a proof's limits endless. Return a list of actions that it calls first."""
    actions = []

    def run(verifier, _):
        for action in actions:
            verifier.meter.spend(0)
            action()
        while True:
            verifier.meter.spend(0)

    monkeypatch.setattr(ProvingRun, "_may_near_a_limit", lambda *_: True)
    monkeypatch.setattr(Verifier, "run", run)
    monkeypatch.setattr("chipfit.solver.clock.FIRST_REPORT_SECONDS", 0)
    return actions


@pytest.mark.usefixtures("endless_check")
def test_the_check_of_a_proof_keeps_the_time_limit(monkeypatch):
    clocks.install(monkeypatch.setattr)
    with pytest.warns(RuntimeWarning, match="no time was left to check"):
        assert chipfit.prove(chipfit.parse(SAMPLE), time_limit=0.2).endswith("answer 7\n")


def test_ctrl_c_during_that_check_says_that_the_proof_is_saved(endless_check, tmp_path, capsys):
    def press():
        raise KeyboardInterrupt

    endless_check.append(press)
    assert main(["prove", str(tmp_path / "a.in"), "-o", str(path := tmp_path / "p")]) == 130
    checking, interrupted = capsys.readouterr().err.splitlines()
    assert f"saved to {path}; checking" in checking
    assert f"interrupted; the proof was saved to {path}" in interrupted
    assert path.read_text().endswith("answer 7\n")


@pytest.mark.parametrize(
    ("step", "found"),
    [
        (f"sum {'r1 ' * 30}<= five by rows", "'five' after '<='"),
        (f"sum {'r1 ' * 30}<= 5 from rows", "'from' after '5'"),
        (f"sum {'r1 ' * 30}<= 5 by rows / 0", "'0' after '/'"),
        (f"sum {'r1 ' * 30}<= {'9' * 41} by rows", "found '999"),
        (f"f1: supply r1 <= 5 given f2 by {'0 . ' * 30}x .", "'x' after '.'"),
        (f"layout {'CC/W. ' * 20}CC/X.", "'CC/X.' after"),
        ("f1: sun K <= 5 by rows", "'sun' after 'f1:'"),
        ("assume K >=", "nothing after '>='"),
        ("heat up", "'up' after 'heat'"),
        ("hint K", "found 'hint'"),
    ],
    ids=lambda text: text[-14:],
)
def test_the_bad_word_of_a_step_is_quoted(step, found):
    with pytest.raises(chipfit.ChipError) as caught:
        chipfit.verify(chipfit.parse(SAMPLE), f"chipfit proof 2\n{step}")
    assert caught.value.line == 2
    assert found in caught.value.cause


@pytest.mark.parametrize("minor", [8, 9])
def test_the_single_file_on_an_old_python(run, tmp_path, minor):
    python = old_python(minor)
    run("bundle", "--verifier", "-o", "verify.py")
    proofs = sorted(ROOT.glob("tests/proofs-*/*.proof"))
    for proof in proofs if minor == 9 else proofs[:1]:
        command = [python, "-I", tmp_path / "verify.py", proof.with_suffix(".in"), proof]
        done = subprocess.run(command, text=True, capture_output=True)
        if minor == 9:
            assert (done.returncode, done.stdout[:7]) == (0, "proven:"), done.stderr
        else:
            assert (done.returncode, done.stderr) == (
                2,
                "This verifier needs Python 3.9 or later.\n",
            )


def test_a_compressed_proof_is_called_binary_data():
    chip = chipfit.parse(SAMPLE)
    for compress in gzip.compress, bz2.compress, lzma.compress:
        with pytest.raises(chipfit.ChipError, match="line 1: expected text, found binary data"):
            chipfit.verify(chip, compress(chipfit.prove(chip).encode()))
