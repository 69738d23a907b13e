"""What ``print(plan)`` shows."""

from collections.abc import Sequence

from ualbp.plan import Plan
from ualbp.problem import Problem, Task
from ualbp.quantities import format_time
from ualbp.report import summary
from ualbp.report.terminal import GAP, WIDTH, columns_taken, printable, table_text, wrapped

_NARROWEST_SIDE = 20
# A longer task name has its description start right after it, unaligned with the others.
_WIDEST_ALIGNED_NAME = 8


def plan_text(plan: Plan) -> str:
    """Return a table of the stations, then the measures and the proof status."""
    measures = [f"{label + ':':<18}{value}" for label, value in summary.measures(plan).items()]
    blocks = [
        wrapped(summary.title(plan).split(" "), WIDTH),
        [stations_table(plan)],
        *(listing_lines(title, items) for title, items in summary.listings(plan).items()),
        [*measures, *wrapped(summary.proof_status(plan).split(), WIDTH)],
    ]
    return "\n\n".join("\n".join(block) for block in blocks)


def listing_lines(title: str, items: list[str]) -> list[str]:
    """Return a heading with its items wrapped and indented beneath it."""
    lines = (line for item in items for line in wrapped(item.split(" "), WIDTH - 2, indent="  "))
    return [title, *(f"  {line}" for line in lines)]


def stations_table(plan: Plan) -> str:
    """Return a row for each station, with its tasks, load and idle time."""
    titles = summary.side_titles(plan)
    headers = ["Station", *titles, "Load", "Idle"]
    loads = [format_time(station.load) for station in plan.stations]
    idles = [format_time(station.idle) for station in plan.stations]
    figures = len("Station") + max(map(len, ["Load", *loads])) + max(map(len, ["Idle", *idles]))
    room = WIDTH - figures - len(GAP) * (len(headers) - 1)
    width = max(_NARROWEST_SIDE, room // len(titles))
    problem = plan.problem
    name_width = min(_WIDEST_ALIGNED_NAME, max(columns_taken(printable(t)) for t in problem.times))

    def cell(tasks: Sequence[Task]) -> list[str]:
        if not tasks:
            return ["-"]
        if not problem.descriptions:
            return task_list(tasks, width)
        return [line for task in tasks for line in _described(problem, task, name_width, width)]

    rows = [
        [number, *map(cell, summary.sides(plan, station).values()), load, idle]
        for number, (station, load, idle) in enumerate(
            zip(plan.stations, loads, idles, strict=True), start=1
        )
    ]
    return table_text(headers, rows, right=(0, len(headers) - 2, len(headers) - 1))


def task_list(tasks: Sequence[Task], width: int) -> list[str]:
    """Return the names of one or more tasks, with commas between, on lines of `width`."""
    *others, last = map(printable, tasks)
    return wrapped([*(f"{name}," for name in others), last], width)


def _described(problem: Problem, task: Task, name_width: int, width: int) -> list[str]:
    name = printable(task)
    name += " " * (name_width - columns_taken(name))
    words = summary.description(problem, task).split()
    return wrapped([name, *words], width, indent=" " * (name_width + 1))
