import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from ualbp import solve
from ualbp.network import Line
from ualbp.network.weights import LongestPaths, critical_path
from ualbp.problem import exact_times
from ualbp.testing import problems


def afresh(problem, tasks, *, forward):
    graph = (problem.graph if forward else problem.graph.reverse()).subgraph(tasks)
    weights = {}
    for task in nx.topological_sort(graph):
        longest = max((weights[other] for other in graph.pred[task]), default=0)
        weights[task] = longest + exact_times(problem)[task]
    return weights


@given(problems(), st.data())
def test_updates_equal_fresh_weights_whatever_leaves_and_whatever_is_asked(problem, data):
    line, tasks = Line.of(problem), list(problem.times)
    paths, left = LongestPaths(line), set(tasks)
    for gone in data.draw(st.permutations(range(len(tasks)))):
        paths.remove(gone)
        left.remove(tasks[gone])
        expected = afresh(problem, left, forward=True)
        for asked in data.draw(st.lists(st.integers(0, len(tasks) - 1), max_size=3)):
            assert paths.weight(asked) * line.unit == expected.get(tasks[asked], 0)


@given(problems(), st.integers(0, 3))
def test_a_rule_sees_fresh_weights_however_late_it_first_asks(problem, wait):
    def checking(task, side, state):
        left = list(state.unassigned)
        if len(problem.times) - len(left) >= wait:
            assert state.forward_weight(task) == afresh(problem, left, forward=True)[task]
            assert state.backward_weight(task) == afresh(problem, left, forward=False)[task]
        return state.random.random()

    solve(problem, rule=checking)


def test_the_papers_critical_path(paper_example):
    path = critical_path(Line.of(paper_example))
    assert [index + 1 for index in path] == [1, 4, 5, 6, 7, 8, 12]
