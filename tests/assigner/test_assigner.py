import os
import subprocess
import sys
from functools import partial
from itertools import combinations

import attrs
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from tests.lines import ROOT, chain
from ualbp import InfeasibleError, NoPlanFoundError, Problem, explain, priority_rule, solve
from ualbp.problem import exact_times
from ualbp.problem.generator import generate
from ualbp.quantities import exact
from ualbp.rules.critical_task import ctm
from ualbp.rules.registry import PAPER_ORDER
from ualbp.testing import problems

LAYOUTS = ("u", "straight")


def assert_feasible(plan):
    """The definition once more, so that these tests do not lean on the validator."""
    problem, stations = plan.problem, plan.stations
    path = [task for station in stations for task in station.front]
    assert plan.layout == "u" or len(path) == len(problem.times)
    path += [task for station in reversed(stations) for task in station.back]
    assert len(path) == len(problem.times)
    assert set(path) == set(problem.times)
    assert all(path.index(before) < path.index(after) for before, after in problem.precedence)
    for station in stations:
        assert sum(exact(problem.times[task]) for task in station.tasks) <= exact(plan.cycle_time)
    at = {task: number for number, station in enumerate(stations, 1) for task in station.tasks}
    assert all(at[a] == at[b] for group in problem.together for a, b in combinations(group, 2))
    assert all(at[a] != at[b] for group in problem.apart for a, b in combinations(group, 2))
    assert all(at[task] in allowed for task, allowed in problem.allowed_stations.items())


def sides(plan):
    return " ".join("".join(s.front) + "/" + "".join(s.back) for s in plan.stations)


