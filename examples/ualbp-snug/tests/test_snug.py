from itertools import pairwise

from hypothesis import given, settings

from ualbp import Problem, solve
from ualbp.testing import check_rule, problems


def test_it_conforms():
    # By name, which also shows that the entry point works.
    check_rule("snug")


def test_it_prefers_an_exact_fit():
    problem = Problem({"a": 6, "b": 4, "c": 3, "d": 3}, [("a", "b"), ("a", "c"), ("c", "d")], 10)
    assert solve(problem, rule="snug", layout="straight").stations[0].front == ("a", "b")


@settings(deadline=None)
@given(problems())
def test_it_never_leaves_two_stations_that_would_fit_in_one(problem):
    stations = solve(problem, rule="snug").stations
    assert all(one.idle < other.load for one, other in pairwise(stations))
