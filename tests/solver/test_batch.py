"""Tests of the batch, which pivots many nodes of the search over counts at once."""

import os
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np
import pytest
from agreement import READINGS
from chips import BATCHED, BATCHED_ANSWER, ENDLESS, many, medleys, tall_chip
from portfolios import alone, branching
from pythons import old_python
from reference import brute_force_over_feeders, is_legal, outside_solver
from threadpoolctl import ThreadpoolController

import chipfit
from chipfit.solver.lp.batch import constraints, leaves, search, stack
from chipfit.solver.lp.batch.search import Batch
from chipfit.solver.lp.batch.stack import NodeStack
from chipfit.solver.lp.branch_and_bound import BranchAndBound
from chipfit.solver.lp.counts import branch_and_cut


def spy(monkeypatch, owner, name, seen):
    """Count the calls of a method in `seen`, under its name."""
    method = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args: seen.update([name]) or method(*args))


@pytest.fixture
def batch_calls(monkeypatch):
    """Make the batch search every node, with no cuts. Return a counter of its methods' calls."""
    alone(monkeypatch, "counts")
    monkeypatch.setattr(branch_and_cut, "TREE_HALF_LIFE", 0)
    monkeypatch.setattr(branch_and_cut, "MAX_CUT_ROUNDS", 0)
    seen = Counter()
    for name in "_branch", "_round_and_separate", "_check_leaves", "_tree_nodes_at":
        spy(monkeypatch, Batch, name, seen)
    visit = BranchAndBound.visit

    def plain_visit(tree, node):
        seen["visit"] += bool(tree.task.accelerators)  # visits made to choose chips do not count
        return visit(tree, node)

    monkeypatch.setattr(BranchAndBound, "visit", plain_visit)
    return seen


def proven_answer(text, empty_bus="free"):
    """Return the answer for a chip, after checking its proof and its layout."""
    chip = chipfit.parse(text, empty_bus=empty_bus)
    result = chipfit.verify(chip, chipfit.prove(chip))
    assert result.layout is None or is_legal(text, result.layout, empty_bus)
    return str(result)


@pytest.mark.parametrize("empty_bus", READINGS)
def test_the_batch_agrees_with_brute_force(batch_calls, empty_bus):
    for text in map(tall_chip, range(many(10, 100))):
        assert proven_answer(text, empty_bus) == brute_force_over_feeders(text, empty_bus), text
    assert batch_calls["_check_leaves"]


@pytest.mark.parametrize("empty_bus", READINGS)
def test_the_batch_agrees_with_the_outside_solver(batch_calls, empty_bus):
    for text in branching(many(5, 30)):
        assert proven_answer(text, empty_bus) == outside_solver(text, empty_bus), text
    assert min(batch_calls["_round_and_separate"], batch_calls["_check_leaves"]) > 5
    assert batch_calls["_branch"] > 10 * batch_calls["visit"]


def test_a_full_stack_loses_no_node(batch_calls, monkeypatch):
    monkeypatch.setattr(stack, "MAX_ACTIVE_BYTES", 0)
    monkeypatch.setattr(stack, "MAX_STACK_BYTES", 0)
    for text in branching(many(5, 30)):
        assert proven_answer(text) == outside_solver(text), text
    assert batch_calls["_tree_nodes_at"] > batch_calls["visit"]


def test_integer_points_that_add_no_constraint_branch_until_a_flow_prunes(batch_calls, monkeypatch):
    """Such a point may lie at the end of a range, or have no range left to branch on."""
    narrow = NodeStack.narrow

    def add_nothing(*_):
        yield 0
        return False

    def checked_narrow(stack, places, numbers, inequalities, limits, violations):
        assert (limits < stack.nodes["bounds"][places, inequalities]).all()
        narrow(stack, places, numbers, inequalities, limits, violations)
        lowest, highest = stack.constraints.to_ranges(stack.nodes["bounds"][places])
        assert (lowest <= highest).all()

    monkeypatch.setattr(Batch, "_round_and_separate", add_nothing)
    monkeypatch.setattr(NodeStack, "narrow", checked_narrow)
    for text in map(tall_chip, range(many(10, 40))):
        assert proven_answer(text) == brute_force_over_feeders(text, "free"), text
    assert batch_calls["visit"]


