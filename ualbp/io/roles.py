"""Deciding which column plays which role."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ualbp.io.cells import cell_text, unquoted
from ualbp.io.choices import LIST_ROLES, Choices, column_option
from ualbp.io.faults import Faults
from ualbp.io.tables import PRECEDENCE, Column, Table
from ualbp.io.task_lists import TaskLists, says_none
from ualbp.io.times import looks_like_time
from ualbp.io.words import meaning

_SAMPLE = 300
# The ranks of columns that may hold the ids, best first.
_TASK_CODE, _CODE, _TASK, _NUMBER, _ORDER, _NAME, _DESCRIPTION, _UNKNOWN = range(8)
_PLAIN_IDS = ((_TASK_CODE, 0), (_CODE, 0), (_TASK, 0))


class Roles:
    """The columns of a table by role: those the caller named, then those their headers suggest."""

    def __init__(self, table: Table, choices: Choices, faults: Faults) -> None:
        self._table, self._given, self._faults = table, choices.columns, faults
        self.columns: dict[str, list[Column]] = defaultdict(list)
        self._take_given()
        faults.check()
        for column in self.unused():
            listed = (*LIST_ROLES, "allowed_stations", "station", "side")
            if column.role in listed and column.role not in self._given:
                self.columns[column.role].append(column)
        self._choose_times()
        if "task" not in self._given:
            self._choose_ids()
        if "description" not in self._given:
            self._choose_description()
        if "order" not in self._given and self.columns["station"]:
            self.columns["order"] = [column for column in self.unused() if column.role == "order"]

    def one(self, role: str) -> Column | None:
        """Return the column for a role that has at most one."""
        return next(iter(self.columns[role]), None)

    def precedence(self) -> list[Column]:
        """Return the columns of predecessors and of successors."""
        return [column for role in PRECEDENCE for column in self.columns[role]]

    def unused(self) -> list[Column]:
        """Return the columns that have no role so far."""
        taken = {column for columns in self.columns.values() for column in columns}
        return [column for column in self._table.columns if column not in taken]

    def _fault(self, message: str) -> None:
        header = self._table.header
        self._faults.add(message, self._table.sheet.place(header.number if header else None))

    def _ask(self, role: str, what: str, columns: Sequence[Column]) -> None:
        example = column_option((role, self._table.handle(columns[0])))
        self._fault(
            f"{' or '.join(map(str, columns[:10]))} may hold {what}: choose, as in {example}"
        )

    def _take_given(self) -> None:
        for role, headers in self._given.items():
            for header in headers if role not in ("from", "to") else ():
                found = self._table.named(header)
                if not found:
                    present = ", ".join(map(str, self._table.columns[:30]))
                    self._fault(f"no column {header!r} for {role}; the columns are {present}")
                elif len(found) > 1 and role not in LIST_ROLES:
                    self._ask(role, f"the {role}", found)
                else:
                    self.columns[role] += found

    def _values(self, column: Column) -> list[object]:
        return [cell for cell in self._table.cells(column) if cell is not None]

    def _distinct(self, columns: Sequence[Column]) -> list[Column]:
        """Drop copies, between which there is nothing to choose."""
        firsts: dict[tuple[str, ...], Column] = {}
        for column in columns if len(columns) > 1 else ():
            firsts.setdefault(tuple(map(cell_text, self._table.cells(column))), column)
        return list(firsts.values() or columns)

    def _choose_times(self) -> None:
        headed = [column for column in self.unused() if column.role in ("time", "cycle_time")]
        timed = [column for column in headed if any(map(looks_like_time, self._values(column)))]
        cycles = [column for column in timed if column.role == "cycle_time"]
        steady = [column for column in cycles if self._is_steady(column)]
        if "time" not in self._given:
            times = [
                column
                for column in timed
                if column not in steady
                and not meaning(column.header).has("takt")
                and not (column in cycles and self._given.get("cycle_time") == ())
            ]
            # With nothing better, a cycle time is the time of each task's own cycle.
            lone = [column for column in cycles if not meaning(column.header).has("takt")]
            times = self._distinct(times or lone or [c for c in headed if c.role == "time"])
            if len(times) > 1:
                self._ask("time", "the task times", times)
            elif not times:
                self._fault(f"no column of times: name it with {column_option(('time', 'HEADER'))}")
            self.columns["time"] = times[:1]
        if "cycle_time" not in self._given:
            steady = [column for column in steady if column not in self.columns["time"]]
            if len({cell_text(self._values(column)[0]) for column in steady}) > 1:
                self._ask("cycle_time", "the cycle time", steady)
            self.columns["cycle_time"] = steady[:1]

    def _is_steady(self, column: Column) -> bool:
        """Whether a column holds one value. The last may differ, as a total does."""
        rows = [row for row in self._table.rows if looks_like_time(row.at(column.index))]
        if len(rows) > 2 and any(meaning(cell_text(cell)).has("total") for cell in rows[-1].cells):
            rows.pop()
        return len({cell_text(row.at(column.index)) for row in rows}) == 1

    def _is_wordy(self, column: Column) -> bool:
        texts = [cell_text(cell) for cell in self._values(column)[:_SAMPLE]]
        return 2 * sum(id_shape(text) == "text" for text in texts) > len(texts)

    def _rank(self, column: Column) -> int | None:
        said = meaning(column.header)
        if column.role == "order":
            # Beside a station column, it is the order of work.
            return _UNKNOWN if self.columns["station"] else _ORDER
        if column.role != "naming":
            return _UNKNOWN if column.role in (None, "from", "to") else None
        if said.has("code", "number") and not said.has("name", "description"):
            return _TASK_CODE if said.has("task") else _CODE if said.has("code") else _NUMBER
        if said.has("description"):
            return _DESCRIPTION
        return _NAME if said.has("name") or self._is_wordy(column) else _TASK

    def _choose_ids(self) -> None:
        """Take the best-named column, among those whose values the precedence refers to."""
        ranks = {
            column: (rank, meaning(column.header).unknown)
            for column in self.unused()
            if (rank := self._rank(column)) is not None and self._values(column)
        }
        ranked = self._distinct(sorted(ranks, key=ranks.__getitem__))
        named = [column for column in ranked if ranks[column][0] != _UNKNOWN]
        links = [c for each in self.precedence() for c in self._values(each) if not says_none(c)]
        shares = dict.fromkeys(named, 1.0)
        if links and (len(ranked) > 1 or not named):
            shares = {column: self._share(column, links[:_SAMPLE]) for column in ranked}
        fitting = [column for column, share in shares.items() if share > 0.5] or named
        if not fitting:
            self._fault(
                f"no column of task ids: name it with {column_option(('task', 'HEADER'))}, "
                f"or number the rows from 1 with {column_option(('task', None))}"
            )
            return
        best = fitting[0]
        rivals = [
            column
            for column in fitting
            if links
            and shares[column] >= shares[best] > 0.5
            and (ranks[column] == ranks[best] or ranks[column] in _PLAIN_IDS)
        ]
        if len(rivals) > 1 and not self._agree(rivals):
            self._ask("task", "the ids that the precedence refers to", rivals)
        self.columns["task"] = [best]

    def _share(self, column: Column, links: Sequence[object]) -> float:
        lists = TaskLists([unquoted(cell_text(cell)) for cell in self._values(column)])
        return sum(map(lists.names_tasks, links)) / len(links)

    def _agree(self, columns: Sequence[Column]) -> bool:
        """Whether columns differ only in rows, such as a total, where one of them is empty."""
        rows = ([row.at(column.index) for column in columns] for row in self._table.rows)
        return all(None in cells or len(set(map(cell_text, cells))) == 1 for cells in rows)

    def _choose_description(self) -> None:
        ranks = {column: self._rank(column) for column in self.unused() if self._values(column)}
        texts = [column for column, rank in ranks.items() if rank in (_DESCRIPTION, _NAME)]
        texts.sort(
            key=lambda c: (-2 * len(self._values(c)) // len(self._table.rows), -(ranks[c] or 0))
        )
        texts += [c for c, rank in ranks.items() if rank == _TASK and not self._is_numeric(c)]
        self.columns["description"] = texts[:1]

    def _is_numeric(self, column: Column) -> bool:
        return all(map(looks_like_time, self._values(column)[:3]))


def id_shape(text: str) -> str:
    """Tell ids such as 12 and OP-10 ("numbered") and B ("lettered") from "text"."""
    if re.fullmatch(r"[^\W\d]{0,6}[-_. #]?\d+(?:[-_.]?\w{1,4}){0,4}\.?", text[:40]):
        return "numbered"
    return "lettered" if re.fullmatch(r"[A-Za-z]{1,2}", text) else "text"
