"""What a line's terms add to its reports, computed and worded once. All text is printable.

A new kind of term is one function here, with an entry in ``_TERMS``.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from statistics import NormalDist

import attrs

from ualbp.plan import Plan, Station
from ualbp.plan.figures import rough_text, use_text, work_text
from ualbp.plan.plan import walk_of
from ualbp.problem import Problem, Task
from ualbp.problem.variation import quantile, variance
from ualbp.quantities import Exact, Measure, exact, format_limit, format_need, format_time
from ualbp.report.schedule import lanes
from ualbp.report.terminal import printable

HEADING = "Notes"


@attrs.frozen
class Column:
    """A value for each station: as a spreadsheet holds it, and as `texts` for people.

    A text is empty where there is nothing to say. A `main` column is one without which load and
    idle time would not add up, so it comes first, and stands beside them.
    """

    title: str
    values: Sequence[float] | Sequence[str]
    texts: Sequence[str]
    main: bool = False

    @property
    def is_figure(self) -> bool:
        """Whether the values are numbers."""
        return not isinstance(self.values[0], str)


@attrs.frozen
class Terms:
    """Columns for a table of the stations, sentences to follow it, and facts about tasks."""

    columns: Sequence[Column] = ()
    notes: Sequence[str] = ()
    facts: Sequence[tuple[str, Mapping[Task, str]]] = ()

    def of_station(self, number: int, main: bool = False) -> list[str]:
        """Return a phrase for each column, or each `main` one, that has something to say."""
        return [
            f"{column.title}: {column.texts[number - 1]}"
            for column in self.columns
            if column.texts[number - 1] and (column.main or not main)
        ]


def terms_of(plan: Plan) -> Terms:
    """Return what all the terms add, which for a plain line is nothing."""
    found = [term(plan) for term in _TERMS]
    return Terms(
        sorted((column for each in found for column in each.columns), key=lambda c: not c.main),
        [note for each in found for note in each.notes],
        [fact for each in found for fact in each.facts],
    )


def is_shared(plan: Plan) -> bool:
    """Whether operators may take units in turn. A checked line may share without leave."""
    has_crews = plan.problem.max_operators > 1 or plan.operators > len(plan.stations)
    return has_crews and plan.layout != "two-sided"


def task_times(plan: Plan) -> Mapping[Task, Measure]:
    """Return the time that each task takes where it stands, which with workers is their own."""
    times, workers = dict(plan.problem.times), plan.problem.workers or {}
    for station in plan.stations:
        own = workers.get(station.worker, {})
        times.update((task, own[task]) for task in station.tasks if task in own)
    return times


def worker_name(station: Station) -> str:
    """Return who stands at a station, or '' if nobody is named."""
    return "" if station.worker is None else printable(station.worker)


def margin(problem: Problem, station: Station) -> Exact:
    """Return the time that a station keeps in hand to finish with the line's confidence."""
    if problem.confidence is None:
        return 0
    return quantile(problem.confidence) * _deviation(problem, station)


def worst_cycle(problem: Problem, station: Station) -> Exact:
    """Return the longest model's time on each side, with the walk and the margin."""
    sides = station.front, station.back
    work = sum(max(_total(times, side) for times in problem.models.values()) for side in sides)
    return work + walk_of(problem, *sides) + margin(problem, station)


def _workers(plan: Plan) -> Terms:
    if not (workers := plan.problem.workers):
        return Terms()
    notes, alone = ["Times and loads are those of each station's worker."], defaultdict(list)
    placed = {station.worker for station in plan.stations}
    if spare := [printable(who) for who in workers if who not in placed]:
        notes.append(f"Without a station: {', '.join(spare)}.")
    for task in plan.problem.times:
        if len(able := [who for who, times in workers.items() if task in times]) == 1:
            alone[able[0]].append(printable(task))
    notes += [
        f"Only {printable(who)} can do: {', '.join(alone[who])}." for who in workers if who in alone
    ]
    names = list(map(worker_name, plan.stations))
    return Terms([Column("Worker", names, names, main=True)], notes)


def _sharing(plan: Plan) -> Terms:
    if not is_shared(plan):
        return Terms()
    crews = [station.operators for station in plan.stations]
    note = (
        f"Operators: at most {plan.problem.max_operators} to a station. They take units in turn "
        "and each does all its tasks, so the station has one cycle time for each of them."
    )
    return Terms([Column("Operators", crews, list(map(str, crews)), main=True)], [note])


