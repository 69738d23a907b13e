import itertools
import zipfile

import pytest

from tests.io.tables import HEADER, ROWS, refusal, rewrite
from ualbp.io import limits


def test_file_size(tmp_path):
    with (tmp_path / "line.csv").open("wb") as file:
        file.truncate(limits.MOST_FILE_BYTES + 1)
    assert "more than 50,000,000 bytes" in refusal(tmp_path / "line.csv")


def test_unpacked_size(workbook):
    path = workbook(Line=[HEADER, *ROWS])
    archive = zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("xl/padding.xml", "w") as part:
        for _ in range(limits.MOST_UNPACKED_BYTES // 10**6):
            part.write(bytes(10**6))
    assert "bytes unpacked" in refusal(path)


def test_tasks(text_file):
    rows = "".join(f"{number},1\n" for number in range(120_000))
    assert "more than 100,000 tasks" in refusal(text_file(f"Task,Time\n{rows}"))


@pytest.mark.parametrize(
    ("xml", "count", "what"),
    [
        (b"<row><c><v>1</v></c></row>", limits.MOST_TASKS + 1 - len(ROWS), "100,000 tasks"),
        (b"<c/>", 3_100_000, "3,000,000 cells"),
    ],
)
def test_a_huge_sheet_is_refused_before_it_is_parsed(workbook, monkeypatch, xml, count, what):
    path = rewrite(workbook(Line=[HEADER, *ROWS]), b"</sheetData>", xml * count + b"</sheetData>")
    monkeypatch.delattr("ualbp.io.formats.workbook.xlsx_sheets")
    assert f"more than {what}" in refusal(path)


def test_columns(text_file):
    assert "2,000 columns" in refusal(text_file("Task,Time" + ",x" * 2000))


def test_endless_rows():
    assert "250,000 rows" in refusal(itertools.repeat(["A", 1]))
