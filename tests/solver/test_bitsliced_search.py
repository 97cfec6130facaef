"""The bit-sliced search's evaluation and branching, against every choice of picks."""

from itertools import product

from chips import coverage

import chipfit
from chipfit.solver.flow.layout import Flow
from chipfit.solver.multicover.bitsliced.evaluation import Evaluation
from chipfit.solver.multicover.bitsliced.nodes import Nodes
from chipfit.solver.multicover.feeders import Feeders
from chipfit.solver.multicover.problem import MultiCover
from chipfit.solver.rules import Rules


def unpack(nodes):
    """Return each node as a pair: its flags for taken picks, and its flags for free picks."""
    return [
        tuple(tuple(mask >> lane & 1 for mask in masks) for masks in (nodes.taken, nodes.free))
        for lane in range(nodes.count)
    ]


def test_a_node_is_solved_only_if_its_picks_meet_what_is_owed():
    rules = Rules(chipfit.parse(coverage([[1, 2], [2, 3], [3, 4], [4, 1]], 0.5, old=[1, 2])))
    caps = rules.caps(6)
    multicover = MultiCover(Feeders(Flow(rules, lambda: None), caps, rules.buses), None)
    assert multicover.owed == {1: 1, 2: 1}
    for taken in product([0, 1], repeat=4):
        filled = {multicover.columns[pick] - rules.size for pick in range(4) if taken[pick]}
        is_enough = bool(len(filled) <= 3 and filled & {1, 2} and filled & {2, 3})
        assert Evaluation(multicover, Nodes(1, list(taken), [0] * 4), 0).solved == is_enough


def test_refusing_a_pick_also_refuses_only_the_later_picks_of_its_column():
    columns = [7, 7, 7, 8, 8]
    chosen = [1 << lane for lane in range(5)]  # lane n chooses pick n
    refusing, taking = Nodes(5, [0] * 5, [0b11111] * 5).branch(0b11111, chosen, columns)
    assert [free for _, free in unpack(refusing)] == [
        (0, 0, 0, 1, 1),
        (1, 0, 0, 1, 1),
        (1, 1, 0, 1, 1),
        (1, 1, 1, 0, 0),
        (1, 1, 1, 1, 0),
    ]
    assert not any(refusing.taken)
    assert taking.taken == chosen
    assert taking.free == [0b11111 ^ mask for mask in chosen]