def _two_sides(plan: Plan) -> Terms:
    facts = [("Direction", plan.problem.directions)]
    if plan.layout != "two-sided":
        note = "Directions bind only on a two-sided line."
        return Terms(notes=[note], facts=facts) if plan.problem.directions else Terms()
    crews = [station.operators for station in plan.stations]
    waits = [sum(lane.waiting for lane in lanes(plan, s).values()) for s in plan.stations]
    texts = [format_time(wait, beside=plan.cycle_time) if wait else "" for wait in waits]
    columns = [
        Column("Operators", crews, list(map(str, crews)), main=True),
        Column("Waiting", _floats(waits), texts, main=True),
    ]
    note = (
        "A station's left and right operators work on one unit at once, and times count from the "
        "start of its cycle. Its idle time is their waiting and what is left at the end."
    )
    return Terms(columns, [note], facts)


def _walking(plan: Plan) -> Terms:
    problem = plan.problem
    if not problem.walk_time:
        return Terms()
    time = format_time(problem.walk_time)
    if plan.layout != "u":
        return Terms(notes=[f"Walk: {time} across a U, which a straight line does not need."])
    walks = [walk_of(problem, each.front, each.back) for each in plan.stations]
    column = Column("Walk", _floats(walks), [time if walk else "" for walk in walks], main=True)
    return Terms([column], [f"Walk: {time} to cross the U and come back. It is not in the load."])


def _study(plan: Plan) -> Terms:
    # A study always gives deviations. Without them, this is a column of the user's own remarks.
    if plan.problem.deviations is None or "Observations" not in plan.problem.details:
        return Terms()
    return Terms(notes=["Times are plain means of the observations, with no rating or allowance."])


def _variation(plan: Plan) -> Terms:
    problem, confidence = plan.problem, plan.problem.confidence
    if problem.deviations is None:
        return Terms()
    facts = [("Deviation", _written(problem.deviations))]
    # The chance of a sum says nothing of two operators who wait for each other.
    if plan.layout == "two-sided":
        return Terms(notes=["Deviations bind nothing on a two-sided line."], facts=facts)
    # With fewer places than the confidence has, a station that meets it would seem not to.
    wanted = "" if confidence is None else _percent(confidence)
    places = min(3, max(1, len(wanted.removesuffix(" %").partition(".")[2])))
    chances, texts = zip(*(_chance(problem, each, places) for each in plan.stations), strict=True)
    columns = [Column("In time", chances, texts)]
    of_what = "a unit of the mean work" if problem.models else "a unit"
    notes = [f"In time: the chance of finishing {of_what}, if times are normal and independent."]
    if confidence is None:
        notes.append("No confidence is set, so the deviations bind nothing.")
    else:
        margins = [margin(problem, each) for each in plan.stations]
        columns.insert(0, Column("Margin", _floats(margins), [rough_text(m) for m in margins]))
        notes.insert(0, f"Margin: the idle time needed to finish with a chance of {wanted}.")
    return Terms(columns, notes, facts)


def _deviation(problem: Problem, station: Station) -> Exact:
    """Return the deviation of a station's work. A rational root is exact, so a tie stays one."""
    given = problem.deviations or {}
    square, scale = sum(variance(given.get(task, 0)) for task in station.tasks), 10**20
    root = math.isqrt(square.numerator * square.denominator * scale**2)
    return Fraction(root, square.denominator * scale)


def _chance(problem: Problem, station: Station, places: int) -> tuple[float, str]:
    """Return the chance of finishing in time, and a text that claims no more than that."""
    deviation = _deviation(problem, station)
    if not deviation:
        return (1.0, "100 %") if station.idle >= 0 else (0.0, "0 %")
    chance, whole = NormalDist().cdf(float(station.idle) / float(deviation)), 10 ** (places + 2)
    # The quantile has six decimals, which may leave a station that fits a hair short.
    steps = math.floor((chance + 3e-7) * whole)
    above = "> " if steps >= whole - 1 and chance * whole > whole - 1 else ""
    return chance, f"{above}{min(steps, whole - 1) / 10**places:.{places}f} %"


