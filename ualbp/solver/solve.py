"""``solve``: choose the method, run it, and return a validated plan."""

import math
import numbers
from collections.abc import Callable

from ualbp.assigner.clock import Clock
from ualbp.assigner.passes import Passes
from ualbp.assigner.rule import RuleFunction
from ualbp.errors import InfeasibleError, InputError, NoPlanFoundError
from ualbp.network import joined
from ualbp.plan import Plan
from ualbp.quantities import Number, exact, whole_number
from ualbp.rules.registry import resolve_rule
from ualbp.solver.best_plan import Search
from ualbp.solver.request import Request
from ualbp.solver.sources import Assignment, Source, as_places, as_problem, opened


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
) -> Plan:
    """Balance a line: the fewest stations for a cycle time, or the shortest cycle for a crew.

    Parameters
    ----------
    problem
        A :class:`Problem`, a ``networkx.DiGraph`` with the node attribute ``"time"``, or a path.
    cycle_time
        The time each station has. The default is the problem's own, unless `stations` is given.
    stations
        The most stations allowed. Alone, it asks for the shortest cycle time; with `cycle_time`,
        for a plan that meets both.
    layout : {"u", "straight"}, optional
        The shape of the line. The default is a U, unless `start` is a plan with its own layout.
    rule
        A priority rule's name, a function, or ``"module:function"``. The plan is then one pass of
        that rule: there is no search and no smoothing, and `time_limit` does not apply.
    samples
        With `rule`, how many passes to make. All but the first are noisy, and the best is kept.
    start
        Today's plan: a :class:`Plan`, a file with a station column, or a mapping from task to
        station. Among the best plans, the search then looks for the fewest moves instead of the
        smoothest loads.
    smooth
        Whether the search also evens out the loads.
    time_limit
        Seconds from this call until the search stops. A first plan is made even if that is later.
    seed
        For random choices. The same input and seed give the same plan, if no search is cut short.
    progress
        Called with the best plan each time the search improves it or its bound.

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
    start = None if start is None else opened(start)
    if layout is None:
        layout = start.layout if isinstance(start, Plan) else "u"
    request = Request.checked(as_problem(problem), cycle_time, stations, layout)
    if rule is not None:
        passes = Passes(request.problem, request.line, resolve_rule(rule), seed, samples)
        return _by_rule(request, passes)
    current = None if start is None else as_places(start, request.problem)
    return Search(request, current, seed, clock, progress).run(smooth)


def checked_seconds(time_limit: object) -> float:
    """Return a time limit as a float. Infinity means no limit."""
    return math.inf if time_limit == math.inf else float(exact(time_limit, "the time limit"))


def checked_seed(seed: object) -> int:
    """Return a seed as an ``int``."""
    if not isinstance(seed, numbers.Integral):
        raise InputError(f"the seed must be a whole number, got {seed!r}")
    return int(seed)


def _by_rule(request: Request, passes: Passes) -> Plan:
    line, bound, most = request.line, request.quick_bound(), request.stations or math.inf
    if request.cycle_time is None:
        found = list(passes.within_stations(request.stations or 1))
        sides = min(reversed(found), key=lambda s: line.largest_load(joined(s)), default=None)
    elif bound > most:
        raise InfeasibleError(
            f"proven impossible: at that cycle time it takes at least {bound} stations, not {most}"
        )
    else:
        sides = passes.at_cycle_time(exact(request.cycle_time))
    if sides is None or len(sides) > most:
        raise NoPlanFoundError(
            f"rule {passes.rule.name!r} found no plan with at most {most} stations, though one "
            "may exist: leave out the rule to use the search"
        )
    return request.plan(sides, bound, passes.seed if passes.used_seed else None, passes.rule.name)
