"""The self-contained web page: measures, pictures and a work list for each station."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from importlib.resources import files

from ualbp.plan import Plan
from ualbp.report import summary
from ualbp.report.notebook import bullets, text
from ualbp.report.pictures.style import PAGE_WIDTH, SHEET_SHAPE
from ualbp.report.plots import MOST_DRAWN
from ualbp.report.station_sheets import station_sheets

# The browser itself then refuses any script or request, whatever the page might hold.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
# At this scale, the pictures' lettering is about as large as the page's small print.
_PIXELS_PER_POINT = 1.45
# Longer lists would squeeze the chart, so they follow the overview on paper of their own.
_MOST_OVERVIEW_LINES, _LINE_LENGTH = 16, 90


def page_html(plan: Plan) -> str:
    """Return the whole page."""
    name = text(plan.problem.name or "Line balance")
    first_picture, *other_pictures = _pictures(plan)
    in_overview, overleaf = _listings(plan)
    *crossing, proof = map(text, summary.verdicts(plan))
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<title>{name}</title>\n<link rel="icon" href="data:,">',
        f"<style>\n{files('ualbp.report').joinpath('page.css').read_text('utf-8')}</style>",
        "</head>\n<body>",
        '<div class="overview">',
        f"<header><h1>{name}</h1><p>{text(summary.outline(plan))}</p></header>",
        '<dl class="measures">',
        *(f"<div><dt>{k}</dt><dd>{v}</dd></div>" for k, v in summary.measures(plan).items()),
        "</dl>",
        *(f'<p class="crossing">{sentence}</p>' for sentence in crossing),
        f'<p class="status{" proven" if plan.is_optimal else ""}">{proof}</p>',
        '<p class="key">Efficiency is the share of the stations’ time that is work. '
        "The smoothness index is 0 when all loads are equal.</p>",
        first_picture,
        f"{in_overview}</div>{overleaf}",
        *other_pictures,
        '<section class="work"><h2>Work lists</h2>',
        *station_sheets(plan),
        "</section>\n</body>\n</html>\n",
    ]
    return "\n".join(parts)


def _listings(plan: Plan) -> tuple[str, str]:
    """Return the lists that have room in the overview, and the rest."""
    near, far, lines = "", "", 0
    for title, items in summary.listings(plan).items():
        lines += 3 + sum(1 + len(item) // _LINE_LENGTH for item in items)
        section = f"<section><h2>{title}</h2>{bullets(items)}</section>"
        if lines <= _MOST_OVERVIEW_LINES:
            near += section
        else:
            far += section
    return near, far


def _pictures(plan: Plan) -> Iterator[str]:
    from ualbp.report.pictures.drawing import Drawing
    from ualbp.report.pictures.figures import Picture, image_bytes, pictures

    if max(len(plan.problem.times), len(plan.stations)) > MOST_DRAWN:
        yield f"<p>The pictures are left out: they show up to {MOST_DRAWN:,} tasks or stations.</p>"
        return
    for title, picture in pictures(plan, titled=False).items():
        images = []
        # On a screen the pieces join up, and on paper they stand side by side on one sheet.
        pieces: Sequence[Picture] = picture.columns() if isinstance(picture, Drawing) else [picture]
        tallest = max(piece.height for piece in pieces)
        sheet = max(PAGE_WIDTH, len(pieces) * picture.width, tallest / SHEET_SHAPE)
        for number, piece in enumerate(pieces, start=1):
            data = b64encode(image_bytes([[piece]], ".svg")).decode()
            part = f", part {number} of {len(pieces)}" if len(pieces) > 1 else ""
            images.append(
                f'<img alt="{title}{part}" width="{piece.width * _PIXELS_PER_POINT:.0f}" '
                f'style="--share: {100 * piece.width / sheet:.2f}%" '
                f'src="data:image/svg+xml;base64,{data}">'
            )
        yield f'<section class="picture"><h2>{title}</h2><div>{"".join(images)}</div></section>'
