"""``solve``: choose the method, run it, and return a validated plan."""

from __future__ import annotations

from collections.abc import Callable
from os import PathLike
from typing import Any, TypeAlias

import networkx as nx

from ualbp.assigner.passes import Passes
from ualbp.assigner.rule import RuleFunction
from ualbp.errors import InputError, NoPlanFoundError
from ualbp.plan import Plan
from ualbp.problem import Problem
from ualbp.quantities import Number, exact, whole_number
from ualbp.request import Request
from ualbp.rules.registry import PAPER_ORDER, resolve_rule

Source: TypeAlias = "Problem | nx.DiGraph[Any] | str | PathLike[str]"


def as_problem(source: Source) -> Problem:
    """Return the problem in a graph or a file."""
    if isinstance(source, Problem):
        return source
    if isinstance(source, nx.Graph):
        return Problem.from_graph(source)
    if isinstance(source, str | PathLike):
        from ualbp.io.reading import read

        return read(source)
    raise InputError(f"expected a Problem, a DiGraph or a path, got {type(source).__name__}")


def solve(
    problem: Source,
    cycle_time: Number | None = None,
    *,
    stations: int | None = None,
    layout: str = "u",
    rule: str | RuleFunction | None = None,
    samples: int = 1,
    smooth: bool = True,
    time_limit: float = 10.0,
    seed: int = 0,
    progress: Callable[[Plan], object] | None = None,
) -> Plan:
    """Balance a line with one rule, or with the best of the built-in rules."""
    request = Request.checked(as_problem(problem), cycle_time, stations, layout)
    plans, line = [], request.line
    for each in PAPER_ORDER if rule is None else [rule]:
        passes = Passes(
            request.problem, line, resolve_rule(each), seed, whole_number(samples, "samples")
        )
        try:
            if request.capacity is None:
                bound = max(*line.times, -(-sum(line.times) // request.stations))
                sides = passes.within_stations(request.stations, bound)
            else:
                bound = max(1, -(-sum(line.times) // max(1, request.capacity)))
                sides = passes.at_cycle_time(exact(request.cycle_time))
        except NoPlanFoundError:
            if rule is not None:
                raise
            continue
        name = None if rule is None else passes.rule.name
        plans.append(request.plan(sides, bound, seed if passes.used_seed else None, name))
    if not plans:
        raise NoPlanFoundError("every built-in rule ran into a dead end")
    return min(plans, key=lambda p: (p.cycle_time, len(p.stations), p.smoothness_index))
