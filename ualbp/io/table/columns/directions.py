"""The column that says from which side of a two-sided line each task must be done."""

from ualbp.io.faults import column_option
from ualbp.io.table.context import Context
from ualbp.io.table.table import Column
from ualbp.io.values.cells import Unreadable, cell_text
from ualbp.io.values.directions import NO_DIRECTION, direction
from ualbp.io.values.words import header_kinds, value_kinds


def read_directions(context: Context) -> dict[str, str]:
    """Return each task's direction. Where no station is given, a column "Side" may hold them."""
    table, roles = context.table, context.roles
    sides = [column for column in roles.columns["side"] if table.values(column)]
    if sides and not table.is_ours and {"direction", "side"}.isdisjoint(context.choices.columns):
        headed = [
            c for c in roles.unused() if "direction" in header_kinds(c.header) and table.values(c)
        ]
        is_wanted = context.has_setting("two-sided") and not headed
        cells = [cell for column in sides for cell in table.values(column)]
        if not any(map(table.values, roles.columns["station"])):
            if is_wanted or {"left", "right"}.intersection(map(direction, cells)):
                roles.columns["direction"], roles.columns["side"] = headed + sides, []
        elif is_wanted:
            _doubt(context, sides[0], any("either" in value_kinds(cell_text(c)) for c in cells))
    return context.tried_column("direction", "two-sided", _read) or {}


def _doubt(context: Context, column: Column, says_either: bool) -> None:
    """Beside a station, a side is where a task stands today. But no task stands on either side."""
    option = column_option(("direction", context.table.handle(column)))
    (context.fault if says_either else context.notes.append)(
        f"Beside a station, {column} says where tasks stand today, and restricts nothing. "
        f"If it gives their directions, say so with {option}."
    )


def _read(context: Context, column: Column) -> dict[str, str]:
    directions = {}
    for index, cell in enumerate(context.table.shared_cells(column)):
        if isinstance(cell, Unreadable):
            context.cell_fault(column, index, cell.reason)
        elif side := direction(cell):
            directions[context.ids[index]] = side
        else:
            leave = f"to leave the column out, use {column_option(('direction', None))}"
            context.cell_fault(column, index, f"{NO_DIRECTION}; {leave}")
    return directions
