"""What the readers of a task table's columns share, once its tasks are known."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import attrs

from ualbp.io.faults import CellError, Faults, column_option, shown
from ualbp.io.table.choices import Choices
from ualbp.io.table.roles import Roles
from ualbp.io.table.table import Column, Table
from ualbp.io.values.cells import cell_text
from ualbp.io.values.task_lists import TaskLists, says_none
from ualbp.io.values.times import Times
from ualbp.io.values.words import header_kinds
from ualbp.problem import Layout

_T = TypeVar("_T")


@attrs.frozen
class Context:
    """`table` has only the tasks' rows, one for each id; `whole` has all beneath the header."""

    source: str
    choices: Choices
    whole: Table
    table: Table
    roles: Roles
    ids: Sequence[str]
    lists: TaskLists
    faults: Faults
    notes: list[str]
    # Once the tasks' times are read: those, and their unit.
    times: Times = attrs.field(default=Times((), None, None, ()), kw_only=True)
    unit: str | None = attrs.field(default=None, kw_only=True)
    # The table's own, once it is read.
    layout: Layout | None = attrs.field(default=None, kw_only=True)

    @property
    def has_two_sides(self) -> bool:
        """Whether the table's places may be those of a two-sided line."""
        return "two-sided" in (self.choices.layout, self.layout)

    def fault(self, message: str) -> None:
        """Record a fault of the table as a whole."""
        self.faults.add(message, self.table.sheet.place())

    def cell_fault(self, column: Column, index: int, message: str) -> None:
        """Record a fault of one task's cell, with a message that goes on from its value."""
        row = self.table.rows[index]
        cell = row.at(column.index)
        value = "the value" if cell is None else shown(cell_text(cell))
        self.faults.add(
            f"{value} {message}",
            f"{self.table.sheet.place(row.number)}, task {shown(self.ids[index])}, {column}",
            row.number,
        )

    def optional_column(self, role: str) -> Column | None:
        """Take the column named for a role, or else the first unused one with its word."""
        roles = self.roles
        if role not in self.choices.columns and not roles.columns[role]:
            roles.columns[role] = [
                column
                for column in roles.unused()
                if role in header_kinds(column.header) and self.table.values(column)
            ][:1]
        return roles.one(role)

    def has_setting(self, name: str) -> bool:
        """Whether the caller, or ualbp in writing the table, gave a setting or that layout."""
        if name == (self.choices.layout or self.layout):
            return True
        saved = self.table.marked("setting").get(name.replace("_", " ").capitalize())
        return name in self.choices.terms.settings or bool(saved and self.table.values(saved))

    def tried_column(
        self, role: str, setting: str | None, read: Callable[["Context", Column], _T]
    ) -> _T | None:
        """Read a column that binds only with a setting. Without that, a fault leaves it unused."""
        roles, binds = self.roles, setting is not None and self.has_setting(setting)
        if role in self.choices.columns:
            return read(self, column) if (column := roles.one(role)) else None
        headed = roles.columns.pop(role, None) or [
            column for column in roles.unused() if role in header_kinds(column.header)
        ]
        filled = [column for column in headed if self.table.values(column)]
        # An empty column says that no task has any, which only a setting or ualbp itself means.
        found = self.table.distinct(filled or headed * (binds or self.table.is_ours))
        if binds and len(found) > 1:
            roles.ask(role, f"the {role}", found)
        elif len(found) != 1:
            return None
        trial = self if binds else attrs.evolve(self, faults=Faults(self.source), notes=[])
        values = read(trial, found[0])
        if not binds and trial.faults.error():
            return None
        self.notes.extend(() if binds else trial.notes)
        roles.columns[role] = found[:1]
        return values

    def listed_tasks(
        self, column: Column, may_name_itself: bool = False
    ) -> Iterator[tuple[str, list[str]]]:
        """Yield each task with the other tasks that its cell in a column lists."""
        cells = self.table.shared_cells(column)
        hyphen = self.lists.hyphen_use(self.ids, cells)
        for index, (task, cell) in enumerate(zip(self.ids, cells, strict=True)):
            try:
                others = self.lists.read(cell, hyphen)
            except CellError as error:
                counts = cell_text(cell).isdigit() and not any(map(str.isdigit, self.ids[:100]))
                hint = f"; if rows are meant, number them with {column_option(('task', None))}"
                self.cell_fault(column, index, f"{error}{hint * counts}")
                continue
            if task in others and not may_name_itself:
                hint = "; where a task has this id, leave a cell empty for none" * says_none(cell)
                self.cell_fault(column, index, f"names the task itself, which is a cycle{hint}")
            else:
                yield task, others
