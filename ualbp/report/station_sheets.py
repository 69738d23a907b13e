"""The page's work list for each station, which prints as an instruction sheet for the floor."""

import math
from collections import defaultdict
from collections.abc import Mapping

from ualbp.plan import Plan, cycle_text, idle_text, load_text
from ualbp.problem import Problem, Task
from ualbp.quantities import Measure, format_time
from ualbp.report import summary
from ualbp.report.notebook import text
from ualbp.report.terminal import printable
from ualbp.report.terms import Terms, task_times

_SMALLEST_POINTS, _LARGEST_POINTS = 7, 16
# A sheet's height divided by the line spacing, and the characters in a line of the largest type.
_SHEET_POINTS, _SHEET_COLUMNS = 470, 42


def station_sheets(plan: Plan, terms: Terms) -> list[str]:
    """Return an article for each station."""
    notes, times = _notes(plan), task_times(plan)
    return [_work_list(plan, n + 1, notes, terms, times) for n in range(len(plan.stations))]


def _notes(plan: Plan) -> dict[Task, list[str]]:
    """Return what an operator should know about some tasks."""
    notes = defaultdict(list)
    for move in plan.moves or ():
        notes[move.task].append(f"moved from station {move.old}")
    for task in plan.side_changes:
        notes[task].append("changed side")
    for task in plan.added:
        notes[task].append("new task")
    problem = plan.problem
    groups = (*problem.together, *problem.apart, problem.allowed_stations)
    for task in {task for group in groups for task in group}:
        notes[task].append("see Restrictions")
    return notes


def _work_list(
    plan: Plan,
    number: int,
    notes: Mapping[Task, list[str]],
    terms: Terms,
    times: Mapping[Task, Measure],
) -> str:
    problem, station, rows, lines = plan.problem, plan.stations[number - 1], [], 7.0
    for side, tasks in summary.sides(plan, station).items():
        for order, task in enumerate(tasks, start=1):
            where = f'<td class="{side}">{side.title()}</td>' if plan.layout == "u" else ""
            tags = "".join(f" <small>{note}</small>" for note in notes.get(task, ()))
            said = _facts(problem, task, terms)
            facts = f'<div class="facts">{text(said)}</div>' if said else ""
            name = f"{task} {summary.description(problem, task)} {notes.get(task, '')}"
            lines += 1.5 + len(name) // _SHEET_COLUMNS + 0.8 * math.ceil(len(said) / _SHEET_COLUMNS)
            rows.append(
                f'<tr>{where}<td>{order}</td><td class="task"><strong>{text(task)}</strong> '
                f"{text(summary.description(problem, task))}{tags}{facts}</td>"
                f'<td class="time">{format_time(times[task])}</td></tr>\n'
            )
    table = (
        f"<table><thead><tr>{'<th>Side</th>' if plan.layout == 'u' else ''}<th>Order</th>"
        f'<th class="task">Task</th><th class="time">Time</th></tr></thead>\n'
        f"<tbody>{''.join(rows)}</tbody></table>"
    )
    gone = [
        f"{printable(move.task)} to station {move.new}"
        for move in plan.moves or ()
        if move.old == number
    ]
    # A plan does not know where a dropped task stood, so every station is told.
    changes = {"Moved away": gone, "Dropped from the line": list(map(printable, plan.dropped))}
    foot = "".join(
        f'<p class="key">{title}: {text(", ".join(items))}</p>'
        for title, items in changes.items()
        if items
    )
    about = terms.of_station(number)
    about += [
        "New at this station" if old is None else f"Comes from station {old}"
        for _, old, new in plan.worker_moves
        if new == number
    ]
    if station.operators > 1:
        about.append("Take units in turn: each operator does all the tasks")
    # A line breaks between phrases, so that a figure stays with its title.
    phrases = (f'<span style="display: inline-block">{text(each)}</span>' for each in about)
    head = f'<p class="key">{" · ".join(phrases)}</p>' if about else ""
    # On paper, the lettering is as large as lets the station keep to one sheet.
    lines += len(" · ".join(about) + foot) / _SHEET_COLUMNS
    size = max(_SMALLEST_POINTS, min(_LARGEST_POINTS, _SHEET_POINTS / lines))
    return (
        f'<article style="--size: {size:.1f}pt"><header><h3>Station {number}</h3>'
        f"<p>Load {load_text(plan, station)} of {cycle_text(plan, station.operators)}, "
        f"idle {idle_text(plan, station)}</p>"
        f'<p class="line">{text(summary.title(plan))}</p></header>\n{head}'
        f"{table if rows else '<p>No tasks: this station stays empty.</p>'}{foot}</article>"
    )


def _facts(problem: Problem, task: Task, terms: Terms) -> str:
    """Return the task's subassembly, category, terms and details, each after its title."""
    labels = [("Subassembly", problem.subassemblies), ("Category", problem.categories)]
    columns = (*labels, *terms.facts, *problem.details.items())
    return " · ".join(
        " ".join(f"{title}: {of[task]}".split()) for title, of in columns if task in of
    )
