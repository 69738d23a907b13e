"""An .xls workbook as sheets, through xlrd, which tells an error from an empty cell."""

import io
from typing import Any

from ualbp.errors import InputError, required
from ualbp.io.formats.sheet import Sheet, clock, filled_rows
from ualbp.io.values.cells import Unreadable


def xls_sheets(data: bytes, source: str) -> list[Sheet]:
    """Return every worksheet, with the saved values of its formulas."""
    # A newer workbook is wrapped in the old container when it is given a password.
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(f"{source} is protected by a password: save a copy without one")
    xlrd = required("xlrd", f"reading {source}", "xlrd", "sheets")
    from openpyxl.styles.numbers import is_timedelta_format
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    book: Any = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Unreadable.error(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            shown = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
            epoch = MAC_EPOCH if book.datemode else WINDOWS_EPOCH
            try:
                moment = from_excel(cell.value, epoch, is_timedelta_format(shown))
            except (OverflowError, ValueError):
                return Unreadable(str(cell.value), "is formatted as a date, but is none")
            return clock(moment, "s" in shown.lower())
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    sheets = []
    for sheet in book.sheets():
        numbered = ((n, list(map(value, row))) for n, row in enumerate(sheet.get_rows(), start=1))
        rows = filled_rows(numbered, f"{source}, sheet {sheet.name!r}")
        merged = {(top + 1, left): bottom for top, bottom, left, _ in sheet.merged_cells}
        sheets.append(Sheet(rows, sheet.name, bool(sheet.visibility), merged=merged))
    return sheets
