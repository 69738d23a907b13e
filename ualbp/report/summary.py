"""What every report says about a plan, worded once. All text from here is printable."""

import math
from collections.abc import Iterable

from ualbp.plan import Plan, Station, bound_text, cycle_text, places
from ualbp.plan.plan import AnySide, sides_of
from ualbp.plan.proof.claims import counted as counted
from ualbp.problem import Problem, Task, exact_times
from ualbp.quantities import exact, format_need, format_time
from ualbp.report.categories import categories
from ualbp.report.terminal import printable
from ualbp.report.terms import HEADING, is_shared, terms_of


def unit(plan: Plan) -> str:
    """Return what the size of the line, and so a bound on it, is counted in."""
    return "operator" if is_shared(plan) else "station"


def description(problem: Problem, task: Task) -> str:
    """Return a task's description on one line, or '' if it has none."""
    return printable(" ".join(problem.descriptions.get(task, "").split()))


def sides(plan: Plan, station: Station) -> dict[AnySide, tuple[Task, ...]]:
    """Return a station's tasks on each side that its line has."""
    if plan.layout == "straight":
        return {"front": station.front}
    return sides_of(plan, station)


def side_titles(plan: Plan) -> list[str]:
    """Return the headers of the columns that hold :func:`sides`."""
    return {"u": ["Front", "Back"], "straight": ["Tasks"], "two-sided": ["Left", "Right"]}[
        plan.layout
    ]


def outline(plan: Plan) -> str:
    """Return the shape and size of the line, and the rule that balanced it."""
    shape = {"u": "U-line", "straight": "Straight line", "two-sided": "Two-sided line"}[plan.layout]
    method = "" if plan.rule is None else f", by rule {printable(plan.rule)}"
    return f"{shape} of {counted(len(plan.problem.times), 'task')}{method}"


def title(plan: Plan) -> str:
    """Return the outline, after the problem's name if it has one."""
    name = printable(plan.problem.name)
    return f"{name}: {outline(plan)}" if name else outline(plan)


def measures(plan: Plan) -> dict[str, str]:
    """Return the paper's measures, by label."""
    index, has_crews = plan.smoothness_index, is_shared(plan) or plan.layout == "two-sided"
    return {
        "Stations": str(len(plan.stations)),
        **({"Operators": str(plan.operators)} if has_crews else {}),
        "Cycle time": cycle_text(plan),
        "Efficiency": f"{plan.efficiency:.2f} %",
        # Times in hours must not make an uneven line look perfectly smooth.
        "Smoothness index": f"{index:.4g}" if 0 < index < 0.01 else f"{index:.4f}",
    }


def verdicts(plan: Plan) -> list[str]:
    """Return the sentences that follow the measures. The last two are the status and its proof."""
    crossing = [crossing_status(plan)] if plan.layout == "u" else []
    return [*crossing, proof_status(plan), printable(plan.proof)]


def crossing_status(plan: Plan) -> str:
    """Say how many operators of a U cross it, and what the U gained."""
    count = sum(each.operators for each in plan.stations if each.front and each.back)
    who = f"{count} of {counted(plan.operators, 'operator')}" if count else "No operator"
    return f"{who} {'cross' if count > 1 else 'crosses'} the U{_gain(plan)}."


def _gain(plan: Plan) -> str:
    # Unfolding the U renumbers the stations of its back, which allowed stations may forbid.
    unfolds = not (plan.problem.allowed_stations and any(each.back for each in plan.stations))
    if unfolds and not plan.crossings:
        return ": a straight line does as well"
    if plan.straight_line is None:
        return ""
    bound, found = plan.straight_line
    if bound is None:
        return "; no straight line is possible"
    value = plan.operators if plan.objective == "stations" else exact(plan.cycle_time)
    if found is not None and exact(found) <= value:
        if exact(found) < value:
            return "; a straight line does better"
        same = f"needs no more {unit(plan)}s" if plan.objective == "stations" else "is as fast"
        return f"; a straight line {same}"
    gain = exact(bound) - value
    if gain <= 0:
        return "; no straight line as good was found"
    least = "" if found is not None and exact(found) == exact(bound) else "at least "
    if plan.objective == "stations":
        fewer = f"one {unit(plan)}" if gain == 1 else f"{gain} {unit(plan)}s"
        return f"; it needs {least}{fewer} fewer than a straight line"
    # A bound that only just rules out a tie says nothing of how much is gained.
    if least and 100 * gain < value:
        return "; a straight line cannot match it"
    saved = format_time(gain, math.floor) if least else format_time(gain)
    return f"; its cycle time is {least}{saved} shorter than a straight line's"


