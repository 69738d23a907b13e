"""Plans for the reports to show."""

from functools import cache
from random import Random

import attrs

from tests.lines import PAPER_EXAMPLE, chain
from ualbp import Limit, Move, Plan, Problem, solve
from ualbp.plan.plan import measured_stations, two_sided_stations

AWKWARD = ["=1+1", "<b>x</b>", "[/red]", "$x^$", "\x1b[31mred", "@SUM(A1)", "#N/A", "007"]
SHOWN = [name.replace("\x1b", "\\x1b") for name in AWKWARD]
LONG = [
    "Tighten the left-hand rear suspension bolts to torque",
    "Dişli kutusunu yerleştir",
    "W" * 45,
]


def paper_plan():
    return solve(PAPER_EXAMPLE, rule="ctm")


def plan_of(problem, sides, cycle_time, operators=None, workers=None, **fields):
    stations = measured_stations(problem, sides, cycle_time, operators, workers)
    return Plan(problem, stations, cycle_time, **fields)


def awkward_plan():
    """Every text that a user can give is one that some format would act on."""
    problem = Problem(
        dict.fromkeys(AWKWARD, 5),
        [(AWKWARD[0], AWKWARD[1]), (AWKWARD[3], AWKWARD[4])],
        descriptions=dict(zip(AWKWARD, reversed(AWKWARD), strict=True)),
        together=[AWKWARD[:2]],
        name="=2+2 </title><script>alert(1)</script> $y^$",
    )
    sides = [([AWKWARD[at]], [AWKWARD[at + 1]]) for at in range(0, len(AWKWARD), 2)]
    sides[2] = ([], AWKWARD[4:6])
    return plan_of(problem, sides, 10, rule="<i>$z^$\x07", moves=(Move(AWKWARD[1], 2, 1),))


def restricted_plan():
    """Station 2 stays empty, so that 'c' can be in station 3."""
    problem = chain(4, 3.5, 6, together=[("a", "b")], apart=[("a", "c")])
    problem = attrs.evolve(problem, allowed_stations={"c": [3]}, descriptions={"c": "Press"})
    sides = [("ab", ""), ("", ""), ("", "c")]
    return plan_of(problem, sides, 8, lower_bound=3, moves=(Move("c", 2, 3),))


def overloaded_plan():
    return plan_of(chain(4, 6, 3), [("ab", ""), ("c", "")], 8)


@cache
def generated_plan(tasks, layout="u", long_names=False):
    random = Random(tasks)
    names = [f"{LONG[n % 3]} {n}" if long_names else n for n in range(1, tasks + 1)]
    arcs = [
        (names[random.randrange(max(0, n - 15), n)], names[n])
        for n in range(1, tasks)
        for _ in range(random.choice([0, 1, 1, 2]))
    ]
    descriptions = dict.fromkeys(names[::2], "Mark each bolt with yellow paint " * 2)
    problem = Problem(
        {name: random.randint(2, 120) / 2 for name in names},
        arcs,
        descriptions=descriptions if long_names else {},
    )
    return solve(problem, 150, rule="ctm", layout=layout)


def staffed_plan(names=("Ana", "Ben", "Cem"), **fields):
    """Nobody works at the standard pace, and the third worker has no station."""
    ana, ben, cem = names
    workers = {ana: {"a": 3, "b": 9, "c": 4.5}, ben: {"b": 6}, cem: {"b": 11}}
    problem = chain(8, 1, 2, workers=workers, categories={"a": "VA", "b": "Waste", "c": "VA"})
    return plan_of(problem, [("a", "c"), ("b", "")], 8, workers=[ana, ben], **fields)


def factory_plan(names=("city", "race", "space", "overlock"), **fields):
    """Every term at once. Station 2 is shared, and stations 1 and 2 cross the U."""
    city, race, space, overlock = names
    problem = Problem.from_models(
        {
            city: {"a": 20, "b": 60, "c": 40, "d": 24, "e": 20},
            race: {"a": 28, "b": 80, "c": 48, "e": 12},
        },
        [("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")],
        demand={city: 300, race: 100},
        max_overload=0.1,
        walk_time=4,
        max_operators=2,
        deviations={"a": 3, "e": 4, "b": 6},
        confidence=0.95,
        limits={space: Limit({"a": 2.5, "b": 3, "e": 1}, most=4)},
        machines={"a": overlock, "b": overlock, "d": "press"},
        max_machines=2,
    )
    sides = [("a", "e"), ("b", "d"), ("c", "")]
    return plan_of(problem, sides, 56, operators=[1, 2, 1], **fields)


def two_sided_plan(names="abcde", terms=None, **fields):
    """The right of station 1 waits for the left, station 2 is empty, and 3 has one operator."""
    a, b, c, d, e = names
    problem = Problem(
        {a: 4, b: 2, c: 3, d: 4.5, e: 6},
        [(a, c), (c, e)],
        **{"directions": {a: "left", c: "right"}, **(terms or {})},
    )
    sides, starts = [([a, d], [b, c]), ([], []), ([], [e])], {a: 0, b: 0, c: 4, d: 4, e: 0}
    stations = two_sided_stations(problem, sides, starts, 10)
    return Plan(problem, stations, 10, layout="two-sided", starts=starts, **fields)


@cache
def long_two_sided_plan(tasks, long_names=False):
    """Each station of a straight line, with its tasks dealt to the two sides in turn."""
    plan, starts, ends, sides = generated_plan(tasks, "straight", long_names), {}, {}, []
    problem = plan.problem
    for station in plan.stations:
        free = [0, 0]
        for turn, task in enumerate(station.front):
            before = [ends[each] for each in problem.graph.pred[task] if each in station.front]
            starts[task] = max([free[turn % 2], *before])
            ends[task] = free[turn % 2] = starts[task] + problem.times[task]
        sides.append((station.front[::2], station.front[1::2]))
    cycle_time = max(ends.values())
    stations = two_sided_stations(problem, sides, starts, cycle_time)
    return Plan(problem, stations, cycle_time, layout="two-sided", starts=starts)
