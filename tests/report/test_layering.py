from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from ualbp import Problem
from ualbp.network import Line
from ualbp.report.pictures import layering as module
from ualbp.report.pictures.layering import Layering

PAIRS = st.lists(st.tuples(st.integers(0, 19), st.integers(0, 19)), max_size=40)


@given(PAIRS)
def test_every_arc_runs_forward_and_nothing_shares_a_place(pairs):
    arcs = {(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]}
    layering = Layering(Line.of(Problem(dict.fromkeys(range(20), 1), arcs)), path=[])
    assert all(lower[1] == upper[1] + 1 for upper, lower in layering.links)
    assert {
        (upper[0], lower[0]) for upper, lower in layering.links if layering.is_task(lower)
    } == arcs
    room = layering.breadth(40)
    position = layering.positions(40, room)
    for layer in layering.layers:
        reach = {spot: 20 if layering.is_task(spot) else 2 for spot in layer}
        edges = [position[spot] + side * reach[spot] for spot in layer for side in (-1, 1)]
        assert all(left <= right + 1e-6 for left, right in pairwise([0, *edges, room]))


def test_the_longest_arcs_are_counted_and_left_out_when_lanes_run_short(monkeypatch):
    arcs = [*pairwise(range(10)), (0, 2), (1, 9), (2, 9)]
    line = Line.of(Problem(dict.fromkeys(range(10), 1), arcs))
    assert Layering(line, range(10)).arcs_left_out == 0
    monkeypatch.setattr(module, "_MOST_LANES", 7)
    assert Layering(line, range(10)).arcs_left_out == 1