def proof_status(plan: Plan) -> str:
    """Say how good the plan is known to be. The word 'optimal' appears only with a proof."""
    problem, count, noun, bound = plan.problem, plan.operators, unit(plan), exact(plan.lower_bound)
    if plan.layout == "two-sided":
        if plan.objective == "stations" and bound:
            return _two_sided_status(plan)
        count = len(plan.stations)
    whoever = ", however the workers are chosen and placed" if problem.workers else ""
    if plan.is_optimal and plan.objective == "stations":
        return f"Proven optimal: no plan with this cycle time has fewer {noun}s{whoever}."
    times, crew = exact_times(problem), problem.max_operators
    longest = max(times, key=times.__getitem__)
    # With workers these are standard times, which bind nothing.
    if plan.is_optimal and not problem.workers and times[longest] == crew * bound > 0:
        whose = f" of the {crew} operators who may share it" if crew > 1 else ""
        return (
            f"Proven optimal: task {printable(longest)} alone takes the whole cycle time{whose}, "
            f"so more {noun}s would not shorten it."
        )
    if plan.is_optimal:
        shorter = f"a shorter cycle time{precision(plan)}{whoever}"
        return f"Proven optimal: no plan with {counted(count, noun)} has {shorter}."
    if not bound:
        return "Not proven: no lower bound is known."
    if plan.objective == "stations":
        gap = f"may be up to {counted(count - int(bound), noun)}"
    else:
        gap = f"the cycle time may be up to {format_need(exact(plan.cycle_time) - bound)}"
    return f"Not proven: {gap} above the optimum (lower bound {bound_text(plan)})."


def _two_sided_status(plan: Plan) -> str:
    fewest = "no plan with this cycle time has fewer stations"
    if plan.is_optimal:
        return f"Proven optimal: {fewest}, and none with as many has fewer operators."
    if over := len(plan.stations) - int(exact(plan.lower_bound)):
        gap = f"{counted(over, 'station')} above the optimum (lower bound {bound_text(plan)})"
        stations = f"Not proven: may be up to {gap}."
    else:
        stations = f"Stations proven: {fewest}."
    if not (bound := plan.operator_bound):
        return f"{stations} No lower bound on operators is known."
    if bound == plan.operators:
        return f"{stations} No plan with at most as many stations has fewer operators."
    gap = f"{plan.operators - bound} above the fewest for these stations"
    return f"{stations} Operators not proven: may be up to {gap} (lower bound {bound})."


def precision(plan: Plan) -> str:
    """Qualify the proof of a shortest cycle time, if a margin's root had it rounded up."""
    return "" if plan.problem.confidence is None else ", to within 0.1 %"


def listings(plan: Plan) -> dict[str, list[str]]:
    """Return the notes, the categories' totals, the restrictions and the changes, by heading."""
    problem, place = plan.problem, places(plan)
    found = {
        HEADING: list(terms_of(plan).notes),
        "Work by category": [f"{each.name}: {each.total(plan)}" for each in categories(plan)],
        "Restrictions": _restrictions(problem),
        "Moves": [] if plan.moves is None else _moves(plan),
        "Workers who move": [
            f"From {_post(old)} to {_post(new)}: {printable(who)}"
            for who, old, new in plan.worker_moves
        ],
        "Changes of side": [
            f"To the {place[task].side} of station {place[task].station}: {_named(problem, task)}"
            for task in plan.side_changes
        ],
        "New tasks": [
            f"In station {place[task].station}: {_named(problem, task)}" for task in plan.added
        ],
        "Dropped tasks": list(map(printable, plan.dropped)),
    }
    return {title: items for title, items in found.items() if items}


def _restrictions(problem: Problem) -> list[str]:
    def listed(values: Iterable[object]) -> str:
        return ", ".join(map(printable, values))

    return [
        *(f"Together in one station: {listed(group)}" for group in problem.together),
        *(f"Apart, in different stations: {listed(group)}" for group in problem.apart),
        *(
            f"Only in station{'s' if len(stations) > 1 else ''} {listed(stations)}: "
            f"{_named(problem, task)}"
            for task, stations in problem.allowed_stations.items()
        ),
    ]


def _moves(plan: Plan) -> list[str]:
    if not plan.moves:
        return ["No task changes station."]
    count = len(plan.moves)
    return [
        f"{counted(count, 'task')} {'changes' if count == 1 else 'change'} station.",
        *(
            f"From station {move.old} to {move.new}: {_named(plan.problem, move.task)}"
            for move in plan.moves
        ),
    ]


def _post(number: int | None) -> str:
    return "no station" if number is None else f"station {number}"


def _named(problem: Problem, task: Task) -> str:
    text = description(problem, task)
    return f"{printable(task)} ({text})" if text else printable(task)
