"""An .ods workbook as sheets. python-calamine gives the values, and a scan finds what it hides."""

import io
import re
import zipfile
from xml.parsers import expat

from ualbp.errors import InputError, required
from ualbp.io.formats.sheet import Sheet, filled_rows
from ualbp.io.limits import MOST_CELLS, MOST_COLUMNS, check_limit, check_workbook_rows
from ualbp.io.values.cells import Unreadable

_CELLS = ("table-cell", "covered-table-cell")
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/?[AV]|Err:\d+")


def ods_sheets(data: bytes, source: str) -> list[Sheet]:
    """Return every sheet, with the saved values of its formulas."""
    calamine = required("python_calamine", f"reading {source}", "python-calamine", "sheets")
    scan = _Scan(data, source)
    book, sheets = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)), []
    for entry in book.sheets_metadata:
        values = book.get_sheet_by_name(entry.name).to_python(skip_empty_area=False)
        grid: dict[int, list[object]] = {n: list(row) for n, row in enumerate(values, start=1)}
        for (number, column), cell in scan.unreadable[entry.name].items():
            row = grid.setdefault(number, [])
            row += [None] * (column + 1 - len(row))
            row[column] = cell
        rows = filled_rows(sorted(grid.items()), f"{source}, sheet {entry.name!r}")
        hidden = entry.visible != calamine.SheetVisibleEnum.Visible
        sheets.append(Sheet(rows, entry.name, hidden, merged=scan.merged[entry.name]))
    return sheets


class _Scan:
    """Each sheet's errors and merged cells, by row number and column index.

    It also checks the limits, as a few bytes can repeat a cell a billion times.
    """

    def __init__(self, data: bytes, source: str) -> None:
        self.unreadable: dict[str, dict[tuple[int, int], Unreadable]] = {}
        self.merged: dict[str, dict[tuple[int, int], int]] = {}
        self._source, self._sheet, self._text = source, "", ""
        self._rows, self._columns = range(1, 1), range(0)
        self._width = self._filled_rows = self._last_filled = 0
        self._cell: dict[str, str] = {}
        self._spans: dict[int, range] = {}
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._characters, self._entity
        with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("content.xml") as file:
            parser.ParseFile(file)

    def _entity(self, *_: object) -> None:
        raise InputError(f"{self._source} declares XML entities, which no spreadsheet does")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        def count(what: str) -> int:
            return max(1, int(attributes.get(f"table:number-{what}", 1)))

        tag = tag.removeprefix("table:")
        if tag == "table":
            self._sheet, self._rows = attributes.get("table:name", ""), range(1, 1)
            self._width = self._filled_rows = self._last_filled = 0
            self.unreadable[self._sheet], self.merged[self._sheet], self._spans = {}, {}, {}
        elif tag == "table-row":
            self._rows = range(self._rows.stop, self._rows.stop + count("rows-repeated"))
            self._columns = range(0)
        elif tag in _CELLS:
            first = self._columns.stop
            self._columns = range(first, first + count("columns-repeated"))
            self._cell, self._text = attributes, ""
            # pandas declares too many rows, so only the cells that are marked as covered count.
            if tag == "table-cell" and (span := count("rows-spanned")) > 1:
                self._spans[first] = range(self._rows.start, self._rows.start + span)
            elif tag != "table-cell":
                self._cover()

    def _cover(self) -> None:
        for column in self._columns[:MOST_COLUMNS] if self._spans else ():
            if self._rows.start in (rows := self._spans.get(column, range(0))):
                self.merged[self._sheet][rows.start, column] = min(rows[-1], self._rows[-1])

    def _characters(self, text: str) -> None:
        self._text = (self._text + text)[-100:]

    def _end(self, tag: str) -> None:
        if tag.removeprefix("table:") not in _CELLS:
            return
        if any("value" in name or "formula" in name for name in self._cell):
            self._check_limits()
            if fault := self._fault():
                cells = ((row, column) for row in self._rows for column in self._columns)
                self.unreadable[self._sheet].update(dict.fromkeys(cells, fault))

    def _check_limits(self) -> None:
        self._width = max(self._width, self._columns.stop)
        check_limit(self._rows[-1] * self._width, MOST_CELLS, "cells", self._source)
        if self._last_filled < self._rows.start:
            self._last_filled = self._rows.start
            self._filled_rows += len(self._rows)
            check_workbook_rows(self._filled_rows, self._source)

    def _fault(self) -> Unreadable | None:
        kinds = (self._cell.get("office:value-type"), self._cell.get("calcext:value-type"))
        formula, text = self._cell.get("table:formula"), self._text.strip()
        # OpenOffice marks no error: it saves the value 0, and shows the error as the cell's text.
        if "error" in kinds or (formula and _ERROR.fullmatch(text)):
            return Unreadable.error(text or "#ERROR")
        return None
