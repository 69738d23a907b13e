"""The findings on an existing line as text."""

from ualbp.plan import Plan, bound_text, load_text
from ualbp.report import summary
from ualbp.report.terminal import paragraph, printable, screen_width, table_text
from ualbp.report.text import listing_lines, stations_table
from ualbp.solver.check import Check


def check_text(findings: Check) -> str:
    """Return the line's stations, its violations, and its measures beside the best found."""
    current, verdict = findings._current, ["Feasible: no violations."]
    width = screen_width()
    if findings.violations:
        heading = f"Not feasible: {summary.counted(len(findings.violations), 'violation')}"
        verdict = listing_lines(heading, [printable(each) for each in findings.violations], width)
    load = load_text(current, findings.stations[findings.bottleneck - 1])
    blocks = [
        paragraph(summary.title(current), width),
        stations_table(current, width),
        "\n".join(verdict),
        paragraph(f"Bottleneck: station {findings.bottleneck}, with a load of {load}.", width),
        _comparison(findings, current),
    ]
    if current.layout == "u" and not any(station.back for station in current.stations):
        hint = "The best plans are U-lines. If this line is straight, give --layout straight."
        blocks.append(paragraph(hint, width))
    return "\n\n".join(blocks)


def _comparison(findings: Check, current: Plan) -> str:
    own = summary.measures(current)
    rows = [["This line", *own.values(), ""]]
    bests = {
        "Best for its cycle": findings.best_for_cycle,
        "Best for its crew": findings.best_for_crew,
    }
    for label, plan in bests.items():
        if plan is None:
            rows.append([label, *"-" * len(own), "none found"])
        else:
            proof = "optimal" if plan.is_optimal else f"bound {bound_text(plan)}"
            rows.append([label, *summary.measures(plan).values(), proof])
    return table_text(["", *own, "Proof"], rows, right=range(1, len(own) + 1), width=screen_width())
