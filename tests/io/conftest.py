import openpyxl
import pytest


@pytest.fixture
def text_file(tmp_path):
    def write(text, name="line.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(text.encode(encoding))
        return path

    return write


@pytest.fixture
def workbook(tmp_path):
    """Write sheets given as rows. `change` may alter the workbook before it is saved."""

    def write(change=None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        if change:
            change(book)
        book.save(tmp_path / "line.xlsx")
        return tmp_path / "line.xlsx"

    return write