def _models(plan: Plan) -> Terms:
    problem, columns, crews = plan.problem, [], [each.operators for each in plan.stations]
    if not problem.models:
        return Terms()
    for name, times in problem.models.items():
        loads = [_total(times, each.tasks) for each in plan.stations]
        texts = [work_text(plan, *each) for each in zip(loads, crews, strict=True)]
        columns.append(Column(f"Load ({printable(name)})", _floats(loads), texts))
    mix = ", ".join(f"{format_time(n)} x {printable(name)}" for name, n in problem.demand.items())
    notes = [f"Times and loads are the models' means, weighted by demand: {mix}."]
    # An operator has to see that a model skips a task.
    skipped = dict.fromkeys(problem.times, 0)
    facts = [
        (f"Time ({printable(name)})", _written({**skipped, **times}))
        for name, times in problem.models.items()
    ]
    # There a model's cycle is the length of a schedule, which no sum of times gives.
    if plan.layout == "two-sided":
        return Terms(columns, notes, facts)
    worst = [worst_cycle(problem, each) for each in plan.stations]
    write = format_need if problem.confidence is None else rough_text
    if problem.max_overload is None:
        texts, cap = list(map(write, worst)), "No cap is set."
    else:
        most = (1 + exact(problem.max_overload)) * exact(plan.cycle_time)
        texts = [use_text(time, k * most, write) for time, k in zip(worst, crews, strict=True)]
        by = f"by up to {_percent(problem.max_overload)}"
        cap = f"It may exceed the station's time {by}." if problem.max_overload else "It must fit."
    parts = {
        "the longest model on the front" if plan.layout == "u" else "the longest model": True,
        "the longest on the back": plan.layout == "u",
        "the walk": plan.layout == "u" and problem.walk_time,
        "the margin": problem.confidence is not None,
    }
    notes.append(f"Worst cycle: {' + '.join(part for part, has in parts.items() if has)}. {cap}")
    return Terms([*columns, Column("Worst cycle", _floats(worst), texts)], notes, facts)


def _limits(plan: Plan) -> Terms:
    columns, facts, mosts = [], [], []
    for name, limit in plan.problem.limits.items():
        title, used = printable(name), [_total(limit.amounts, s.tasks) for s in plan.stations]
        columns.append(Column(title, _floats(used), [use_text(u, exact(limit.most)) for u in used]))
        facts.append((title, _written(limit.amounts)))
        mosts.append(f"{title} {format_limit(limit.most)}")
    return Terms(columns, [f"Limits for each station: {', '.join(mosts)}."] if mosts else [], facts)


def _machines(plan: Plan) -> Terms:
    problem, needed, texts = plan.problem, Counter[str](), []
    if problem.machines is None:
        return Terms()
    machines = {task: printable(kind) for task, kind in problem.machines.items()}
    for station in plan.stations:
        if plan.layout == "two-sided":
            sides = station.left, station.right
            used = (dict.fromkeys(machines[t] for t in side if t in machines) for side in sides)
            kinds = Counter(kind for side in used for kind in side)
            texts.append(", ".join(k + " (both sides)" * (n > 1) for k, n in kinds.items()))
        else:
            crew = station.operators
            kinds = Counter({machines[task]: crew for task in station.tasks if task in machines})
            texts.append(", ".join(kinds) + (f" ({crew} of each)" if kinds and crew > 1 else ""))
        needed.update(kinds)
    by_kind = ", ".join(f"{count} x {kind}" for kind, count in needed.most_common())
    notes = [f"Machines needed: {needed.total()} ({by_kind})." if needed else "No machine needed."]
    if problem.max_machines is not None:
        notes.append(f"Kinds of machine: at most {problem.max_machines} to a station.")
    return Terms([Column("Machines", texts, texts)], notes, [("Machine", machines)])


_TERMS = (_workers, _sharing, _two_sides, _walking, _study, _variation, _models, _limits, _machines)


def _total(amounts: Mapping[Task, Measure], tasks: Iterable[Task]) -> Exact:
    return sum(exact(amounts.get(task, 0)) for task in tasks)


def _floats(values: Iterable[Exact]) -> list[float]:
    return list(map(float, values))


def _written(amounts: Mapping[Task, Measure]) -> dict[Task, str]:
    return {task: format_time(amount) for task, amount in amounts.items()}


def _percent(share: Measure) -> str:
    return f"{format_time(100 * exact(share))} %"
