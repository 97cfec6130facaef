"""What the solver says of itself, and the work that each hard kind of chip may take."""

import json
import pickle
import re
from itertools import count

import clocks
import pytest
from chips import BITSLICED, ENDLESS, ICPC, IMPOSSIBLE, ROOT, SAMPLE, cycles, some, triangle
from portfolios import SEARCHES, steps_by, work_of

import chipfit

# `pickle.dumps` of a result, from a release that had no statistics.
OLD_PICKLE = bytes.fromhex(
    "800495cb000000000000008c0e636869706669742e726573756c74948c06526573756c749493942981944e7d94"
    "288c065f6164646564944b018c055f63686970948c12636869706669742e6d6f64656c2e63686970948c044368"
    "69709493942981944e7d94288c065f6275736573944e85948c055f67726964948c012e9485948c075f72617469"
    "6f73944b014b0186944b014b0186948694758694628c075f6c61796f7574948c01579485948c075f7374617475"
    "73948c076f7074696d616c948c0c5f75707065725f626f756e64944b01758694622e"
)


def stored(name):
    return (ROOT / name).with_suffix(".in").read_text()


# About twice the work that each takes, in thousands. A unit is about a microsecond.
BUDGETS = {
    "triangle": (triangle(40), 76),
    "large triangle": (triangle(100), 1400),
    "shaped": (chipfit.generate(100, 12, "shaped"), 760),
    "bred": (stored("tests/cases/bred"), 84),
    "bred, with few bottlenecks": (stored("tests/cases/bred-tall"), 180),
    "starved feeder": (stored("tests/cases/starved-feeder"), 28),
    "cover": (chipfit.generate(126, 2, "cover"), 160),
    "rings": (chipfit.generate(126, 1, "rings"), 30),
    "blocks": (chipfit.generate(126, 1, "bridged"), 190),
    "circulant": (BITSLICED, 1800),
    "deep": (chipfit.generate(40, 4, "deep"), 930),
    "tall": (chipfit.generate(40, 9, "medley"), 150),
    "tall, with cuts": (chipfit.generate(40, 368, "medley"), 470),
    "tall, with sensitivities": (chipfit.generate(40, 382, "medley"), 170),
}


def solve_within(monkeypatch, text, budget, engine):
    def tick(run):
        assert sum(run.statistics.work.values()) <= 1000 * budget

    monkeypatch.setattr("chipfit.library.solve.SolverRun.tick", tick)
    result = chipfit.solve(chipfit.parse(text), engine=engine)
    assert result.status != "stopped"
    assert 0 < work_of(result) <= 1000 * budget
    return result


@pytest.mark.parametrize("kind", BUDGETS)
def test_each_hard_kind_is_solved_within_its_work(kind, monkeypatch):
    solve_within(monkeypatch, *BUDGETS[kind], "simplex")


# Medleys by size and seed. Each takes twice its budget or more without the part that is named.
BATCH_BUDGETS = {
    "batch": (40, 2040, 700),
    "batch, on a hot column": (40, 564, 1400),
    "late cuts": (100, 133, 2100),
    "swaps": (100, 59, 400),
    "greedy": (400, 1, 200),
}


@pytest.mark.parametrize("kind", some(BATCH_BUDGETS, 3))
def test_each_slow_medley_is_solved_within_its_work(kind, monkeypatch):
    size, seed, budget = BATCH_BUDGETS[kind]
    solve_within(monkeypatch, chipfit.generate(size, seed, "medley"), budget, "auto")


def test_neither_the_sweep_nor_the_batch_holds_up_a_chip_for_the_slots(monkeypatch):
    """No layout bears the sweep's picks out, and the grid looks as if it did not matter."""
    solve_within(monkeypatch, stored("tests/cases/bred-unborne"), 550, "auto")


def test_a_root_that_keeps_learning_bottlenecks_gives_way_to_the_slots(monkeypatch):
    """If it kept its first share, this would take 4,700. The answer is SCIP's."""
    chip = stored("tests/cases/large/bred-bogged")
    assert solve_within(monkeypatch, chip, 3500, "auto").added == 1563


def last(kind, statistics):
    return [event["added"] for event in statistics["events"] if event["kind"] == kind][-1]


def test_the_events_end_at_the_answer_and_name_their_methods(monkeypatch):
    monkeypatch.setattr("chipfit.library.statistics.perf_counter", count(0, 0.001).__next__)
    result = chipfit.solve(chipfit.parse(BITSLICED))
    assert last("bound", result.statistics) == last("layout", result.statistics) == result.added
    assert steps_by("caps", result)
    assert steps_by("sweep", result)
    rows = {row["name"]: row for row in result.statistics["searches"]}
    assert rows.keys() <= SEARCHES.keys()
    assert min(rows["sweep"][key] for key in ("work", "nodes", "seconds")) > 0
    assert last("bound", chipfit.solve(chipfit.parse(IMPOSSIBLE)).statistics) is None


def test_a_stopped_run_has_them_too(monkeypatch):
    clocks.install(monkeypatch.setattr)
    result = chipfit.solve(chipfit.parse(ENDLESS), time_limit=0.2)
    assert last("bound", result.statistics) == result.upper_bound
    assert last("layout", result.statistics) == result.added


def test_a_long_descent_is_summed_up(monkeypatch):
    clocks.install(monkeypatch.setattr)
    statistics = chipfit.solve(chipfit.parse(cycles(160, 3, [0, 1], 0.333))).statistics
    steps = sum(sum(event["methods"].values()) for event in statistics["events"])
    assert len(statistics["events"]) < 20 < steps / 4


def test_they_are_no_part_of_a_results_value():
    result = chipfit.solve(chipfit.parse("1 . 0 1 1"))
    old = pickle.loads(OLD_PICKLE)
    assert (old, hash(old), old.statistics) == (result, hash(result), None)
    assert chipfit.Result(result.chip, "optimal", 1, 1, ("W",)).statistics is None
    result.statistics["events"].clear()
    assert pickle.loads(pickle.dumps(result)).statistics == result.statistics
    assert result.statistics["events"]


@pytest.mark.parametrize("command", ["solve", "draw", "prove"])
def test_verbose_adds_to_standard_error_alone(command):
    plain, verbose = (
        clocks.run_counted(command, *flag, stdin=triangle(20)) for flag in ([], ["-v"])
    )
    assert verbose.stdout == plain.stdout
    assert re.search(r"s  layout \d+ by slots\n", verbose.stderr)
    assert re.search(
        r"search +work +nodes +seconds\n(.*\n)*slots +[\d,]+ +\d+ +0\.\d+\n", verbose.stderr
    )


def test_json_and_verbose_tell_the_same(run):
    done = run("--json", "--verbose", stdin=SAMPLE)
    events = json.loads(done.stdout)["statistics"]["events"]
    shown = [line.split()[2:] for line in done.stderr.splitlines()[:-1]]
    assert shown == [
        [event["kind"], str(event["added"]), "by", *event["methods"]] for event in events
    ]


def test_verbose_names_each_of_several_chips(run):
    blocks = run("-v", stdin=ICPC).stderr.splitlines()
    assert [line for line in blocks if line.startswith("Case")] == ["Case 1:", "Case 2:", "Case 3:"]
