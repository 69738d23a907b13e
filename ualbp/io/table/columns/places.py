"""The columns that describe an existing line: station, side and order."""

import re
from collections.abc import Callable
from typing import Any

from ualbp.io.faults import CellError, column_option
from ualbp.io.table.columns.operators import read_operators
from ualbp.io.table.columns.workers import station_workers
from ualbp.io.table.context import Context
from ualbp.io.values.cells import Unreadable, cell_text
from ualbp.io.values.task_lists import says_none
from ualbp.io.values.words import value_kinds
from ualbp.plan import Place
from ualbp.problem import HIGHEST_STATION, Side

_ROMAN = {
    "X" * tens + units: 10 * tens + value
    for tens in range(4)
    for value, units in enumerate(["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"])
}


def station_number(text: str) -> int:
    """Return the number in "3", "WS-3", "Station 3" or "III"."""
    found = re.fullmatch(
        r"(?:[^\W\d]+[\s.#_-]*){0,2}?(\d{1,9})(?:\.0+)?[^\W\da-zA-Z]{0,4}", text.strip()[:40]
    )
    number = int(found[1]) if found else _ROMAN.get(text.strip().rpartition(" ")[2], 0)
    if not 1 <= number <= HIGHEST_STATION:
        raise CellError(f"is not a station's number, from 1 to {HIGHEST_STATION:,}")
    return number


def gives_no_station(cell: object) -> bool:
    """Whether a cell is as good as empty. A 0 is not: it shows stations numbered from 0."""
    return says_none(cell) and not re.search(r"\d", cell_text(cell))


def _side(text: str) -> Side:
    for side in ("front", "back"):
        if side in value_kinds(text):
            return side
    raise CellError(
        f"is neither front nor back; to leave the column out, use {column_option(('side', None))}"
    )


def _order(text: str) -> int:
    if found := re.fullmatch(r"(\d{1,9})(?:\.0+)?", text):
        return int(found[1])
    raise CellError(
        f"is not a whole number; to leave the column out, use {column_option(('order', None))}"
    )


def read_places(context: Context, operators: dict[str, int] | None) -> dict[str, Place] | None:
    """Return the place of each task that has a station, or None if no column gives any."""
    if not context.roles.columns["station"]:
        return None
    stations = _column(context, "station", station_number)
    sides, orders = _column(context, "side", _side), _column(context, "order", _order)
    if operators is None:
        # This time a fault counts, if stations may be shared.
        operators = read_operators(context, strictly=True) or {}
    ids, workers = context.ids, station_workers(context, stations)
    return {
        ids[index]: Place(
            station,
            sides.get(index),
            orders.get(index),
            operators.get(ids[index]),
            workers.get(station),
        )
        for index, station in stations.items()
    }


def _column(context: Context, role: str, read: Callable[[str], Any]) -> dict[int, Any]:
    columns = context.roles.columns[role]
    if len(columns) > 1:
        context.roles.ask(role, f"the {role}", columns)
    values = {}
    for index, cell in enumerate(context.table.shared_cells(columns[0]) if columns else ()):
        if gives_no_station(cell):
            continue
        try:
            if isinstance(cell, Unreadable):
                raise CellError(cell.reason)
            values[index] = read(cell_text(cell))
        except CellError as error:
            context.cell_fault(columns[0], index, str(error))
    return values