@settings(max_examples=settings().max_examples // 2)
@given(problems(), st.sampled_from([1, 3]))
def test_every_rule_gives_a_feasible_plan(problem, samples):
    for rule in PAPER_ORDER:
        for layout in LAYOUTS:
            plan = solve(problem, rule=rule, layout=layout, samples=samples)
            assert_feasible(plan)
            assert all(station.tasks for station in plan.stations)


@settings(max_examples=settings().max_examples // 2)
@given(problems(restrictions=True), st.sampled_from([1, 3]))
def test_every_rule_keeps_restrictions_or_owns_up_to_a_dead_end(problem, samples):
    for rule in PAPER_ORDER:
        for layout in LAYOUTS:
            try:
                assert_feasible(solve(problem, rule=rule, layout=layout, samples=samples))
            except (NoPlanFoundError, InfeasibleError):
                assert problem.together or problem.allowed_stations


@given(
    problems() | problems(restrictions=True),
    st.sampled_from(PAPER_ORDER),
    st.sampled_from(LAYOUTS),
    st.integers(1, 6),
    st.sampled_from([1, 3]),
)
def test_every_rule_keeps_within_a_number_of_stations(problem, rule, layout, stations, samples):
    try:
        plan = solve(problem, stations=stations, rule=rule, layout=layout, samples=samples)
    except (NoPlanFoundError, InfeasibleError):
        assert problem.together or problem.apart or problem.allowed_stations
        reject()
    assert_feasible(plan)
    assert len(plan.stations) <= stations
    assert plan.cycle_time == max(station.load for station in plan.stations)


@pytest.mark.parametrize("declared", ["fixed", "falling"])
@given(problems(max_tasks=16) | problems(restrictions=True), st.sampled_from(LAYOUTS))
def test_a_true_declaration_changes_nothing(declared, problem, layout):
    def score(task, side, state):
        weight = state.backward_weight if side == "front" else state.forward_weight
        return weight(task) if declared == "falling" else (state.index(task) + len(side)) % 3

    def outcome(**facts):
        rule = priority_rule(**facts)(partial(score))
        try:
            sampled = solve(problem, rule=rule, layout=layout, samples=3)
            return sampled, explain(problem, rule=rule, layout=layout).steps
        except (NoPlanFoundError, InfeasibleError) as error:
            return str(error)

    assert outcome(**{declared: True}) == outcome()


def test_falling_scores_are_asked_for_a_few_times_a_task():
    calls = []

    @priority_rule(falling=True)
    def counting(task, side, state):
        calls.append(task)
        return ctm(task, side, state)

    solve(generate(1000), 500, rule=counting)
    assert len(calls) < 10 * 1000


@given(problems(), st.sampled_from(PAPER_ORDER))
def test_the_unit_of_time_does_not_matter(problem, rule):
    times = {task: time * 3600 for task, time in exact_times(problem).items()}
    scaled = attrs.evolve(problem, times=times, cycle_time=exact(problem.cycle_time) * 3600)
    one, other = (
        [(s.front, s.back) for s in solve(p, rule=rule).stations] for p in (problem, scaled)
    )
    assert one == other


def test_ties_go_by_input_order_and_then_to_the_front():
    assert sides(solve(Problem(dict.fromkeys("cab", 1)), 2, rule=lambda *_: 0)) == "ca/ b/"


@pytest.mark.parametrize(
    ("restriction", "expected"),
    [
        ({}, "ab/ cd/"),
        ({"together": [("a", "d")]}, "a/d bc/"),
        ({"together": [("b", "c")]}, "a/d bc/"),
        ({"apart": [("a", "b")]}, "a/d bc/"),
        ({"allowed_stations": {"d": [1]}}, "a/d bc/"),
        ({"allowed_stations": {"a": [2], "d": [3]}}, "/ ab/ c/d"),
    ],
)
def test_restrictions_steer_a_rule(restriction, expected):
    assert sides(solve(chain(1, 1, 1, 1, **restriction), 2, rule="stn")) == expected


def test_a_dead_end_does_not_claim_that_no_plan_exists():
    problem = Problem({"a": 2, "b": 2, "c": 2}, [("b", "c")], allowed_stations={"c": [2]})
    with pytest.raises(NoPlanFoundError, match=r"'stn' .* dead end at station 2.*may still exist"):
        solve(problem, 2, rule="stn", layout="straight")
    assert sides(solve(problem, 2, rule="stn", layout="straight", samples=30)) == "b/ c/ a/"


@pytest.mark.parametrize("rule", ["ctm", "rpw"])
def test_a_chain_of_3000_tasks(rule):
    problem = Problem(dict.fromkeys(range(3000), 1), [(task, task + 1) for task in range(2999)])
    assert len(solve(problem, 10, rule=rule).stations) == 300


def test_sampling_never_loses_to_one_pass_and_can_beat_it():
    def quality(problem, samples):
        plan = solve(problem, 150, rule="ctm", samples=samples)
        return len(plan.stations), plan.smoothness_index

    lines = [generate(25, seed=seed) for seed in range(8)]
    pairs = [(quality(line, 20), quality(line, 1)) for line in lines]
    assert all(sampled <= single for sampled, single in pairs)
    assert any(sampled[0] < single[0] for sampled, single in pairs)


@pytest.mark.parametrize(
    ("rule", "samples", "random"), [("ctm", 1, False), ("ctm", 5, True), ("rnd", 1, True)]
)
def test_a_plan_has_a_seed_when_the_seed_matters(rule, samples, random):
    plans = [solve(generate(30), 150, rule=rule, samples=samples, seed=s) for s in (1, 1, 2, 3)]
    assert plans[0] == plans[1]
    assert plans[0].seed == (1 if random else None)
    assert (len(set(plans)) > 1) == random


SOLVES_WITH_TEXT_IDS = """
import ualbp
names = [f"task {number}" for number in range(20)]
problem = ualbp.Problem(
    {name: 1 + number % 3 for number, name in enumerate(names)},
    set(zip(names, names[7:])),
    together={frozenset(names[:3]), frozenset(names[10:12])},
    apart=[set(names[3:6])],
)
for rule in ualbp.available_rules():
    print(ualbp.solve(problem, 9, rule=rule, samples=3).stations)
"""


def test_plans_do_not_depend_on_the_hash_seed():
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", SOLVES_WITH_TEXT_IDS],
            cwd=ROOT,
            env={**os.environ, "PYTHONHASHSEED": seed},
        )
        for seed in "123"
    }
    assert len(outputs) == 1
    assert b"task 19" in outputs.pop()


@pytest.mark.parametrize("layout", ["u", "straight"])
def test_setting_large_apart_groups_aside_changes_no_plan(layout, monkeypatch):
    line = generate(400, order_strength=0.2, seed=3)
    groups = [list(line.times)[::3], list(line.times)[:300:2], list(line.times)[5:9]]
    problem = Problem(line.times, line.precedence, apart=groups)
    asked = {"cycle_time": 4 * max(line.times.values()), "layout": layout, "rule": "stn"}
    plan = solve(problem, **asked)
    monkeypatch.setattr("ualbp.assigner.candidates._LARGE_GROUP", 1000)
    assert solve(problem, **asked) == plan
