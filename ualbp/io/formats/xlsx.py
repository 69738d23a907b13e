"""An .xlsx workbook as sheets, through openpyxl."""

import io
import re
from collections.abc import Iterator
from typing import Any

from ualbp.io.formats.sheet import Sheet, clock, filled_rows
from ualbp.io.limits import MOST_COLUMNS, check_limit
from ualbp.io.values.cells import Unreadable

# How a workbook stores a character that XML cannot hold, though any other may be stored so.
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_UNSAVED = "is a formula with no saved value: open the workbook in a spreadsheet and save it"


def xlsx_sheets(data: bytes, source: str) -> list[Sheet]:
    """Return every worksheet, with the saved values of its formulas."""
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
    from openpyxl.xml.functions import iterparse

    reader: Any = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)

    def read_strings() -> None:
        # openpyxl's own drops the escape of an underscore, so text could be unescaped twice.
        if part := reader.package.find(SHARED_STRINGS):
            for _, node in iterparse(reader.archive.open(part.PartName[1:])):
                if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                    runs = (*node.findall("{*}t"), *node.findall("{*}r/{*}t"))
                    reader.shared_strings.append("".join(run.text or "" for run in runs))
                    node.clear()

    reader.read_strings = read_strings
    with reader.archive:
        reader.read()
        return [_openpyxl_sheet(reader.wb, sheet, source) for sheet in reader.wb.worksheets]


def _unescaped(text: str) -> str:
    halves = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    # A character beyond the first 65,536 is escaped as two halves.
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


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
                value = Unreadable.error(value)
            elif kind == "d":
                value = clock(value, "s" in ReadOnlyCell(sheet, **cell).number_format.lower())
            elif isinstance(value, str) and "_x" in value:
                value = _unescaped(value)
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
