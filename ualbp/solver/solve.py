"""``solve``: choose the method, run it, and return a validated plan."""

import math
from collections.abc import Callable
from typing import cast

from ualbp.assigner.clock import Clock
from ualbp.assigner.passes import Passes
from ualbp.assigner.rule import RuleFunction
from ualbp.errors import InfeasibleError, InputError, NoPlanFoundError
from ualbp.plan import Plan
from ualbp.problem import Problem
from ualbp.quantities import Number, checked_seconds, checked_seed, exact, whole_number
from ualbp.rules.registry import resolve_rule
from ualbp.search.order import Prefer
from ualbp.solver.best_plan import Search
from ualbp.solver.request import Request
from ualbp.solver.sources import (
    Assignment,
    Source,
    as_places,
    as_problem,
    as_reading,
    opened,
    saved_layout,
)


def solve(
    problem: Source,
    cycle_time: Number | None = None,
    *,
    stations: int | None = None,
    layout: str | None = None,
    rule: str | RuleFunction | None = None,
    samples: int = 1,
    start: "Assignment | None" = None,
    smooth: bool = True,
    time_limit: float = 10.0,
    seed: int = 0,
    progress: Callable[[Plan], object] | None = None,
    prefer: str | None = None,
) -> Plan:
    """Balance a line: the fewest stations for a cycle time, or the shortest cycle for a crew.

    Parameters
    ----------
    problem
        A :class:`Problem`, a ``networkx.DiGraph`` with the node attribute ``"time"``, or anything
        that :func:`read` takes, such as a path or a DataFrame.
    cycle_time
        The time each station has. The default is the problem's own, unless `stations` is given.
    stations
        The most stations allowed. Alone, it asks for the shortest cycle time; with `cycle_time`,
        for a plan that meets both. Where stations may be shared, it counts operators. With workers
        and no cycle time, the default is all of them.
    layout : {"u", "straight", "two-sided"}, optional
        The shape of the line. The default is that of `start` or of a file that ualbp wrote, and
        otherwise a U.
    rule
        A priority rule's name, a function, or ``"module:function"``. The plan is then one pass of
        that rule: there is no search and no smoothing, and `time_limit` does not apply.
    samples
        With `rule`, how many passes to make. All but the first are noisy, and the best is kept.
    start
        Today's plan: a :class:`Plan`, a file with a station column, or a mapping from task to
        station. Among the best plans, the search then looks for the fewest moves and changes of
        side before anything that `prefer` asks.
    smooth
        Whether the search chooses among the best plans by `prefer`.
    time_limit
        Seconds from this call until the search stops. A first plan is made even if that is later.
    seed
        For random choices. The same input and seed give the same plan, if no search is cut short.
    progress
        Called with the best plan each time the search improves it or its bound.
    prefer : {None, "even", "simple"}
        Which of the best plans to return. "even" asks for the most even loads, however small the
        gain. "simple" asks for the fewest operators who cross the U, and then for related work in
        few stations. The default is the simplest plan whose smoothness index is within 1 % of the
        cycle time of the least.

    Returns
    -------
    Plan
        It has passed :func:`validate`.

    Raises
    ------
    InputError
        The problem or an argument cannot be used.
    InfeasibleError
        It is proven that there is no plan.
    NoPlanFoundError
        Restrictions or `stations` left no plan found in time, or a rule met a dead end.
    Interrupted
        Ctrl-C stopped the search. The exception holds the best plan so far.

    Examples
    --------
    >>> from ualbp import Problem
    >>> line = Problem({"A": 5, "B": 8, "C": 3}, [("A", "B"), ("B", "C")])
    >>> solve(line, cycle_time=8)
    <Plan: 2 stations, cycle time 8, optimal>
    >>> solve(line, stations=2, layout="straight")
    <Plan: 2 stations, cycle time 11, optimal>
    """
    clock = Clock(checked_seconds(time_limit))
    samples, seed = whole_number(samples, "samples"), checked_seed(seed)
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function that takes a plan, got {progress!r}")
    if rule is None and samples > 1:
        raise InputError("samples are passes of a rule: name the rule (rule=, --rule)")
    if rule is not None and start is not None:
        raise InputError("a rule cannot start from a plan: leave out the rule to rebalance")
    if prefer not in (None, "even", "simple"):
        raise InputError(f"prefer must be 'even', 'simple' or None, got {prefer!r}")
    if rule is not None and prefer is not None:
        raise InputError("a rule makes one plan, so there is none to prefer: leave out one of them")
    reading = as_reading(problem, layout)
    today = None if start is None else opened(start, reading.problem, layout or reading.layout)
    layout = saved_layout(today, reading) if layout is None else layout
    request = Request.checked(as_problem(reading.problem, layout), cycle_time, stations, layout)
    if rule is not None:
        passes = Passes(request.problem, request.line, resolve_rule(rule), seed, samples)
        return _by_rule(request, passes)
    current = None if today is None else as_places(today, request.problem, request.layout)
    return Search(
        request, current, cast(Prefer, prefer if smooth else "even"), seed, clock, progress
    ).run(smooth)


def _by_rule(request: Request, passes: Passes) -> Plan:
    bound, name = request.quick_bound(), passes.rule.name
    if request.cycle_time is None:
        found = list(passes.within_stations(request.stations or 1, bound))
        filled = min(reversed(found), key=lambda each: request.staffing(each).cycle, default=None)
    else:
        check_crew(request.problem, request.stations, name, bound=bound)
        filled = passes.at_cycle_time(exact(request.cycle_time))
    used = request.staffing(filled).size if filled else math.inf
    check_crew(request.problem, request.stations, name, used=used)
    assert filled is not None
    return request.plan(filled, bound, passes.seed if passes.used_seed else None, name)


def check_crew(
    problem: Problem, most: int | None, rule: object, bound: Number = 0, used: float = 0
) -> None:
    """Refuse a rule's plan if it, or the bound on every plan, has more than `most` stations."""
    crew = "operators" if problem.max_operators > 1 else "stations"
    if most is not None and bound > most:
        raise InfeasibleError(
            f"proven impossible: at that cycle time it takes at least {bound} {crew}, not {most}"
        )
    if most is not None and used > most:
        raise NoPlanFoundError(
            f"rule {rule!r} found no plan with at most {most} {crew}, though one "
            "may exist: leave out the rule to use the search"
        )
