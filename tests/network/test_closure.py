import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ualbp.network import Line
from ualbp.testing import problems


@given(problems(), st.sampled_from([1, 3, 8192]))
def test_sums_equal_those_over_the_transitive_closure(problem, block):
    line, index = Line.of(problem), {task: number for number, task in enumerate(problem.times)}
    after = [[index[other] for other in nx.descendants(problem.graph, task)] for task in index]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ualbp.network.closure._BLOCK", block)
        patch.setattr("ualbp.network.line._ROUGH_DIGITS", 2)
        assert line.time_after == [line.load(tasks) for tasks in after]
        assert line.count_after == [len(tasks) for tasks in after]
        assert all(map(int.__le__, line.least_time_after, line.time_after))
