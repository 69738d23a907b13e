"""Workbooks as sheets: .xlsx through openpyxl, and .xls and .ods through python-calamine."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from ualbp.errors import InputError, UalbpError, missing_extra
from ualbp.io.archives import check_archive
from ualbp.io.cells import Unreadable
from ualbp.io.limits import MOST_CELLS, MOST_COLUMNS, check_limit
from ualbp.io.sheets import Sheet, clock, filled_rows

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# How a workbook stores the control characters that XML cannot hold, and a literal underscore.
_ESCAPE = re.compile("_x(00[01][0-9A-F]|005F|FFF[EF])_")
_UNSAVED = "is a formula with no saved value: open the workbook in a spreadsheet and save it"


def is_workbook(data: bytes) -> bool:
    """Whether a file starts as workbooks do. Its suffix is often wrong."""
    return data.startswith((_ZIP, _OLE))


def workbook_sheets(data: bytes, source: str, notes: list[str]) -> list[Sheet]:
    """Return every worksheet, with the saved values of its formulas."""
    try:
        if data.startswith(_OLE):
            if "EncryptedPackage".encode("utf-16-le") in data:
                raise InputError(f"{source} is protected by a password: save a copy without one")
            return _calamine_sheets(data, source, notes)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_archive(archive, source)
            parts = set(archive.namelist())
        if parts & {"content.xml", "xl/workbook.bin"}:
            return _calamine_sheets(data, source, notes)
        with warnings.catch_warnings():
            # openpyxl warns of features that would be lost on saving, which we never do.
            warnings.simplefilter("ignore")
            return _openpyxl_sheets(data, source)
    except (UalbpError, KeyboardInterrupt, SystemExit):
        raise
    # A damaged file can raise nearly anything, and a panic in calamine is no Exception.
    except BaseException as error:
        raise InputError(
            f"{source} is damaged, or is not a workbook ({type(error).__name__}: {error!s:.200})"
        ) from None


def _calamine_sheets(data: bytes, source: str, notes: list[str]) -> list[Sheet]:
    try:
        import python_calamine as calamine
    except ImportError:
        raise missing_extra(f"reading {source}", "python-calamine", "sheets") from None
    notes.append("In this format a formula's error, such as #REF!, reads as an empty cell.")
    book, sheets = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)), []
    for entry in book.sheets_metadata:
        if entry.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        where, sheet = f"{source}, sheet {entry.name!r}", book.get_sheet_by_name(entry.name)
        last_row, last_column = sheet.end or (0, 0)
        check_limit((last_row + 1) * (last_column + 1), MOST_CELLS, "cells", where)
        rows = filled_rows(enumerate(sheet.to_python(skip_empty_area=False), start=1), where)
        ranges = getattr(sheet, "merged_cell_ranges", None) or ()
        merged = {(top + 1, left): bottom + 1 for (top, left), (bottom, _) in ranges}
        hidden = entry.visible != calamine.SheetVisibleEnum.Visible
        sheets.append(Sheet(rows, entry.name, hidden, merged=merged))
    return sheets


def _openpyxl_sheets(data: bytes, source: str) -> list[Sheet]:
    import openpyxl

    book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
    try:
        return [_openpyxl_sheet(book, sheet, source) for sheet in book.worksheets]
    finally:
        book.close()


def _openpyxl_sheet(book: Any, sheet: Any, source: str) -> Sheet:
    # The public read-only sheet trusts the dimensions that a file declares, pads sparse rows,
    # hides merged cells and shows an unsaved formula as empty. The parser beneath it does not.
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    where = f"{source}, sheet {sheet.title!r}"

    class Parser(WorkSheetParser):
        def parse_cell(self, element: Any) -> Any:
            cell = super().parse_cell(element)
            value, kind = cell["value"], cell["data_type"]
            if value is None:
                # A formula that gave empty text is saved with the type "str".
                if kind != "str" and (formula := element.find(FORMULA_TAG)) is not None:
                    value = Unreadable(f"={formula.text or ''}", _UNSAVED)
            elif kind == "e":
                value = Unreadable(value, "is a formula's error")
            elif kind == "d":
                value = clock(value, "s" in ReadOnlyCell(sheet, **cell).number_format.lower())
            elif isinstance(value, str):
                value = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
            return cell["column"], value

    def numbered(parser: Any) -> Iterator[tuple[int, list[object]]]:
        for number, cells in parser.parse():
            values = {column: value for column, value in cells if value is not None}
            width = max(values, default=0)
            check_limit(width, MOST_COLUMNS, "columns", where)
            yield number, [values.get(column) for column in range(1, width + 1)]

    with sheet._get_source() as xml:
        formats = book._date_formats, book._timedelta_formats
        parser: Any = Parser(xml, sheet._shared_strings, True, book.epoch, *formats)
        rows = filled_rows(numbered(parser), where)
    ranges = parser.merged_cells.mergeCell if parser.merged_cells else ()
    merged = {(each.min_row, each.min_col - 1): each.max_row for each in ranges}
    return Sheet(rows, sheet.title, sheet.sheet_state != "visible", merged=merged)
