"""The self-contained web page: measures, pictures and a work list for each station."""

from base64 import b64encode
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from importlib.resources import files

from ualbp.plan import Plan, Station, cycle_text, idle_text, load_text
from ualbp.problem import Task
from ualbp.quantities import format_time
from ualbp.report import summary
from ualbp.report.notebook import bullets, text
from ualbp.report.pictures.style import PAGE_WIDTH
from ualbp.report.plots import MOST_DRAWN

# The browser itself then refuses any script or request, whatever the page might hold.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
# At this scale, the pictures' lettering is about as large as the page's small print.
_PIXELS_PER_POINT = 1.45


def page_html(plan: Plan) -> str:
    """Return the whole page."""
    name = text(plan.problem.name or "Line balance")
    notes = _notes(plan)
    first_picture, *other_pictures = _pictures(plan)
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<title>{name}</title>\n<link rel="icon" href="data:,">',
        f"<style>\n{files('ualbp.report').joinpath('page.css').read_text('utf-8')}</style>",
        "</head>\n<body>",
        f"<header><h1>{name}</h1><p>{text(summary.outline(plan))}</p></header>",
        '<dl class="measures">',
        *(f"<div><dt>{k}</dt><dd>{v}</dd></div>" for k, v in summary.measures(plan).items()),
        "</dl>",
        f'<p class="status{" proven" if plan.is_optimal else ""}">'
        f"{text(summary.proof_status(plan))}</p>",
        '<p class="key">Efficiency is the share of the stations’ time that is work. '
        "The smoothness index is 0 when all loads are equal.</p>",
        first_picture,
        *(
            f"<section><h2>{title}</h2>{bullets(items)}</section>"
            for title, items in summary.listings(plan).items()
        ),
        *other_pictures,
        '<section class="work"><h2>Work lists</h2>',
        *(_work_list(plan, n, station, notes) for n, station in enumerate(plan.stations, start=1)),
        "</section>\n</body>\n</html>\n",
    ]
    return "\n".join(parts)


def _pictures(plan: Plan) -> Iterator[str]:
    from ualbp.report.pictures.figures import Picture, image_bytes, pictures

    if max(len(plan.problem.times), len(plan.stations)) > MOST_DRAWN:
        yield f"<p>The pictures are left out: they show up to {MOST_DRAWN:,} tasks or stations.</p>"
        return
    for title, picture in pictures(plan, titled=False).items():
        images = []
        # A browser would cut one tall image across its words at the end of each printed sheet.
        pieces: Sequence[Picture] = picture.pieces()
        for number, piece in enumerate(pieces, start=1):
            data = b64encode(image_bytes([[piece]], ".svg")).decode()
            part = f", part {number} of {len(pieces)}" if len(pieces) > 1 else ""
            images.append(
                f'<img alt="{title}{part}" width="{piece.width * _PIXELS_PER_POINT:.0f}" '
                f'style="--share: {min(100, 100 * piece.width / PAGE_WIDTH):.1f}%" '
                f'src="data:image/svg+xml;base64,{data}">'
            )
        yield f"<section><h2>{title}</h2>{''.join(images)}</section>"


def _notes(plan: Plan) -> dict[Task, list[str]]:
    """Return what an operator should know about some tasks."""
    notes = defaultdict(list)
    for move in plan.moves or ():
        notes[move.task].append(f"moved from station {move.old}")
    problem = plan.problem
    groups = (*problem.together, *problem.apart, problem.allowed_stations)
    for task in {task for group in groups for task in group}:
        notes[task].append("see Restrictions")
    return notes


def _work_list(plan: Plan, number: int, station: Station, notes: Mapping[Task, list[str]]) -> str:
    problem, rows = plan.problem, []
    for side, tasks in summary.sides(plan, station).items():
        for order, task in enumerate(tasks, start=1):
            where = f'<td class="{side}">{side.title()}</td>' if plan.layout == "u" else ""
            tags = "".join(f" <small>{note}</small>" for note in notes.get(task, ()))
            rows.append(
                f'<tr>{where}<td>{order}</td><td class="task"><strong>{text(task)}</strong> '
                f"{text(summary.description(problem, task))}{tags}</td>"
                f'<td class="time">{format_time(problem.times[task])}</td></tr>\n'
            )
    table = (
        f"<table><thead><tr>{'<th>Side</th>' if plan.layout == 'u' else ''}<th>Order</th>"
        f'<th class="task">Task</th><th class="time">Time</th></tr></thead>\n'
        f"<tbody>{''.join(rows)}</tbody></table>"
    )
    return (
        f"<article><header><h3>Station {number}</h3><p>Load {load_text(plan, station)} of "
        f"{cycle_text(plan)}, idle {idle_text(plan, station)}</p></header>\n"
        f"{table if rows else '<p>No tasks: this station stays empty.</p>'}</article>"
    )