def with_noise(rng, basis):
    basis += rng.normal(0, 0.2, basis.shape)


def with_a_low_objective(_, basis):
    basis[-1, -1] -= 50


def with_no_edges(_, basis):
    basis[:-1] = 0


def with_wild_entries(rng, basis):
    wild = rng.choice([np.nan, np.inf, -np.inf, 3e38, -1e19, 1e12], basis.shape)
    np.copyto(basis, wild, where=rng.random(basis.shape) < 0.1)


def corrupt(monkeypatch, damage):
    """Apply `damage` to some of the bases before each pivot."""
    rng = np.random.default_rng(0)
    pivot = NodeStack.pivot

    def damaged(stack, active):
        for basis in stack.bases[active]:
            if rng.random() < 0.15:
                damage(rng, basis)
        return pivot(stack, active)

    monkeypatch.setattr(NodeStack, "pivot", damaged)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "damage", [with_noise, with_a_low_objective, with_no_edges, with_wild_entries]
)
def test_corrupted_bases_change_no_answer_and_spoil_no_proof(batch_calls, monkeypatch, damage):
    corrupt(monkeypatch, damage)
    for text in branching(many(2, 5)):
        assert proven_answer(text) == outside_solver(text), text
    assert batch_calls["visit"]


def test_a_check_that_trusts_the_floats_is_caught(batch_calls, monkeypatch):
    """Show that the tests above can fail, by a wrong answer and by an invalid proof."""
    compute_bounds = leaves.LeafBounds.__init__

    def trusting(self, *arguments):
        compute_bounds(self, *arguments)
        self.max_totals = [-1] * len(self.max_totals)

    monkeypatch.setattr(leaves.LeafBounds, "__init__", trusting)
    corrupt(monkeypatch, with_a_low_objective)
    faults = Counter()
    for text in branching(5):
        try:
            faults["answer"] += str(chipfit.solve(chipfit.parse(text))) != outside_solver(text)
            proven_answer(text)
        except chipfit.ProofError:
            faults["proof"] += 1
        except AssertionError:  # the descent saw a bound below its own incumbent
            pass
    assert min(faults["answer"], faults["proof"]) > 0


@pytest.mark.parametrize("is_clipped", [True, False])
def test_the_largest_weights_sum_as_in_unbounded_integers(batch_calls, monkeypatch, is_clipped):
    rng = Random(0)
    flush = leaves.PendingLeaves.flush
    agrees = []
    if not is_clipped:
        monkeypatch.setattr(constraints, "MAX_INT64", 1 << 100)
        monkeypatch.setattr(
            leaves, "clipped_weights", lambda values, _: (values * 2**20).astype(int)
        )

    def compared(self):
        records, is_infeasible, multipliers = self.chunks[0]
        heavy = np.array([rng.choice([0, 4e12]) for _ in multipliers.flat])
        leaf_bounds = leaves.LeafBounds(
            self.constraints, records, is_infeasible, heavy.reshape(multipliers.shape)
        )
        relaxation = self.constraints.relaxation
        pruned = leaf_bounds.pruned_nodes(1e99)
        for bounds, (_, weights, max_total) in zip(records["bounds"], pruned, strict=True):
            for count, low, high in zip(
                relaxation.counts, *self.constraints.to_ranges(bounds), strict=True
            ):
                relaxation.lower[count], relaxation.upper[count] = int(low), int(high)
            agrees.append(relaxation.safe_bound(weights) == max_total)
        return flush(self)

    monkeypatch.setattr(leaves.PendingLeaves, "flush", compared)
    for text in branching(2):
        chipfit.solve(chipfit.parse(text))
    assert len(agrees) > 10
    assert all(agrees) == is_clipped


def test_solves_in_two_threads_leave_the_callers_blas_alone(batch_calls, monkeypatch):
    def threads():
        return {pool["num_threads"] for pool in blas.info()}

    blas = ThreadpoolController().select(user_api="blas")
    pivot = NodeStack.pivot
    seen = []
    chips = list(map(chipfit.parse, branching(2)))
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    monkeypatch.setattr(NodeStack, "pivot", lambda *args: seen.append(threads()) or pivot(*args))
    with blas.limit(limits=2), ThreadPoolExecutor(2) as pool:
        before = threads()
        list(pool.map(chipfit.solve, chips))
        assert threads() == before
    assert seen
    assert all(during == before for during in seen)


