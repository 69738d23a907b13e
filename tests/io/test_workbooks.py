import sys

import pandas as pd
import pytest
import xlwt

from tests.io.tables import HEADER, ROWS, assert_is_the_line, refusal, rewrite
from ualbp import MissingExtraError
from ualbp.io.reading import load, read

LINE = [HEADER, *ROWS]


def test_one_of_several_lines_must_be_chosen(workbook):
    path = workbook(Fan=LINE, Lamp=[HEADER, ["X", 1]])
    assert "sheet='Fan' or --sheet Fan" in refusal(path)
    assert_is_the_line(path, sheet="fan")
    assert list(read(path, sheet="Lamp").times) == ["X"]
    assert "its sheets are 'Fan', 'Lamp'" in refusal(path, sheet="Kettle")


def test_covers_and_summaries_are_passed_over(workbook):
    summary = [["Station", "Task", "Time"], [1, "A", 5]]
    assert_is_the_line(workbook(Cover=[["Fan"]], Empty=[], Summary=summary, Data=LINE))


def test_a_hidden_sheet_is_read_only_by_name(workbook):
    path = workbook(lambda book: setattr(book["Old"], "sheet_state", "hidden"), Cover=[], Old=LINE)
    assert "hidden sheet 'Old'" in refusal(path)
    assert_is_the_line(path, sheet="Old")


def test_formulas_give_their_saved_values(workbook):
    path = workbook(Line=[HEADER, ["A", "=2+3", '=""'], *ROWS[1:], ["Total", "=SUM(B2:B5)"]])
    message = refusal(path)
    assert "2 faults" in message
    assert "'=2+3' is a formula with no saved value" in message
    rewrite(path, b"<f>2+3</f><v />", b"<f>2+3</f><v>5</v>")
    assert_is_the_line(rewrite(path, b'<c r="C2">', b'<c r="C2" t="str">'))


def test_an_error_is_not_an_empty_cell(workbook):
    assert "'#N/A' is a formula's error" in refusal(workbook(Line=[*LINE, ["E", 1, "#N/A"]]))


@pytest.mark.parametrize("declared", [b"A1:A1", b"A1:XFD1048576"])
def test_declared_dimensions_are_not_trusted(workbook, declared):
    assert_is_the_line(rewrite(workbook(Line=LINE), b"A1:C5", declared))


def test_a_sparse_sheet(workbook):
    def scatter(book):
        book.active["A1048576"] = "the end"
        book.active["XFD3"].number_format = "0.0"

    assert_is_the_line(workbook(scatter, Line=LINE))


def test_a_merged_cell_counts_for_each_row_but_a_time_does_not(workbook):
    rows = [[*row, station] for row, station in zip(LINE, ["Station", 1, 2, 2, 3], strict=True)]

    def merge(*ranges):
        return workbook(lambda book: list(map(book.active.merge_cells, ranges)), Line=rows)

    assert assert_is_the_line(merge("C3:C4", "D3:D4")).places["C"].station == 2
    assert "the value is missing" in refusal(merge("B3:B4"))


def test_damaged_xml(workbook):
    assert "damaged" in refusal(rewrite(workbook(Line=LINE), b"</sheetData>", b"<"))


@pytest.fixture
def old_workbook(tmp_path):
    book = xlwt.Workbook()
    book.add_sheet("Old").visibility = 1
    book.add_sheet("Line")
    for sheet in (0, 1):
        for number, row in enumerate(LINE, start=2):
            for column, cell in enumerate(row, start=1):
                book.get_sheet(sheet).write(number, column, cell)
    book.save(tmp_path / "line.xls")
    return tmp_path / "line.xls"


def test_xls(old_workbook):
    assert any("#REF!" in note for note in assert_is_the_line(old_workbook).notes)
    assert "sheet 'Line', row 4" in refusal(
        old_workbook, columns={"task": "B", "allowed_stations": "B"}
    )


def test_ods(tmp_path):
    path = tmp_path / "line.ods"
    pd.DataFrame(ROWS, columns=HEADER).to_excel(path, index=False, engine="odf")
    assert_is_the_line(path)
    row = b"<table:table-row>"
    rewrite(path, row, b'<table:table-row table:number-rows-repeated="999999">', "content.xml")
    assert "cells, which is the limit" in refusal(path)


def test_the_missing_extra_is_named(old_workbook, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(MissingExtraError, match="'sheets' extra"):
        load(old_workbook)
