"""Large files, and memory that runs out. Memory is capped; time is left to the benchmark."""

import io
import re
import subprocess
import sys
import tracemalloc

import clocks
import pytest
from chips import BITSLICED, ENDLESS, SAMPLE, cycles, many, some
from portfolios import SEARCHES, alone
from reference import is_legal, outside_solver

import chipfit
from chipfit.cli.main import main
from chipfit.explaining.reduction import Reduction
from chipfit.library.prove import ProvingRun
from chipfit.library.solve import SolverRun
from chipfit.reading import words
from chipfit.solver.portfolio import members
from chipfit.solver.portfolio.scheduler import Scheduler
from chipfit.solver.portfolio.search import Search
from chipfit.verifying import limits, syntax

resource = pytest.importorskip("resource")
CHECK = "check a.in big"
# What comes first, what is repeated up to 8 MB, the command, its status, and what it says.
LARGE = {
    "numbers": (SAMPLE, "1 ", "big", 2, "line 14: expected the end"),
    "near misses": (SAMPLE, "2 . . ", "big", 2, "line 14: expected the end"),
    "titles": ("", "x\n", "big", 2, "line 1: expected N"),
    "lines after a heading": (SAMPLE + "Output\n", "ab\n", "big", 0, "^7$"),
    "slots": ("5\n", ".. ", "big", 2, "line 2: expected 5 slots"),
    "chips": ("", "1 1 1\n.\n", "draw big --case 9", 0, "1 added"),
    "shares": (SAMPLE[: SAMPLE.index("0.3")], "0.3 1", "validate big", 1, "line 12: "),
    "lines of an output": ("", "ab\n", CHECK, 1, "a judge would see"),
    "words of a layout": ("", ".. ", f"{CHECK} --layout", 2, "line 1: "),
    "answers": ("", "a.in: 7\n", CHECK, 1, "a judge would see"),
    "wide words": ("5 ", "\N{GRINNING FACE} ", "big", 2, "line 1: expected one of"),
    "cases": ("", "Case 1: 7\n", CHECK, 1, "a judge would see"),
}


@pytest.fixture(autouse=True)
def counted_clocks(monkeypatch):
    """A stopped run gets a short time to find a layout, which a busy machine could use up."""
    clocks.install(monkeypatch.setattr)