def test_a_chip_gets_the_same_layout_each_time():
    first, second = (chipfit.solve(chipfit.parse(BATCHED)) for _ in range(2))
    assert (str(first), first.layout) == (BATCHED_ANSWER, second.layout)


def test_explain_and_time_limits_work_with_the_batch(batch_calls):
    text = branching(2)[0]
    assert str(chipfit.explain(chipfit.parse(text)).result) == outside_solver(text)
    assert batch_calls["_branch"]
    assert chipfit.solve(chipfit.parse(ENDLESS), time_limit=1).status == "stopped"


def test_the_plain_search_goes_on_if_the_arrays_cannot_be_had(batch_calls, monkeypatch):
    def refuse(*_):
        batch_calls["refused"] += 1
        raise MemoryError

    monkeypatch.setattr(search, "NodeStack", refuse)
    text = medleys(1, 24)[0]
    assert proven_answer(text) == outside_solver(text)
    assert batch_calls["refused"] == 1


@pytest.mark.parametrize(
    ("text", "engine", "is_loaded"),
    [(BATCHED, "auto", True), (BATCHED, "simplex", False), (medleys(1, 24)[0], "auto", False)],
    ids=["slow", "simplex", "quick"],
)
def test_numpy_is_loaded_only_where_it_pays(text, engine, is_loaded):
    program = (
        "import sys, chipfit\n"
        f"chipfit.solve(chipfit.read(sys.stdin), engine={engine!r})\n"
        "print('numpy' in sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", program], input=text, text=True)
    assert output.strip() == str(is_loaded)


def test_the_command_answers_where_numpy_is_broken(run, tmp_path):
    (tmp_path / "numpy.py").write_text("raise RuntimeError('built for another processor')")
    done = run("--empty-bus=free", stdin=BATCHED, env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, BATCHED_ANSWER, "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")
@pytest.mark.parametrize("megabytes", many([256], [110, 200, 256]))
def test_the_command_answers_in_a_small_address_space(run, megabytes):
    import resource

    def confine():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    done = run("--empty-bus=free", stdin=BATCHED, preexec_fn=confine)
    assert (done.returncode, done.stdout.strip()) == (0, BATCHED_ANSWER)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")
@pytest.mark.parametrize("spare", many([20], [20, 40, 70, 110, 160]))
def test_a_host_that_has_numpy_and_little_memory_gets_its_answer_without_it(spare):
    program = (
        "import resource, sys, numpy, chipfit\n"
        "chip = chipfit.read(sys.stdin)\n"
        "held = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize()\n"
        f"resource.setrlimit(resource.RLIMIT_AS, (held + ({spare} << 20),) * 2)\n"
        "print(chipfit.solve(chip), 'chipfit.solver.lp.batch.search' in sys.modules)"
    )
    command = [sys.executable, "-c", program]
    output = subprocess.check_output(command, input=BATCHED, text=True, timeout=100)
    assert output.split() == [BATCHED_ANSWER, "False"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's figures")
def test_the_probe_for_address_space_takes_no_memory_on_pypy(tmp_path):
    peak = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    source = chipfit.bundle(numpy=True).replace("sys.exit(", "(") + peak
    path = tmp_path / "main.py"
    path.write_text(source)
    output = subprocess.check_output([old_python(9), "-I", "-S", path], input=BATCHED, text=True)
    answer, kilobytes = output.split()
    assert (answer, int(kilobytes) < 300_000) == (BATCHED_ANSWER, True)


def test_a_fault_of_our_own_is_not_taken_for_numpys(batch_calls, monkeypatch):
    def fail(*_):
        raise AssertionError("ours")

    monkeypatch.setattr(search, "NodeStack", fail)
    with pytest.raises(AssertionError, match="ours"):
        chipfit.solve(chipfit.parse(branching(2)[0]))
