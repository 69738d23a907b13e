"""The what-if table as text."""

import math
from typing import Any

from ualbp.quantities import exact, format_need, format_time
from ualbp.report import summary
from ualbp.report.terminal import paragraph, screen_width, table_text
from ualbp.solver.what_if import WhatIf

_HEADERS = ("U cycle", "Efficiency", "Straight cycle", "Efficiency", "U saves")


def what_if_text(study: WhatIf) -> str:
    """Return a line for each crew size, and what its marks mean."""
    u_rows, straight_rows = study.rows[0::2], study.rows[1::2]
    lines = [
        [str(u["stations"]), *_cells(u), *_cells(straight), _saving(u, straight)]
        for u, straight in zip(u_rows, straight_rows, strict=True)
    ]
    notes = []
    if any(row["is_impossible"] for row in study):
        notes.append("impossible: proven to have no plan; 'ualbp solve --stations N' says why.")
    if any(row["cycle_time"] is None and not row["is_impossible"] for row in study):
        notes.append("not found: time ran out before any plan was found.")
    if any(row["cycle_time"] is not None and not row["is_optimal"] for row in study):
        notes.append("(>= n): not proven shortest; no plan has a cycle time below n.")
    plans = [plan for plan in study.plans.values() if plan is not None]
    headers = [f"{summary.unit(plans[0]).title()}s" if plans else "Stations", *_HEADERS]
    table = table_text(headers, lines, right=range(len(headers)), width=screen_width())
    notes = notes or [f"Every cycle time is proven optimal{summary.precision(plans[0])}."]
    return "\n".join([table, "", *(paragraph(note, screen_width()) for note in notes)])


def _cells(row: dict[str, Any]) -> tuple[str, str]:
    if row["cycle_time"] is None:
        return "impossible" if row["is_impossible"] else "not found", "-"
    bound = "" if row["is_optimal"] else f"(>= {format_time(row['lower_bound'], math.floor)}) "
    return bound + format_need(row["cycle_time"]), f"{row['efficiency']:.2f} %"


def _saving(u: dict[str, Any], straight: dict[str, Any]) -> str:
    if u["cycle_time"] is None or straight["cycle_time"] is None:
        return "-"
    return format_time(exact(straight["cycle_time"]) - exact(u["cycle_time"]))