def capped(megabytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")
@pytest.mark.parametrize("kind", some(LARGE, 3))
def test_a_large_file_is_read_or_refused_within_256_mb(run, tmp_path, kind):
    head, unit, command, status, said = LARGE[kind]
    size = 8_000_000 if kind != "chips" else many(800_000, 8_000_000)
    (tmp_path / "a.in").write_text(SAMPLE)
    (tmp_path / "big").write_bytes((head + unit * (size // len(unit.encode())) + "\n").encode())
    done = run(*command.split(), preexec_fn=capped(256))
    assert done.returncode == status
    assert re.search(said, done.stdout + done.stderr)


def test_memory_does_not_grow_with_the_number_of_chips(tmp_path, monkeypatch):
    def peak(count):
        (path := tmp_path / "many.in").write_text("1 1 1\n.\n1 1 2\n.\n" * count)
        tracemalloc.start()
        assert main([str(path)]) == 0
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    monkeypatch.setattr(words, "SPLIT_LENGTH", 100)
    monkeypatch.setattr("chipfit.reading.files.MAX_BYTES", 10**5)
    with (tmp_path / "out").open("w") as out:
        monkeypatch.setattr(sys, "stdout", out)
        peak(1)
        assert peak(1000) - peak(100) < 2 * 900 * 100  # a chip itself takes 400 bytes
    assert (tmp_path / "out").read_text().endswith("Case 199: 1\nCase 200: 0\n")


def test_blocks_and_long_lines_change_no_chip_and_no_line_number(monkeypatch):
    chip = chipfit.parse(SAMPLE)
    monkeypatch.setattr(words, "SPLIT_LENGTH", 3)
    monkeypatch.setattr(words, "MAX_SPLIT_WORDS", 2)
    for text in SAMPLE, SAMPLE.replace("\n", " "), SAMPLE.replace("\n", "\n \n"):
        assert chipfit.read(io.StringIO(text)) == chip
    with pytest.raises(chipfit.ChipError, match=r"line 17: .* second sample"):
        chipfit.parse(f"{SAMPLE}Output\n\n7\n{SAMPLE}")


def out_of_memory(*_):
    raise MemoryError


@pytest.mark.parametrize("command", ["solve", "draw", "explain", "prove -o p", "check"])
def test_running_out_of_memory_is_a_stop(monkeypatch, tmp_path, capsys, command):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Scheduler, "attempt", out_of_memory)
    (tmp_path / "a.in").write_text(ENDLESS)
    (tmp_path / "bound").write_text(
        str(chipfit.solve(chipfit.parse(ENDLESS), time_limit=0).added + 9)
    )
    with pytest.warns(RuntimeWarning, match="memory ran out") as said:
        assert main([*command.split(), "a.in", *["bound"] * (command == "check")]) == 3
    output = capsys.readouterr().out
    assert (len(said), "not proven" in output) == (1, True)
    if command.startswith("prove"):
        proven = chipfit.verify(chipfit.parse(ENDLESS), (tmp_path / "p").read_text())
        assert output == f"{proven}\n"
        assert is_legal(ENDLESS, proven.layout)


def test_it_stops_an_explanation_and_a_reading_too(monkeypatch, capsys):
    monkeypatch.setattr(Reduction, "_steps_under", out_of_memory)
    with pytest.warns(RuntimeWarning, match="memory ran out"):
        assert not chipfit.explain(chipfit.parse(SAMPLE)).irreducible
    monkeypatch.setattr("chipfit.cli.inputs.read_with", out_of_memory)
    assert (main(["a.in"]), capsys.readouterr().err) == (2, "chipfit: memory ran out\n")


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")
def test_a_search_that_really_fills_the_memory_still_leaves_a_proof(tmp_path):
    program = clocks.PRELUDE + (
        "import sys\n"
        "from chipfit.cli.main import main\n"
        "from chipfit.solver.portfolio.members import CountSearch\n"
        "def hoarding(search):\n"
        "    search.hoard = None\n"
        "    while True: search.hoard = (search.hoard, bytes(999))\n"
        "    yield\n"
        "CountSearch.steps = hoarding\n"
        "sys.exit(main())"
    )
    command = [sys.executable, "-c", program, "prove", "-o", "p", "--empty-bus=free"]
    options = {"cwd": tmp_path, "text": True, "capture_output": True, "preexec_fn": capped(100)}
    done = subprocess.run(command, input=ENDLESS, **options)
    assert (done.returncode, done.stderr) == (3, "chipfit: stopped, because memory ran out\n")
    proven = chipfit.verify(chipfit.parse(ENDLESS), (tmp_path / "p").read_text())
    assert (done.stdout, proven.added > 0) == (f"{proven}\n", True)


@pytest.mark.parametrize("name", ["counts", "slots"])
def test_a_record_beyond_the_verifiers_limit_is_no_longer_kept(monkeypatch, name):
    alone(monkeypatch, name)
    monkeypatch.setattr("chipfit.solver.lp.counts.branch_and_cut.MAX_CUT_ROUNDS", 0)
    chip = chipfit.parse(text := cycles(4, 3, [0, 1], 0.36))
    monkeypatch.setattr(limits, "MAX_PROOF_BYTES", len(chipfit.prove(chip)) // 2)
    proving = ProvingRun(SolverRun(chip, None, "simplex", None))
    with pytest.warns(RuntimeWarning, match="no longer kept") as said:
        result, proof = proving.run()
    proven = chipfit.verify(chip, proof)
    assert (len(said), str(result)) == (1, outside_solver(text))
    assert (proven.status, proven.added) == ("stopped", result.added)
    assert proving.recorder.record.script.bytes <= limits.MAX_PROOF_BYTES


def test_a_tree_that_is_let_go_costs_nothing_if_another_search_decides(monkeypatch):
    class Endless(Search):
        half_life = 10**9

        def suitability(self):
            return 1

        def steps(self):
            self.rules = self.task.flow.rules  # as if it were a relaxation
            while True:
                self.task.monitor.proof_log.branch(self, 0, 0, 0, 1)
                yield 100

    monkeypatch.setattr(members, "SEARCHES", [Endless, SEARCHES["sweep"]])
    monkeypatch.setattr(limits, "MAX_LINES", 100)
    with pytest.warns(RuntimeWarning, match="no longer kept"):
        _, proof = ProvingRun(
            SolverRun(chip := chipfit.parse(BITSLICED), None, "simplex", None)
        ).run()
    assert len(syntax.Proof(proof).text.splitlines()) < 100
    assert chipfit.verify(chip, proof).status == "optimal"


def test_a_picture_takes_little_more_memory_than_its_text():
    result = chipfit.solve(chipfit.parse(chipfit.generate(100, 1, "wide")))
    chipfit.to_svg(result)
    tracemalloc.start()
    text = chipfit.to_svg(result)
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert most < 5 * len(text)


def test_a_picture_that_does_not_fit_costs_no_answer(tmp_path, monkeypatch, capsys):
    def refuse(_):
        raise MemoryError

    monkeypatch.setattr("chipfit.drawing.picture.Picture.render", refuse)
    (tmp_path / "a.in").write_text(SAMPLE)
    assert main(["draw", str(tmp_path / "a.in"), "-o", str(tmp_path / "a.svg")]) == 2
    assert capsys.readouterr().out.endswith("a.svg: 7\n")
