"""Precedence as from/to pairs: on another sheet, or beside or beneath the tasks."""

from collections.abc import Container, Iterator, Sequence
from typing import TypeAlias

import attrs

from ualbp.io.faults import CellError, Faults, column_option, shown
from ualbp.io.formats.sheet import Sheet
from ualbp.io.limits import MOST_ARCS, check_limit
from ualbp.io.table.context import Context
from ualbp.io.table.headers import HEADER_DEPTH, PRECEDENCE, row_roles, table_from, text_columns
from ualbp.io.table.table import SAMPLE, Column, Table, named
from ualbp.io.values.cells import cell_text
from ualbp.io.values.task_lists import says_none

Arc: TypeAlias = tuple[str, str]
# The roles of the earlier and the later task's columns, the plainest first.
_LAYOUTS = (
    ("from", "to"),
    ("predecessors", "successors"),
    ("predecessors", "naming"),
    ("naming", "successors"),
)


@attrs.frozen
class Pairs:
    """Two columns of a table, in which each row's first tasks come before its second."""

    table: Table
    before: Column
    after: Column

    def __str__(self) -> str:
        sheet = self.table.sheet
        place = f" in {'hidden ' * sheet.hidden}{sheet.place()}" if sheet.name else ""
        return f"{self.before} to {self.after}{place}"

    def option(self) -> str:
        """Spell the option that picks these columns."""
        prefix = f"{self.table.sheet.name}!" if self.table.sheet.name else ""
        before, after = (prefix + self.table.handle(each) for each in (self.before, self.after))
        return column_option(("from", before), ("to", after))

    def repeats(self, context: Context, arcs: Container[Arc]) -> bool:
        """Whether these pairs can be left out: they add no arc, or are on a hidden sheet."""
        unheard = attrs.evolve(context, faults=Faults(context.source))
        return self.table.sheet.hidden or all(arc in arcs for arc in read_pairs(unheard, self))


def pair_tables(context: Context, sheets: Sequence[Sheet]) -> list[Pairs]:
    """Return the tables of pairs that the caller named or, failing that, that headers show."""
    given = context.choices.columns
    if given.get("from"):
        found = list(_named_pairs(context, sheets, given["from"][0], given["to"][0]))
        if len(found) != 1:
            context.fault(
                f"{'several tables have' if found else 'no table has'} the columns "
                f"{given['from'][0]!r} and {given['to'][0]!r}; write them as SHEET!HEADER"
            )
        return found
    if "from" in given or "to" in given:
        return []
    beside = {column.role: column for column in context.roles.unused()}
    found = [
        pairs for sheet in sheets for pairs in headed_pairs(context, sheet) if _fits(context, pairs)
    ]
    if "from" in beside and "to" in beside:
        own = Pairs(context.whole, beside["from"], beside["to"])
        found += [own] if task_share(context, own.table, own.before) > 0.5 else []
    return [pairs for pairs in found if not pairs.table.sheet.hidden] or found


def task_share(context: Context, table: Table, column: Column) -> float:
    """Return the share of a column's entries that name tasks."""
    cells = [row.at(column.index) for row in table.rows[:SAMPLE]]
    cells = [cell for cell in cells if not says_none(cell)]
    return sum(map(context.lists.names_tasks, cells)) / max(1, len(cells))


def _fits(context: Context, pairs: Pairs) -> bool:
    return sum(task_share(context, pairs.table, each) for each in (pairs.before, pairs.after)) > 0.5


def headed_pairs(context: Context, sheet: Sheet) -> Iterator[Pairs]:
    """Yield the pairs of columns beneath the first header in a sheet that names any."""
    for index, row in enumerate(sheet.rows[:HEADER_DEPTH]):
        roles = set(row_roles(row, {}).values())
        layouts = [layout for layout in _LAYOUTS if roles >= set(layout)]
        # With times of its own, it is another line's table of tasks.
        if not layouts or ("time" in roles and layouts[0] != ("from", "to")):
            continue
        table = Table(sheet, row, sheet.rows[index + 1 :])
        naming = [
            c for c in table.columns if c.role == "naming" and task_share(context, table, c) > 0.5
        ]
        before, after = layouts[-1] if naming and "from" not in roles else layouts[0]
        befores, afters = (
            naming[:1] if role == "naming" else [c for c in table.columns if c.role == role]
            for role in (before, after)
        )
        if befores and afters:
            yield from (Pairs(table, first, second) for first in befores for second in afters)
            return


def _named_pairs(context: Context, sheets: Sequence[Sheet], *names: str) -> Iterator[Pairs]:
    own = context.table.sheet
    for sheet in (own, *(each for each in sheets if each.name != own.name)):
        headers = [name.removeprefix(f"{sheet.name}!") for name in names]
        # Column letters must not be taken for a pair of lettered tasks.
        are_tasks = all(context.lists.find(header) for header in headers)
        for index, row in enumerate(sheet.rows):
            may_head = index < HEADER_DEPTH or row.number > sheet.rows[index - 1].number + 1
            if may_head and not are_tasks and all(named(text_columns(row), h) for h in headers):
                table = Table(sheet, row, sheet.rows[index + 1 :])
                break
        else:
            # Letters fit any sheet, so they count only with the sheet's name.
            if sheet.name is not None and headers == list(names):
                continue
            table = without_title(context, sheet)
        before, after = map(table.named, headers)
        if before and after:
            yield Pairs(table, before[0], after[0])


def without_title(context: Context, sheet: Sheet) -> Table:
    """Return the rows from the first that names a task, with the one above as their header."""
    for index, row in enumerate(sheet.rows[:HEADER_DEPTH]):
        if any(map(context.lists.names_tasks, row.cells)):
            return table_from(sheet, index)
    return Table(sheet, None, ())


def read_pairs(context: Context, pairs: Pairs) -> Iterator[Arc]:
    """Yield the arcs, and record the faults of the cells."""
    table, count = pairs.table, 0
    columns = (pairs.before, pairs.after)
    for row, *cells in zip(table.rows, *map(table.shared_cells, columns), strict=True):
        ends, faults = [], []
        for column, cell in zip(columns, cells, strict=True):
            try:
                ends.append(context.lists.read(cell))
            except CellError as error:
                faults.append((column, f"{shown(cell_text(cell))} {error}"))
        if len(ends) == 2:
            count += len(ends[0]) * len(ends[1])
            check_limit(count, MOST_ARCS, "arcs", context.source)
            yield from ((before, after) for before in ends[0] for after in ends[1])
            # An empty predecessor or successor means none. Half of a from/to pair is a slip.
            for column, cell, other in zip(columns, cells, ends[::-1], strict=True):
                if cell is None and other and column.role not in PRECEDENCE:
                    faults.append((column, "the value is missing; write '-' if there is none"))
        elif None in cells and " " in cell_text(cells[0] or cells[1]):
            continue  # A note beneath the pairs.
        for column, message in faults:
            context.faults.add(message, f"{table.sheet.place(row.number)}, {column}", row.number)
