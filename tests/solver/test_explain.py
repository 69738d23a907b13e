import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.lines import chain
from ualbp import explain, solve
from ualbp.plan import places
from ualbp.rules.registry import PAPER_ORDER
from ualbp.testing import problems


def test_table_i(paper_example):
    working = explain(paper_example)
    assert list(working.backward_weights) == list(working.forward_weights) == list(range(1, 13))
    assert list(working.backward_weights.values()) == [34, 27, 24, 29, 26, 20, 15, 13, 8, 15, 11, 7]
    assert list(working.forward_weights.values()) == [5, 8, 12, 8, 14, 19, 21, 27, 20, 23, 27, 34]


def test_table_ii(paper_example):
    working = explain(paper_example)
    assert working.capacity == 11
    assert [(set(s.candidates), s.task, s.side, s.station) for s in working.steps] == [
        ({1, 12}, 12, "back", 1),
        ({11}, 11, "back", 1),
        ({1, 8}, 8, "back", 2),
        ({1, 10}, 1, "front", 2),
        ({4, 10}, 10, "back", 3),
        ({7, 4}, 4, "front", 3),
        ({2, 7}, 2, "front", 3),
        ({9}, 9, "back", 3),
        ({5, 7}, 5, "front", 4),
        ({3, 7}, 3, "front", 4),
        ({6, 7}, 6, "front", 5),
        ({7}, 7, "front", 5),
    ]


@pytest.mark.parametrize(
    ("times", "cycle_time", "capacity"),
    [((4, 4, 4, 4, 1), 10, 9.25), ((9, 1, 1), 10, 9), ((0, 0), 10, 5)],
    ids=["not rounded", "never below the longest task", "no work"],
)
def test_the_modified_cycle_time(times, cycle_time, capacity):
    assert explain(chain(*times), cycle_time).capacity == capacity


@given(problems(), st.sampled_from(PAPER_ORDER), st.sampled_from(["u", "straight"]))
def test_the_working_is_that_of_the_plan_which_solve_gives(problem, rule, layout):
    working = explain(problem, rule=rule, layout=layout, seed=3)
    plan = solve(problem, rule=rule, layout=layout, seed=3)
    assert working.plan.stations == plan.stations
    assert {step.task: (step.station, step.side) for step in working.steps} == {
        task: (place.station, place.side) for task, place in places(plan).items()
    }
    for step in working.steps:
        assert step.scores[0] == (step.task, step.side, max(score for *_, score in step.scores))
