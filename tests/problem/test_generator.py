import networkx as nx
import pytest

from ualbp import InputError
from ualbp.network import Line
from ualbp.problem.generator import generate


@pytest.mark.parametrize("tasks", [1, 2, 3, 8, 25, 120])
@pytest.mark.parametrize("strength", [0, 0.05, 0.2, 0.6, 0.9, 1])
def test_order_strength_is_reached_without_redundant_arcs(tasks, strength):
    graph = generate(tasks, order_strength=strength, seed=tasks).graph
    pairs = tasks * (tasks - 1) / 2
    ordered = sum(len(nx.descendants(graph, task)) for task in graph)
    assert abs(ordered - strength * pairs) <= 0.5 + 0.001 * pairs
    assert list(graph) == list(range(1, tasks + 1))
    assert len(nx.transitive_reduction(graph).edges) == len(graph.edges)


def test_a_large_line_stays_sparse():
    problem = generate(10_000, order_strength=0.6)
    assert sum(Line.of(problem).count_after) / 49_995_000 == pytest.approx(0.6, abs=0.001)
    assert len(problem.precedence) < 4 * 10_000


def test_times_cover_their_range():
    assert set(generate(200, min_time=3, max_time=7).times.values()) == {3, 4, 5, 6, 7}


def test_the_seed_decides_the_line():
    assert generate(30, seed=4) == generate(30, seed=4)
    assert generate(30, seed=4).precedence != generate(30, seed=5).precedence


@pytest.mark.parametrize(
    "wrong",
    [
        {"tasks": 0},
        {"tasks": 2.5},
        {"order_strength": 1.1},
        {"order_strength": -0.1},
        {"order_strength": float("nan")},
        {"min_time": -1},
        {"max_time": 0},
        {"seed": None},
    ],
)
def test_a_bad_argument_is_named(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        generate(**{"tasks": 5, **wrong})
